"""The drivers of a simulated operation. Each reports the next stop of the route as the phone last read it."""

import random
from collections import Counter

from bench.lab import Json
from bench.service import Caller

FAILED_CALLS = 0.02
LONGEST_DELAY = 40
# A phone whose route has been re-planned hears one of these, and reads the route again.
OVERTAKEN = ("stop_gone", "stop_out_of_order", "route_ended")


def next_stop(route: Json) -> Json:
    """Drivers do not report leaving home, and do not see what is only offered."""
    stop: Json = next(stop for stop in route["stops"][1:] if not (stop["completed"] or stop.get("offered")))
    return stop


def due(route: Json) -> float:
    stop = next_stop(route)
    return float(stop["arrival" if stop["type"] == "destination" else "departure"])


class Road:
    def __init__(self, call: Caller, dice: random.Random, failed_calls: float = FAILED_CALLS) -> None:
        self.failed_calls = failed_calls
        self.call = call
        self.dice = dice
        # The live ones, by id.
        self.routes: dict[str, Json] = {}
        self.no_shows: set[str] = set()
        # By task, as the drivers have reported it.
        self.handed_over: Counter[str] = Counter()
        self.milliseconds: list[float] = []

    def read_routes(self) -> None:
        self.routes = {route["id"]: route for route in self.call("/v1/routes?ended=false&limit=1000")["items"]}

    def complete_next(self, until: float) -> bool:
        """Reports the stop that is due first, if one is by `until`."""
        driven = [route for route in self.routes.values() if route["vehicle"] not in self.no_shows]
        route = min(driven, key=due, default=None)
        if route is None or due(route) > until:
            return False
        stop = next_stop(route)
        has_failed = "task" in stop and self.dice.random() < self.failed_calls
        news = {"time": due(route) + self.dice.randint(0, LONGEST_DELAY), "failed": has_failed}
        path = f"/v1/routes/{route['id']}"
        status, answer = self.call.attempt(f"{path}/stops/{stop['id']}/complete", news)
        if status == 200:
            self.milliseconds.append(self.call.milliseconds)
            made = next(made for made in answer["stops"] if made["id"] == stop["id"])
            if "task" in made:
                self.handed_over[made["task"]] += made["quantity"]
        elif answer["code"] in OVERTAKEN:
            answer = self.call(path)
        else:
            raise SystemExit(f"{path}: {answer}")
        self.routes[route["id"]] = answer
        if answer["status"] not in ("planned", "under_way"):
            del self.routes[route["id"]]
        return True
