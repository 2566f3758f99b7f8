"""What an outside driver's price, and routes that have to be kept, cost in speed."""

from bench import rules
from bench.lab import Json, Lab, solve
from bench.rules import Rules, with_vehicles


def at_rates(problem: Json, **rates: float) -> Json:
    return with_vehicles(problem, lambda vehicle: {"cost": vehicle.get("cost", {}) | rates})


def with_prices_for_stops(problem: Json) -> Json:
    """They differ, since one price for all would change nothing."""
    prices = {vehicle["id"]: 2 + number % 3 for number, vehicle in enumerate(problem["vehicles"])}
    return with_vehicles(
        problem, lambda vehicle: {"cost": vehicle.get("cost", {}) | {"per_stop": prices[vehicle["id"]]}}
    )


def with_minimum(problem: Json) -> Json:
    """The median cost of a route, so that it binds on half of them."""
    costs = sorted(route["cost"] for route in solve(problem, iterations=2000)["routes"])
    return at_rates(problem, minimum=costs[len(costs) // 2])


def keeping(problem: Json, keep: str) -> Json:
    """Every second route of a plan that lacks every fifth task."""
    known = [task for number, task in enumerate(problem["tasks"]) if number % 5]
    routes = solve(problem | {"tasks": known}, iterations=2000)["routes"]
    current = [route | ({"keep": keep} if number % 2 else {}) for number, route in enumerate(routes)]
    return problem | {"current": {"routes": current}}


RULES: Rules = {
    "`per_stop`": with_prices_for_stops,
    "`minimum`": with_minimum,
    '`"keep": "all"`': lambda problem: keeping(problem, "all"),
    '`"keep": "calls"`': lambda problem: keeping(problem, "calls"),
}


def run(lab: Lab) -> None:
    rules.compare(lab, rules.plain_cases(lab), RULES)
