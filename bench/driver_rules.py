"""What breaks, lateness and the like cost in speed, and what balance buys."""

import random
from statistics import mean

from bench import rules, sets
from bench.lab import Case, Json, Lab, gap, print_table, solve
from bench.lunch import with_lunch, with_setup
from bench.rules import Rules, shift_length, with_tasks, with_vehicles


def with_dues(problem: Json) -> Json:
    def due(task: Json) -> Json:
        window = task["windows"][0]
        return {"due": (window["earliest"] + window["latest"]) / 2, "late_cost": 0.2}

    return with_tasks(problem, due)


def with_overtime(vehicle: Json) -> Json:
    return {"cost": vehicle.get("cost", {}) | {"overtime": {"after": 0.6 * shift_length(vehicle), "per_time": 0.5}}}


def with_speeds(problem: Json) -> Json:
    """None is faster than in the plain problem, whose checker judges the plan."""
    rng = random.Random(1)
    return with_vehicles(problem, lambda _: {"speed_factor": rng.choice([1, 0.97, 0.94])})


def with_profiles(problem: Json) -> Json:
    slower = problem.get("travel", {"type": "euclidean"}) | {"speed": 0.95}
    rng = random.Random(1)
    problem = with_vehicles(problem, lambda _: {"profile": rng.choice([None, "bike"])})
    return problem | {"profiles": {"bike": slower}}


def with_share_steps(problem: Json) -> Json:
    return with_tasks(problem, lambda task: {} if isinstance(task["quantity"], dict) else {"share_step": 2})


# Each of them binds.
RULES: Rules = {
    "A lunch break": with_lunch,
    "`due`": with_dues,
    "`setup`": with_setup,
    "`skip_cost`": lambda problem: with_tasks(problem, lambda _: {"skip_cost": 40}),
    "`share_step`": with_share_steps,
    "`max_tasks`": lambda problem: with_vehicles(problem, lambda _: {"max_tasks": 15}),
    "Overtime": lambda problem: with_vehicles(problem, with_overtime),
    "`balance`": lambda problem: problem | {"rules": problem["rules"] | {"balance": 0.5}},
    "`speed_factor`": with_speeds,
    "Two profiles": with_profiles,
}


def speeds(lab: Lab) -> None:
    rules.compare(lab, rules.plain_cases(lab) + sets.fleets(lab, "real")[1:2], RULES)


def one_day() -> Json:
    """40 stops of 10 minutes within 10 km of the depot, and four vans of which one could do them all."""
    rng = random.Random(1)
    depot = {"x": 0, "y": 0}
    places = [{"x": rng.uniform(-10, 10), "y": rng.uniform(-10, 10)} for _ in range(40)]
    tasks = [
        {"id": f"t{number}", "kind": "delivery", "location": place, "quantity": 1, "service": 10}
        for number, place in enumerate(places)
    ]
    shift = {"origin": depot, "destination": depot}
    vans = [{"id": f"v{number}", "capacity": 40, "availability": [shift]} for number in range(4)]
    travel = {"type": "euclidean", "speed": 0.5}
    return {"depot": {"location": depot}, "tasks": tasks, "vehicles": vans, "travel": travel}


def balance(lab: Lab) -> None:
    day = one_day()
    rows: list[list[object]] = []
    cheapest = None
    for setting in (0, 0.1, 0.2, 0.3, 0.5, 1):
        plans = [solve(day | {"rules": {"balance": setting}}, time_limit=1, seed=seed) for seed in lab.seeds(5)]
        distance = mean(lab.cost(Case("balance", day, 1), plan) for plan in plans)
        cheapest = cheapest or distance
        durations = [[route["duration"] for route in plan["routes"]] for plan in plans]
        extremes = [f"{mean(map(pick, durations)):.0f}" for pick in (min, max)]
        rows.append([str(setting), f"{mean(map(len, durations)):g}", *extremes, distance, gap(distance, cheapest)])
    print_table(["`balance`", "Vans", "Shortest day, min", "Longest day, min", "km", "Dearer by, %"], rows)
