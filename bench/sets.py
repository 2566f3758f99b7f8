"""The instances, each with its time, its best known cost and the peers that can solve it."""

import csv
import json
from collections.abc import Callable

from bench import roads
from bench.lab import Case, Lab

CROWD_PEERS = ("vroom-5", "vroom-5+cut", "pyvrp", "pyvrp-shipments")
# Two of each of Solomon's six families.
SAMPLE = ("C101", "C104", "C201", "C206", "R101", "R108", "R202", "R207", "RC101", "RC104", "RC203", "RC208")


def crowd(lab: Lab, *families: str) -> list[Case]:
    with (lab.data / "crowd/reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["name"].split("-")[0] in families]
    return [
        Case(
            row["name"],
            json.loads((lab.data / f"crowd/{row['name']}.json").read_text()),
            float(row["seconds"]),
            float(row["best_known"]),
            # The peer that did best on this instance when all were tried.
            peers=[row["peer"] or "vroom-5+cut"],
        )
        for row in rows
    ]


def fresh(lab: Lab) -> list[Case]:
    """Draws that nothing was tuned on. Each can be served in full."""
    draw = lab.tool("problems").crowd
    draws = [
        ("C109", 101, 100, 1),
        ("R209", 102, 100, 1),
        ("RC207", 103, 100, 1),
        ("R211", 104, 50, 3),
        ("C103", 105, 50, 1),
    ]
    return [
        Case(
            f"{name}-{size}x{weight}-draw{seed}",
            draw(lab.data / f"solomon/{name}.txt", seed, size, weight),
            10 if size > 50 else 3,
            peers=CROWD_PEERS[:2],
        )
        for name, seed, size, weight in draws
    ]


def published(lab: Lab, family: str, seconds: float, peer: str, customers: int | None = None) -> list[Case]:
    with (lab.data / "published.csv").open() as file:
        rows = [
            row for row in csv.DictReader(file) if row["set"] == family and customers in (None, int(row["customers"]))
        ]
    return [
        Case(
            row["instance"],
            lab.tool("problems").classic(next((lab.data / family).glob(f"{row['instance']}.*")), int(row["customers"])),
            seconds,
            float(row["distance"]),
            row["proven_optimal"] == "yes",
            [peer],
        )
        for row in rows
    ]


def solomon_split(lab: Lab, names: tuple[str, ...], capacities: tuple[int, ...], customers: int) -> list[Case]:
    classic = lab.tool("problems").classic
    return [
        Case(
            f"{name}-{customers}-q{capacity}",
            classic(lab.data / f"solomon/{name}.txt", customers, capacity, True),
            3,
            peers=["pyvrp", "pyvrp+cut"],
        )
        for capacity in capacities
        for name in names
    ]


def fleets(lab: Lab, family: str) -> list[Case]:
    recipes = lab.tool("fleets")

    def case(row: dict[str, str]) -> Case:
        path = lab.data / "fleets" / row["file"]
        problem = recipes.read(path, int(row["vehicles"]) if row["vehicles"] else None)
        if row["real"]:
            problem = recipes.real(problem, int(row["real"]))
        best_known = float(row["best_known"]) if row["best_known"] else None
        return Case(path.stem, problem, float(row["seconds"]), best_known, peers=["pyvrp"], is_fleet=True)

    with (lab.data / "fleets/sets.csv").open() as file:
        return [case(row) for row in csv.DictReader(file) if row["set"] == family]


SETS: dict[str, Callable[[Lab], list[Case]]] = {
    "paper": lambda lab: crowd(lab, "paper"),
    "mixed-heavy": lambda lab: crowd(lab, "mixed", "heavy"),
    "large": lambda lab: crowd(lab, "large"),
    "fresh": fresh,
    "solomon": lambda lab: published(lab, "solomon", 2, "pyvrp", 100),
    "homberger": lambda lab: [case for case in published(lab, "homberger", 30, "pyvrp") if case.name.endswith("_1")],
    "sdvrp": lambda lab: published(lab, "sdvrp", 5, "alkaid"),
    "solomon-split": lambda lab: solomon_split(lab, SAMPLE, (30, 50, 100), 50),
    "fleet-mixed": lambda lab: fleets(lab, "mixed"),
    "trips": lambda lab: fleets(lab, "trips"),
    "sites": lambda lab: fleets(lab, "sites"),
    "long": lambda lab: fleets(lab, "long"),
    "real": lambda lab: fleets(lab, "real"),
    "optional": lambda lab: fleets(lab, "optional"),
    "depots": lambda lab: fleets(lab, "depots"),
    "roads": roads.cases,
}
