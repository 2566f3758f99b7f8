"""More threads, and more tasks."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from statistics import mean

from bench import sets
from bench.lab import SPAREHAUL, Case, Json, Lab, gap, print_table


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


def measured(lab: Lab, case: Case, *flags: str) -> tuple[Json, float, float]:
    """The plan, the seconds from start to exit, and the peak memory in MiB."""
    with tempfile.NamedTemporaryFile("w") as problem, tempfile.TemporaryFile() as output:
        json.dump(case.problem, problem)
        problem.flush()
        started = time.monotonic()
        _, status, usage = os.wait4(subprocess.Popen([SPAREHAUL, "solve", problem.name, *flags], stdout=output).pid, 0)
        seconds = time.monotonic() - started
        if status:
            sys.exit(f"{case.name}: sparehaul failed")
        output.seek(0)
        plan = json.load(output)
    lab.cost(case, plan)
    return plan, seconds, usage.ru_maxrss / 1024


def size(lab: Lab) -> None:
    rows = []
    for tasks in (1000, 10_000):
        case = Case(str(tasks), generated(tasks), 30)
        first, first_seconds, _ = measured(lab, case, "--iterations", "0")
        plan, seconds, memory = measured(lab, case, "--time-limit", str(lab.seconds(case)))
        microseconds = 1e6 * (plan["search"]["seconds"] - first["search"]["seconds"]) / plan["search"]["iterations"]
        rows.append(
            [
                tasks,
                first_seconds,
                seconds,
                round(memory),
                microseconds,
                gap(plan["summary"]["distance"], first["summary"]["distance"]),
            ]
        )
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
