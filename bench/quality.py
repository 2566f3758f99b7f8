"""Plan cost at equal time on one thread, beside the peers."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import mean, variance

from bench.lab import Case, Lab, gap, print_table
from bench.race import Race, races


@dataclass(frozen=True)
class Row:
    """Our cost for each seed, and the best peer with the mean cost of its valid plans."""

    case: Case
    ours: list[float]
    peer: str | None
    theirs: float | None

    def gap_of(self, cost: float | None) -> float | None:
        return gap(cost, self.case.best_known) if cost and self.case.best_known else None

    def cells(self) -> list[object]:
        ours = mean(self.ours)
        lead = gap(ours, self.theirs) if self.theirs else None
        return [self.case.best_known, ours, self.gap_of(ours), self.peer, self.theirs, self.gap_of(self.theirs), lead]


def short_runs(race: Race) -> int:
    return sum(outcome.left_out > 0 for outcome in race.ours.values())


def row_of(race: Race) -> Row:
    ours = [outcome.cost for outcome in race.ours.values()]
    valid = {peer: [cost for cost in costs.values() if cost is not None] for peer, costs in race.peers.items()}
    means = {peer: mean(costs) for peer, costs in valid.items() if costs}
    if not means:
        return Row(race.case, ours, "invalid" if race.peers else None, None)
    best = min(means, key=lambda peer: means[peer])
    return Row(race.case, ours, best, means[best])


def mean_with_error(gaps: Sequence[Sequence[float]]) -> str:
    """Of each instance's gaps by seed. The instances are given, so the error is that of the seeds alone."""
    text = f"{mean(map(mean, gaps)):.3f}%"
    if len(gaps[0]) == 1:
        return text
    error = sqrt(sum(variance(by_seed) / len(by_seed) for by_seed in gaps)) / len(gaps)
    return f"{text} (standard error {error:.3f})"


def print_failures(results: Sequence[Race]) -> None:
    for race in results:
        if short := short_runs(race):
            runs = f"{short} of {len(race.ours)} runs"
            print(f"{race.case.name}: FAILED, and in no figure here: Sparehaul leaves tasks out in {runs}")
        for peer, costs in race.peers.items():
            invalid = sum(cost is None for cost in costs.values())
            if invalid:
                print(f"{race.case.name}: {peer} has no valid full plan in {invalid} of {len(costs)} runs")


def print_gaps(rows: Sequence[Row], instances: int) -> None:
    """Against the best known costs. The comparison with the peer is over the instances that it solved."""
    ours, ours_beside_peer, theirs = [], [], []
    for row in rows:
        if not row.case.best_known:
            continue
        gaps = [gap(cost, row.case.best_known) for cost in row.ours]
        ours.append(gaps)
        if row.theirs:
            ours_beside_peer.append(gaps)
            theirs.append(gap(row.theirs, row.case.best_known))
    if len(ours) > len(theirs):
        print(f"Mean gap on {len(ours)} of {instances}: Sparehaul {mean_with_error(ours)}")
    if theirs:
        both = f"Sparehaul {mean_with_error(ours_beside_peer)}, best peer {mean(theirs):.3f}%"
        ratio = f", ratio {mean(map(mean, ours_beside_peer)) / mean(theirs):.2f}" if mean(theirs) > 0 else ""
        print(f"Mean gap on the {len(theirs)} of {instances} that both solved: {both}{ratio}")


def print_leads(rows: Sequence[Row]) -> None:
    """Against the best peer's cost."""
    by_seed = [[gap(cost, row.theirs) for cost in row.ours] for row in rows if row.theirs]
    if not by_seed:
        return
    leads = [mean(gaps) for gaps in by_seed]
    extremes = f"best {min(leads):+.2f}%, worst {max(leads):+.2f}%"
    if len(by_seed[0]) > 1:
        extremes += f", worst single run {max(map(max, by_seed)):+.2f}%"
    print(f"Against the best peer: mean {mean_with_error(by_seed)}, {extremes}")
    dearer = sum(lead > 0 for lead in leads)
    cheaper = sum(lead < 0 for lead in leads)
    print(f"Dearer on {dearer} and cheaper on {cheaper} of {len(leads)}")


def run(lab: Lab, cases: list[Case]) -> bool:
    """Whether all our plans were full. A cost with tasks left out compares with nothing, so it gets no row."""
    results = races(lab, cases, lab.seeds())
    rows = [row_of(race) for race in results if not short_runs(race)]
    print_table(
        ["Instance", "Seconds", "Best known", "Sparehaul", "Gap %", "Best peer", "Its cost", "Gap %", "Against it, %"],
        [[row.case.name, f"{lab.seconds(row.case):g}", *row.cells()] for row in rows],
    )
    print_failures(results)
    print_gaps(rows, len(cases))
    print_leads(rows)
    return len(rows) == len(cases)
