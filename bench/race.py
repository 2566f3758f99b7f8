"""Runs Sparehaul and the peers at equal time on one thread."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bench.lab import Case, Lab, Outcome, solve


@dataclass(frozen=True)
class Race:
    """One instance's results, by seed. A peer's cost is None where its plan is invalid or leaves tasks out."""

    case: Case
    ours: dict[int, Outcome] = field(default_factory=dict)
    peers: dict[str, dict[int, float | None]] = field(default_factory=dict)


@dataclass(frozen=True)
class Run:
    race: Race
    seed: int
    peer: str | None = None


def races(lab: Lab, cases: Sequence[Case], seeds: range) -> list[Race]:
    """The runs of one instance start one after the other, so that they are under the same noise."""

    def perform(run: Run) -> None:
        case = run.race.case
        if run.peer:
            run.race.peers[run.peer][run.seed] = lab.peer(case, run.peer, run.seed)
            return
        plan = solve(case.problem, time_limit=lab.seconds(case), seed=run.seed)
        run.race.ours[run.seed] = lab.outcome(case, plan)

    results = [Race(case, peers={peer: {} for peer in case.peers if lab.with_peers}) for case in cases]
    runs = []
    for race in results:
        runs += [Run(race, seed) for seed in seeds]
        runs += [Run(race, seed, peer) for peer in race.peers for seed in lab.peer_seeds()]
    lab.longest_first(perform, runs, lambda run: run.race.case.seconds)
    return results
