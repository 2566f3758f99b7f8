"""What each part of the default preset earns: the same instance and seed, with and without it."""

from collections.abc import Sequence
from math import sqrt
from statistics import NormalDist, mean, stdev

from bench import sets
from bench.lab import Case, Lab, Outcome, gap, print_table, solve

CROWD = "Crowd, cost %"
MIXED = "Mixed fleets, cost %"
SITES = "`sites`, cost %"
TIGHT = "`tight`, tasks left out"
COSTS = (CROWD, MIXED, SITES)
# Each part with the columns in which the preset uses it.
PARTS = {
    "tabu": (*COSTS, TIGHT),
    "penalties": (*COSTS, TIGHT),
    "relocate": COSTS,
    "relocate_split": (CROWD,),
    "exchange": COSTS,
    "repair": COSTS,
    "change_vehicle": (CROWD,),
    "strings": COSTS,
    "trade": COSTS,
    "move_trip": (CROWD,),
    "activate": COSTS,
    "empty_route": COSTS,
    "force": COSTS,
    "merge": (MIXED,),
    "swap_vehicles": (MIXED,),
    "refit": (MIXED,),
    "excursions": (CROWD,),
    "restarts": COSTS,
    "making_room": (TIGHT,),
    "the_five": COSTS,
    "vehicle_moves": COSTS,
    "fleet_mix": (MIXED,),
}
# Moves that can stand in for each other show what they earn only when they all go.
GROUPS = {
    "the_five": "relocate,relocate_split,exchange,repair,change_vehicle",
    "vehicle_moves": "trade,move_trip,activate,empty_route,force,excursions",
    "fleet_mix": "merge,swap_vehicles,refit",
}
NO_PART = ""
SEEDS = 5

# With the part, and without it.
Pair = tuple[Outcome, Outcome]


def paired_runs(lab: Lab, cases: Sequence[Case], switched_off: Sequence[str]) -> dict[str, list[Pair]]:
    """By part. The runs of one instance and seed start one after the other, so that they are under the same noise."""

    def perform(run: tuple[Case, int, str]) -> Outcome:
        case, seed, part = run
        plan = solve(case.problem, GROUPS.get(part, part), time_limit=lab.seconds(case) * lab.share, seed=seed)
        return lab.outcome(case, plan)

    parts = (NO_PART, *switched_off)
    runs = [(case, seed, part) for case in cases for seed in lab.seeds(SEEDS) for part in parts]
    outcomes = lab.longest_first(perform, runs, lambda run: run[0].seconds)
    by_part = {part: outcomes[position :: len(parts)] for position, part in enumerate(parts)}
    return {part: list(zip(by_part[NO_PART], by_part[part], strict=True)) for part in switched_off}


def student_quantile(degrees: int) -> float:
    """For a 95% interval, by Fisher's expansion: within 1% from three degrees of freedom."""
    z = NormalDist().inv_cdf(0.975)
    first = (z**3 + z) / 4
    second = (5 * z**5 + 16 * z**3 + 3 * z) / 96
    third = (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384
    return z + first / degrees + second / degrees**2 + third / degrees**3


def interval(changes: Sequence[float]) -> str:
    if len(changes) < 4:
        return "too few pairs"
    margin = student_quantile(len(changes) - 1) * stdev(changes) / sqrt(len(changes))
    return f"{mean(changes):+.2f} ± {margin:.2f}"


def cost_change(pairs: Sequence[Pair]) -> str:
    """Only full plans compare by cost, since leaving a task out saves its drive."""
    changes = [gap(without.cost, whole.cost) for whole, without in pairs if whole.left_out == without.left_out == 0]
    if len(changes) == len(pairs):
        return interval(changes)
    short_with = sum(whole.left_out > 0 for whole, _ in pairs)
    short_without = sum(without.left_out > 0 for _, without in pairs)
    return f"{interval(changes)} (not full: {short_with} with, {short_without} without)"


def left_out_change(pairs: Sequence[Pair]) -> str:
    return interval([without.left_out - whole.left_out for whole, without in pairs])


def run(lab: Lab) -> None:
    columns = [
        (CROWD, sets.crowd(lab, "mixed", "heavy"), cost_change),
        (MIXED, sets.fleets(lab, "mixed") + sets.fleets(lab, "real"), cost_change),
        (SITES, sets.fleets(lab, "sites"), cost_change),
        (TIGHT, sets.fleets(lab, "tight"), left_out_change),
    ]
    rows = {part: [f"`{part}`"] for part in lab.parts}
    for heading, cases, change in columns:
        in_use = [part for part in lab.parts if heading in PARTS[part]]
        pairs = paired_runs(lab, cases, in_use) if in_use else {}
        for part in lab.parts:
            rows[part].append(change(pairs[part]) if part in pairs else "")
    print_table(["Switched off", *(heading for heading, _, _ in columns)], rows.values())
    print("The mean change without the part, and its 95% interval. Above zero, the part earns its place.")
    print("Pairs in each column:", ", ".join(str(len(cases) * len(lab.seeds(SEEDS))) for _, cases, _ in columns))
