"""Paired pickups and deliveries: beside PyVRP and VROOM, split and unsplit, and at scale among depot goods."""

import datetime
import importlib
import random
import sys
from collections import Counter
from dataclasses import replace
from statistics import mean

from bench import sets
from bench.lab import Case, Json, Lab, gap, print_table, solve
from bench.quality import mean_with_error
from bench.race import races
from bench.rules import with_tasks, with_vehicles
from bench.scale import generated, timed

ENDS = ("pickup", "delivery")
# Which of VROOM's exploration levels suits a time limit varies, so its best counts.
LEVELS = (1, 5)
# VROOM counts in integers.
SCALE = 10_000
# The least and the most of a raised quantity, as shares of the capacity. Just over half, no two fit in one vehicle.
RAISED = ((0.1, 0.9), (0.51, 0.6))


def vroom_plan(lab: Lab, problem: Json, seconds: float, level: int) -> Json:
    vroom, numpy = importlib.import_module("vroom"), importlib.import_module("numpy")
    tasks, vehicles = problem["tasks"], problem["vehicles"]
    shift = vehicles[0]["availability"][0]
    leg = lab.tool("check_plan").travel_of(problem)
    places = [shift["origin"], *(task[end]["location"] for task in tasks for end in ENDS)]
    # Rounded up, so that it is never on time by rounding alone.
    legs = numpy.ceil(SCALE * numpy.array([[leg(a, b)[0] for b in places] for a in places])).astype("uint32")
    model = vroom.Input()
    model.set_durations_matrix("car", legs)

    def span(window: Json) -> object:
        return vroom.TimeWindow(window["earliest"] * SCALE, window["latest"] * SCALE)

    def step(site: int, end: Json) -> object:
        return vroom.ShipmentStep(
            site, site, default_service=end["service"] * SCALE, time_windows=[span(end["windows"][0])]
        )

    for number, vehicle in enumerate(vehicles):
        model.add_vehicle(vroom.Vehicle(number, 0, 0, capacity=[vehicle["capacity"]], time_window=span(shift)))
    for number, task in enumerate(tasks):
        steps = step(2 * number + 1, task["pickup"]), step(2 * number + 2, task["delivery"])
        model.add_shipment(*steps, amount=vroom.Amount([task["quantity"]]))
    found = model.solve(exploration_level=level, nb_threads=1, timeout=datetime.timedelta(seconds=seconds)).to_dict()

    def route_of(route: Json) -> Json:
        sites = [divmod(step["id"] - 1, 2) for step in route["steps"][1:-1]]
        calls = [{"type": ENDS[end], "task": tasks[number]["id"]} for number, end in sites]
        return {
            "vehicle": vehicles[route["vehicle"]]["id"],
            "stops": [{"type": "origin"}, *calls, {"type": "destination"}],
        }

    return {"routes": list(map(route_of, found["routes"]))}


def vroom_cost(lab: Lab, case: Case) -> float | None:
    """None if no level gives a valid, full plan."""
    levels = LEVELS if lab.with_peers else ()
    checks = [lab.check(case, vroom_plan(lab, case.problem, case.seconds, level)) for level in levels]
    return min((cost for cost, left_out, faults in checks if not left_out and not faults), default=None)


def race(lab: Lab) -> None:
    """With the fewest vehicles known, so a full plan is a result in itself. Gaps are of the full plans."""
    cases = sets.fleets(lab, "shipments")
    results = races(lab, cases, lab.seeds(3))
    vroom_costs = [vroom_cost(lab, case) for case in cases]
    rows: list[list[object]] = []
    all_gaps: list[float] = []
    for result, vroom in zip(results, vroom_costs, strict=True):
        best = result.case.best_known or 0
        ours = [gap(outcome.cost, best) for outcome in result.ours.values() if not outcome.left_out]
        pyvrp = [gap(cost, best) for cost in result.peers.get("pyvrp", {}).values() if cost]
        gaps = [mean(ours) if ours else None, mean(pyvrp) if pyvrp else None, vroom and gap(vroom, best)]
        rows.append([result.case.name, best, f"{len(ours)} of {len(result.ours)}", *gaps])
        all_gaps += ours
    print_table(["Instance", "Best known", "Our full plans", "Our gap %", "PyVRP's", "VROOM's"], rows)
    print(f"Full plans: {len(all_gaps)} of {len(cases) * len(lab.seeds(3))}, mean gap {mean(all_gaps or [0]):.3f}%")


def raised(case: Case, least: float, most: float) -> Case:
    """With a vehicle for each shipment, so that all can be served."""
    draw = random.Random(case.name)
    vehicle = case.problem["vehicles"][0]
    problem = with_tasks(case.problem, lambda _: {"quantity": round(vehicle["capacity"] * draw.uniform(least, most))})
    fleet = [vehicle | {"id": f"v{number}"} for number in range(len(problem["tasks"]))]
    return replace(case, problem=problem | {"vehicles": fleet}, best_known=None)


