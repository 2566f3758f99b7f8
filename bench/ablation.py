"""What each part of the default preset earns on `mixed` and `heavy`: the gap without it, at a fifth of the time."""

from itertools import product
from statistics import mean, stdev

from bench import sets
from bench.lab import Case, Lab, gap, print_table

PARTS = (
    "",
    "strings",
    "trade",
    "legs",
    "open",
    "close",
    "force",
    "relocate",
    "relocate_split",
    "exchange",
    "repair",
    "change_vehicle",
    "tabu",
    "penalties",
    "restarts",
    "excursions",
)


def run(lab: Lab) -> None:
    runs = list(product(sets.crowd(lab, "mixed", "heavy"), lab.seeds()))

    def gaps(part: str) -> list[float]:
        def one(run: tuple[Case, int]) -> float:
            case, seed = run
            return gap(lab.ours(case, part, time_limit=case.seconds / 5, seed=seed), case.best_known or 0)

        return lab.each(one, runs)

    results = {part: gaps(part) for part in PARTS}
    rows = [
        [f"`{part}`" if part else "nothing", mean(found), stdev(found) / len(found) ** 0.5]
        for part, found in results.items()
    ]
    print_table(["Switched off", "Mean gap %", "Standard error"], rows)
