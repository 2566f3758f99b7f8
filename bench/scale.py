"""More threads, and more tasks."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

from bench import sets
from bench.lab import SPAREHAUL, Case, Json, Lab, gap, print_table

USAGE = Path(__file__).with_name("usage.py")


def threads(lab: Lab) -> None:
    """Two threads at 0.6 of the time beside one thread. Runs one at a time, as it needs both cores."""
    rows = []
    for name, cases, share, seeds in (
        ("mixed and heavy", sets.crowd(lab, "mixed", "heavy"), 1 / 4, lab.seeds(2)),
        ("large", sets.crowd(lab, "large"), 1 / 6, lab.seeds(2)),
    ):
        pairs = [
            [
                gap(
                    lab.ours(case, time_limit=case.seconds * share * time, threads=count, seed=seed),
                    case.best_known or 0,
                )
                for count, time in ((1, 1), (2, 0.6))
            ]
            for case in cases
            for seed in seeds
        ]
        rows.append([name, f"1/{1 / share:g}", len(pairs), *(mean(column) for column in zip(*pairs, strict=True))])
    print_table(
        ["Set", "Share of its time", "Runs", "One thread, gap %", "Two threads at 0.6 of that time, gap %"], rows
    )


def generated(tasks: int) -> Json:
    """The crowd recipe on uniform points, with three vehicles for ten tasks."""
    draw = random.Random(tasks)

    def place() -> Json:
        return {"x": draw.randint(0, 500), "y": draw.randint(0, 500)}

    def span(latest_start: int, shortest: int, longest: int) -> Json:
        earliest = draw.randint(0, latest_start)
        return {"earliest": earliest, "latest": earliest + draw.randint(shortest, longest)}

    def task(number: int) -> Json:
        kind = draw.choice(["pickup", "delivery"])
        return {
            "id": f"t{number}",
            "kind": kind,
            "location": place(),
            "quantity": draw.randint(1, 40),
            "service": 10,
            "windows": [span(5000, 1500, 2500)],
        }

    def vehicle(number: int) -> Json:
        shift = {"origin": place(), "destination": place()} | span(4000, 3000, 5000)
        return {"id": f"v{number}", "capacity": draw.randint(70, 120), "availability": [shift]}

    depot = {"location": {"x": 250, "y": 250}}
    return {
        "depot": depot,
        "tasks": list(map(task, range(tasks))),
        "vehicles": list(map(vehicle, range(tasks * 3 // 10))),
    }


def with_fleet_rules(problem: Json) -> Json:
    """Two dimensions, pay by the hour and a longest duty. All are deliveries, as the fleets' checker has no pickups."""
    draw = random.Random(1)

    def task(plain: Json) -> Json:
        litres = max(1, round(plain["quantity"] * draw.uniform(0.3, 1.7)))
        return plain | {"kind": "delivery", "quantity": {"kg": plain["quantity"], "l": litres}}

    def vehicle(plain: Json) -> Json:
        capacity = dict.fromkeys(("kg", "l"), plain["capacity"])
        return plain | {"capacity": capacity, "cost": {"per_time": 1}, "max_duration": 2400}

    return problem | {"tasks": list(map(task, problem["tasks"])), "vehicles": list(map(vehicle, problem["vehicles"]))}


def timed(problem: Json, *flags: str) -> tuple[Json, float, float]:
    """The plan, the seconds from start to exit, and the peak memory in MiB."""
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(problem, file)
        file.flush()
        command = [sys.executable, "-IS", str(USAGE), str(SPAREHAUL), "solve", file.name, *flags]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"sparehaul failed: {done.stderr}")
    seconds, memory = map(float, done.stderr.splitlines()[-1].split())
    return json.loads(done.stdout), seconds, memory


def measured(lab: Lab, case: Case, *flags: str) -> tuple[Json, float, float]:
    """As `timed`, for a plan that must be valid and full."""
    plan, seconds, memory = timed(case.problem, *flags)
    lab.cost(case, plan)
    return plan, seconds, memory


def size(lab: Lab) -> None:
    cases = [
        Case("1,000", generated(1000), 30),
        Case("10,000", generated(10_000), 30),
        Case(
            "10,000 with two dimensions, pay by the hour and `max_duration`",
            with_fleet_rules(generated(10_000)),
            30,
            is_fleet=True,
        ),
    ]
    rows = []
    for case in cases:
        first, first_seconds, _ = measured(lab, case, "--iterations", "0")
        plan, seconds, memory = measured(lab, case, "--time-limit", str(lab.seconds(case)))
        iterations = plan["search"]["iterations"]
        searching = plan["search"]["seconds"] - first["search"]["seconds"]
        microseconds = 1e6 * searching / iterations if iterations else None
        gain = gap(plan["summary"]["cost"], first["summary"]["cost"])
        rows.append([case.name, first_seconds, seconds, round(memory), microseconds, gain])
    print_table(
        [
            "Tasks",
            "Full first plan, s",
            "Run with a 30 s limit, s",
            "Peak MiB",
            "µs an iteration",
            "Against the first plan, %",
        ],
        rows,
    )
