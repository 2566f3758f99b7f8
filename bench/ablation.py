"""What each part of the default preset earns: the mean gap with that part switched off, at a fifth of the time."""

from itertools import product
from statistics import mean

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
    def mean_gap(cases: list[Case], part: str, seeds: range) -> float:
        def one(run: tuple[Case, int]) -> float:
            case, seed = run
            return gap(lab.ours(case, part, time_limit=case.seconds / 5, seed=seed), case.best_known or 0)

        return mean(lab.each(one, product(cases, seeds)))

    groups = [sets.crowd(lab, "mixed", "heavy"), sets.SETS["sdvrp"](lab)]
    rows = [
        [f"`{part}`" if part else "nothing", *(mean_gap(cases, part, lab.seeds(2)) for cases in groups)]
        for part in PARTS
    ]
    print_table(["Switched off", "mixed and heavy, gap %", "sdvrp, gap %"], rows)
