"""The `real` set with a lunch break and set-up times, cut down to what VROOM can express, and raced against it."""

import datetime
import importlib
import math
import sys
from dataclasses import replace
from statistics import mean

from bench import sets
from bench.lab import Case, Json, Lab, gap, print_table, solve
from bench.rules import shift_length, with_tasks, with_vehicles

# Which of VROOM's exploration levels suits a time limit varies, so its best counts.
LEVELS = (1, 3, 5)
# VROOM counts in integers, and these legs are in tenths.
SCALE = 10
TOLERANCE = 1e-6


def with_lunch(problem: Json) -> Json:
    """A twentieth of the shift, to begin within the tenth around its middle."""

    def lunch(vehicle: Json) -> Json:
        shift, length = vehicle["availability"][0], shift_length(vehicle)
        opens, closes = (shift["earliest"] + round(length * part) for part in (0.45, 0.55))
        rest = {"id": "lunch", "duration": round(length / 20), "windows": [{"earliest": opens, "latest": closes}]}
        return {"availability": [shift | {"breaks": [rest]}]}

    return with_vehicles(problem, lunch)


def with_setup(problem: Json) -> Json:
    setup = max(1, round(shift_length(problem["vehicles"][0]) / 200))
    return with_tasks(problem, lambda _: {"setup": setup})


def day_of(case: Case) -> Case:
    """VROOM neither pays for waiting nor limits a duty. Windows and shifts grow, so that each task can be served."""
    problem = with_setup(with_lunch(case.problem))
    setup = problem["tasks"][0]["setup"]

    def stripped(vehicle: Json) -> Json:
        shift = vehicle["availability"][0]
        longer = shift | {"latest": shift["latest"] + setup + shift["breaks"][0]["duration"]}
        kept = {key: value for key, value in vehicle.items() if key != "max_duration"}
        return kept | {"cost": vehicle["cost"] | {"per_time": 0}, "availability": [longer]}

    def later(task: Json) -> Json:
        return {"windows": [{end: time + setup for end, time in task["windows"][0].items()}]}

    return replace(case, problem=with_tasks(problem, later) | {"vehicles": list(map(stripped, problem["vehicles"]))})


def is_on_time(lab: Lab, problem: Json, shift: Json, calls: list[Json]) -> bool:
    """Tries the break on each leg, before the route, and after it. Nothing is gained by leaving later."""
    leg = lab.tool("check_plan").travel_of(problem)
    rest = shift["breaks"][0]
    opens, closes = rest["windows"][0]["earliest"], rest["windows"][0]["latest"]
    sites = [*calls, {"location": shift["destination"], "windows": [shift]}]

    def end_with_break_on(chosen: int | None) -> float:
        here, now = shift["origin"], shift["earliest"]
        for number, site in enumerate(sites):
            setup = site.get("setup", 0) if site["location"] != here else 0
            arrival = now + leg(here, site["location"])[1] + setup
            if number == chosen:
                arrival = max(arrival, opens) + rest["duration"] if now <= closes + TOLERANCE else math.inf
            if arrival > site["windows"][0]["latest"] + TOLERANCE:
                return math.inf
            here, now = site["location"], max(arrival, site["windows"][0]["earliest"]) + site.get("service", 0)
        return float(now)

    ends_before = end_with_break_on(None) <= closes + TOLERANCE
    return ends_before or any(end_with_break_on(number) < math.inf for number in range(len(sites)))


def cost_of(lab: Lab, case: Case, plan: Json) -> float | None:
    """None if the plan breaks a rule or leaves a task out."""
    tasks = {task["id"]: task for task in case.problem["tasks"]}
    shifts = {vehicle["id"]: vehicle["availability"][0] for vehicle in case.problem["vehicles"]}
    cost, left_out, faults = lab.check(case, plan)
    for route in plan["routes"]:
        calls = [tasks[stop["task"]] for stop in route["stops"] if "task" in stop]
        if not is_on_time(lab, case.problem, shifts[route["vehicle"]], calls):
            faults.append("late")
    return None if faults or left_out else cost


def vroom_plan(lab: Lab, problem: Json, seconds: float, level: int) -> Json:
    vroom, numpy = importlib.import_module("vroom"), importlib.import_module("numpy")
    tasks, vehicles = problem["tasks"], problem["vehicles"]
    leg = lab.tool("check_plan").travel_of(problem)
    places = [site["location"] for site in [problem["depot"], *tasks]]
    legs = numpy.array([[round(leg(a, b)[0] * SCALE) for b in places] for a in places], dtype="uint32")
    model = vroom.Input()
    model.set_durations_matrix("car", legs)
    model.set_costs_matrix("car", legs)

    def span(window: Json, earlier_by: float = 0) -> object:
        return vroom.TimeWindow(*(round((window[end] - earlier_by) * SCALE) for end in ("earliest", "latest")))

    for number, vehicle in enumerate(vehicles):
        shift = vehicle["availability"][0]
        rest = shift["breaks"][0]
        lunch = vroom.Break(0, [span(rest["windows"][0])], rest["duration"] * SCALE)
        costs = vroom.VehicleCosts(fixed=vehicle["cost"]["fixed"] * SCALE)
        capacity = list(vehicle["capacity"].values())
        model.add_vehicle(
            vroom.Vehicle(number, 0, 0, capacity=capacity, time_window=span(shift), breaks=[lunch], costs=costs)
        )
    for number, task in enumerate(tasks):
        # Its windows are for the start of the set-up.
        windows = [span(task["windows"][0], task["setup"])]
        times = {"default_setup": task["setup"] * SCALE, "default_service": task["service"] * SCALE}
        delivery = list(task["quantity"].values())
        model.add_job(
            vroom.Job(number, places.index(task["location"]), delivery=delivery, time_windows=windows, **times)
        )

    found = model.solve(exploration_level=level, nb_threads=1, timeout=datetime.timedelta(seconds=seconds)).to_dict()

    def route_of(route: Json) -> Json:
        calls = [{"type": "delivery", "task": tasks[s["id"]]["id"]} for s in route["steps"] if s["type"] == "job"]
        stops = [{"type": "origin"}, {"type": "depot"}, *calls, {"type": "destination"}]
        return {"vehicle": vehicles[route["vehicle"]]["id"], "stops": stops}

    return {"routes": list(map(route_of, found["routes"]))}


def race(lab: Lab, case: Case) -> list[object]:
    seconds = lab.seconds(case)
    ours = []
    for seed in lab.seeds(3):
        cost = cost_of(lab, case, solve(case.problem, time_limit=seconds, seed=seed))
        ours.append(cost or sys.exit(f"{case.name}: the plan of seed {seed} is invalid or not full"))
    levels = LEVELS if lab.with_peers else ()
    theirs = [cost_of(lab, case, vroom_plan(lab, case.problem, seconds, level)) for level in levels]
    best = min(filter(None, theirs), default=None)
    leads = [gap(cost, best) if best else None for cost in (mean(ours), max(ours))]
    return [case.name, mean(ours), best, f"{sum(map(bool, theirs))} of {len(levels)}", *leads]


def run(lab: Lab) -> None:
    rows = lab.each(lambda case: race(lab, day_of(case)), sets.fleets(lab, "real"))
    print_table(["Instance", "Sparehaul", "VROOM's best", "Its valid plans", "Against it, %", "Worst seed, %"], rows)
