"""HiGHS solves the paper's model of small seeded problems, and the default preset must reach each proven optimum."""

import json
import os
import random
import subprocess
from pathlib import Path

import highspy
import pytest

SPAREHAUL = os.environ.get("SPAREHAUL_BINARY", Path(__file__).parents[2] / "target/debug/sparehaul")
SEEDS = range(12)


def draw(seed):
    rng = random.Random(seed)

    def place():
        return {"x": rng.randint(0, 50), "y": rng.randint(0, 50)}

    def task(number):
        opens = rng.randint(20, 220)
        window = {"earliest": opens, "latest": opens + rng.randint(40, 120)}
        kind, quantity = rng.choice(["pickup", "delivery"]), rng.randint(4, 15 if number == 0 else 9)
        return {
            "id": number,
            "kind": kind,
            "location": place(),
            "quantity": quantity,
            "service": 5,
            "windows": [window],
        }

    def vehicle(number):
        span = {"origin": place(), "destination": place() if rng.random() < 0.8 else None, "latest": 420}
        return {"id": number, "capacity": rng.randint(8, 12), "availability": [span]}

    return {
        "depot": {"location": place(), "service": seed % 2 * 3},
        "tasks": [task(number) for number in range(3 + seed % 3)],
        "vehicles": [vehicle(number) for number in range(2)],
        "search": {"iterations": 5000},
    }


def sparehaul(command, problem):
    return subprocess.run(
        [SPAREHAUL, command, "-"], input=json.dumps(problem), capture_output=True, text=True, check=True
    ).stdout


@pytest.fixture(scope="module")
def plans():
    """`sparehaul solve` prints no plan that its checker has not accepted."""
    return {seed: json.loads(sparehaul("solve", draw(seed))) for seed in SEEDS}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_default_preset_reaches_the_proven_optimum(seed, plans, tmp_path):
    (tmp_path / "model.lp").write_text(sparehaul("milp", draw(seed)))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(tmp_path / "model.lp")) == highspy.HighsStatus.kOk
    highs.run()
    if plans[seed]["unassigned"]:
        assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    else:
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert plans[seed]["summary"]["distance"] == pytest.approx(highs.getObjectiveValue(), abs=1e-3)


def test_splits_and_reloads_are_among_the_optima(plans):
    whole = [plan for plan in plans.values() if not plan["unassigned"]]
    depot_visits = [
        sum(stop["type"] == "depot" for stop in route["stops"]) for plan in whole for route in plan["routes"]
    ]
    assert len(whole) >= 9
    assert sum(plan["summary"]["tasks_split"] > 0 for plan in whole) >= 2
    assert sum(visits > 1 for visits in depot_visits) >= 2