def cost_of_shares(lab: Lab, case: Case, plan: Json) -> float:
    """The checker knows no splits, so it is given each vehicle's share as a shipment of its own."""
    tasks = {task["id"]: task for task in case.problem["tasks"]}
    shares, routes = {}, []
    carried = {end: Counter[str]() for end in ENDS}
    for route in plan["routes"]:
        stops = []
        for stop in route["stops"]:
            if "task" not in stop:
                stops.append(stop)
                continue
            name = f"{stop['task']} on {route['vehicle']} of {stop['quantity']}"
            shares[name] = tasks[stop["task"]] | {"id": name, "quantity": stop["quantity"]}
            carried[stop["type"]][stop["task"]] += stop["quantity"]
            stops.append(stop | {"task": name})
        routes.append(route | {"stops": stops})
    if any(carried[end][name] != task["quantity"] for end in ENDS for name, task in tasks.items()):
        sys.exit(f"{case.name}: the shares do not add up")
    return lab.cost(replace(case, problem=case.problem | {"tasks": list(shares.values())}), {"routes": routes})


def split(lab: Lab) -> None:
    def change(run: tuple[Case, int]) -> float:
        case, seed = run
        plans = [
            solve(case.problem | {"rules": {"split": may_split}}, time_limit=lab.seconds(case), seed=seed)
            for may_split in (True, False)
        ]
        return gap(*(cost_of_shares(lab, case, plan) for plan in plans))

    rows = []
    for least, most in RAISED:
        cases = [raised(case, least, most) for case in sets.fleets(lab, "shipments")]
        changes = [lab.each(change, [(case, seed) for seed in lab.seeds(2)]) for case in cases]
        runs = [each for by_seed in changes for each in by_seed]
        longer = f"{sum(each > 0 for each in runs)} of {len(runs)}"
        rows.append([f"{least:.0%} to {most:.0%}", mean_with_error(changes), min(runs), max(runs), longer])
    print_table(["Quantities, of the capacity", "Split against unsplit", "Best run, %", "Worst run, %", "Longer"], rows)


def network(shipments: int, depot_tasks: int, depots: int) -> Json:
    """Half of the deliveries must come from their nearest depot, and the others from any."""
    problem = generated(shipments + depot_tasks)
    draw = random.Random(1)

    def place() -> Json:
        return {"x": draw.randint(0, 500), "y": draw.randint(0, 500)}

    sites: list[Json] = [{"id": f"d{number}", "location": place()} for number in range(depots)]

    def shipment(task: Json) -> Json:
        pickup = {key: task[key] for key in ("location", "service", "windows")}
        later = {end: time + 700 for end, time in task["windows"][0].items()}
        delivery = pickup | {"location": place(), "windows": [later]}
        return {
            "id": task["id"],
            "kind": "shipment",
            "quantity": task["quantity"],
            "pickup": pickup,
            "delivery": delivery,
        }

    def delivery(task: Json) -> Json:
        nearest = min(sites, key=lambda site: sum((site["location"][k] - task["location"][k]) ** 2 for k in "xy"))
        return task | {"kind": "delivery"} | ({"depot": nearest["id"]} if draw.random() < 0.5 else {})

    tasks = [*map(shipment, problem["tasks"][:shipments]), *map(delivery, problem["tasks"][shipments:])]
    return {"depots": sites, "tasks": tasks, "vehicles": problem["vehicles"], "rules": {"split": False}}


def assert_goods_fit(problem: Json, plan: Json) -> None:
    """The checker weighs depot goods and shipments apart, and takes any depot for a task's own."""
    tasks = {task["id"]: task for task in problem["tasks"]}
    capacities = {vehicle["id"]: vehicle["capacity"] for vehicle in problem["vehicles"]}
    for route in plan["routes"]:
        # Backwards, so that goods get off before they get on.
        aboard: list[Json] = []
        for stop in reversed(route["stops"]):
            if stop["type"] == "delivery":
                aboard.append(tasks[stop["task"]])
            elif stop["type"] == "pickup":
                aboard.remove(tasks[stop["task"]])
            elif stop["type"] == "depot":
                aboard = [
                    t for t in aboard if t["kind"] == "shipment" or t.get("depot", stop["depot"]) != stop["depot"]
                ]
            if sum(task["quantity"] for task in aboard) > capacities[route["vehicle"]]:
                sys.exit(f"{route['vehicle']} is overloaded")
        if aboard:
            sys.exit(f"{route['vehicle']} never loads {aboard[0]['id']}")


def scale(lab: Lab) -> None:
    problem = network(2500, 5000, 10)
    boundless = Case("network", with_vehicles(problem, lambda _: {"capacity": 10**6}), 10, is_fleet=True)
    rows = []
    for flags in (("--iterations", "0"), ("--time-limit", "30")):
        plan, seconds, memory = timed(problem, *flags)
        assert_goods_fit(problem, plan)
        rows.append([" ".join(flags), seconds, round(memory), lab.cost(boundless, plan)])
    print_table(["Search", "Seconds to a full plan", "Peak MiB", "Distance"], rows)
