"""How often every task is served by the fewest vehicles with which a full plan is known."""

from collections.abc import Sequence

from bench import sets
from bench.lab import Lab, print_table
from bench.race import Race, races

SEEDS = 3


def our_successes(race: Race) -> list[bool]:
    return [not outcome.left_out for outcome in race.ours.values()]


def peer_successes(race: Race) -> list[bool]:
    return [cost is not None for costs in race.peers.values() for cost in costs.values()]


def tally(successes: Sequence[bool]) -> str | None:
    return f"{sum(successes)} of {len(successes)}" if successes else None


def print_total(solver: str, by_instance: Sequence[Sequence[bool]]) -> None:
    runs = tally([success for successes in by_instance for success in successes])
    instances = tally([all(successes) for successes in by_instance])
    print(f"{solver} serves all in {runs} runs, and with every seed on {instances} instances")


def run(lab: Lab) -> None:
    seeds = lab.seeds(SEEDS)
    results = races(lab, sets.fleets(lab, "tight"), seeds)
    rows = [
        [
            race.case.name,
            f"{lab.seconds(race.case):g}",
            len(race.case.problem["vehicles"]),
            tally(our_successes(race)),
            ", ".join(str(race.ours[seed].left_out) for seed in seeds),
            tally(peer_successes(race)),
        ]
        for race in results
    ]
    print_table(["Instance", "Seconds", "Vehicles", "Full plans", "Left out, by seed", "PyVRP's full plans"], rows)
    print_total("Sparehaul", [our_successes(race) for race in results])
    if lab.with_peers:
        print_total("PyVRP", [peer_successes(race) for race in results])
