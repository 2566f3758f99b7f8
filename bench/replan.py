"""A quick re-plan beside a long cold solve under the same locks, after one withdrawal and five new tasks."""

import random
from statistics import mean

from bench import sets
from bench.lab import Case, Json, Lab, gap, print_table, solve

NOW = 250
NEW_TASKS = 5
CHANGE_COST = 10


def under_way(route: Json) -> Json:
    """Locks the stops made by now and the one being driven to."""
    left = sum(stop.get("departure", NOW) < NOW for stop in route["stops"])
    return route | {"locked": min(left + 1, len(route["stops"])) if left else 0}


def commitments_only(route: Json) -> Json:
    """The locked stops and the deliveries aboard, with nothing else to start from."""
    locked, ahead = route["stops"][: route["locked"]], route["stops"][route["locked"] :]
    leg = ahead[: next((n for n, stop in enumerate(ahead) if stop["type"] == "depot"), len(ahead))]
    return route | {"stops": locked + [stop for stop in leg if stop["type"] == "delivery"]}


def disturbed(case: Case) -> Json:
    """The morning's plan lacked five of the later tasks, and the busiest driver who has not left yet drops out."""
    later = [task for task in case.problem["tasks"] if task["windows"][0]["latest"] > NOW + 400]
    new = random.Random(1).sample(later, NEW_TASKS)
    morning = solve(case.problem | {"tasks": [task for task in case.problem["tasks"] if task not in new]}, time_limit=3)
    routes = [under_way(route) for route in morning["routes"]]
    dropout = max((route for route in routes if not route["locked"]), key=lambda route: len(route["stops"]))
    return case.problem | {
        "vehicles": [vehicle for vehicle in case.problem["vehicles"] if vehicle["id"] != dropout["vehicle"]],
        "current": {"now": NOW, "routes": [route for route in routes if route is not dropout]},
    }


def run(lab: Lab) -> None:
    def compare(case: Case) -> list[float]:
        problem = disturbed(case)

        def replan(seconds: float, seed: int, **current: object) -> Json:
            plan = solve(problem | {"current": problem["current"] | current}, time_limit=seconds, seed=seed)
            lab.cost(case, without_times(plan))
            return plan

        bare = [commitments_only(route) for route in problem["current"]["routes"] if route["locked"]]
        cold = replan(10, 1, routes=bare)["summary"]["distance"]
        results = []
        for price in (0, CHANGE_COST):
            plans = [replan(1, seed, change_cost=price) for seed in lab.seeds(3)]
            results += [
                mean(gap(plan["summary"]["distance"], cold) for plan in plans),
                float(mean(plan["changes"]["tasks_moved"] for plan in plans)),
            ]
        return results

    cases = sets.crowd(lab, "mixed")
    results = lab.each(compare, cases)
    rows = [[case.name, *result] for case, result in zip(cases, results, strict=True)]
    headings = [
        "Instance",
        "1 s re-plan against 10 s cold, %",
        "Tasks moved",
        f"With `change_cost` {CHANGE_COST}, %",
        "Tasks moved",
    ]
    print_table(headings, [*rows, ["mean", *(mean(column) for column in zip(*results, strict=True))]])


def without_times(plan: Json) -> Json:
    """The independent checker knows nothing of `now`, and would take a wait for it for a wrong time."""
    return plan | {
        "routes": [
            route
            | {"stops": [{key: stop[key] for key in stop.keys() - {"arrival", "start"}} for stop in route["stops"]]}
            for route in plan["routes"]
        ]
    }
