"""Weeks of a simulated operation over HTTP, and one very large dispatch."""

import random
import sys
import time
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from math import inf
from statistics import median
from typing import Any
from urllib.parse import quote

from bench import town
from bench.lab import Json, Lab, print_table
from bench.road import Road, due
from bench.service import Caller, Node, serving_apart, spread
from bench.town import DAY, HOUR

DAYS = 30
DRIVERS = 100
NO_SHOWS = 3
EARLY_ORDERS = 800
# At each hour from 7:00 to 16:00, before a re-plan.
MORNING = range(7, 13)
AFTERNOON = range(13, 17)
LATE_ORDERS = 20
CANCELLATIONS = 3
# The re-plans of the first and the last day take this long, with a completion every second. The days between are
# played as fast as they go.
LONG_REPLAN = 10
SHORT_REPLAN = 0.2
# While a plan is dispatched, completions come this often, so that some are sure to meet its lock.
BURST_SECONDS = 0.02
SELECTS = 100


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    quotes: list[float] = field(default_factory=list)
    dispatches: list[float] = field(default_factory=list)
    completions_in_dispatch: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class Select:
    milliseconds: float
    stored_bytes: int


def selection(now: int, **search: object) -> Json:
    return {"select": {"now": now, "change_cost": 500}, "travel": town.TRAVEL, "search": search}


def checked_plan(call: Caller, job: str) -> Json:
    """By the service's checker, since the independent one knows nothing of locked stops."""
    plan: Json = call(f"{job}/plan?wait=100")
    report = call("/v1/check", {"problem": call(f"{job}/problem"), "plan": plan})
    if not report["valid"]:
        sys.exit(f"{job}: {report['violations'][:3]}")
    return plan


def drive_during(road: Road, request: Future[Any], pause: float) -> None:
    while not request.done():
        road.complete_next(inf)
        time.sleep(pause)


def tasks_ahead(route: Json) -> set[str]:
    return {stop["task"] for stop in route["stops"] if "task" in stop and not stop["completed"]}


class Operation:
    def __init__(self, node: Node) -> None:
        self.node = node
        self.call = node.connect()
        self.dice = random.Random(1)
        self.road = Road(node.connect(), self.dice)
        self.tally = Tally()
        self.drivers = [town.driver(self.dice, number) for number in range(DRIVERS)]
        # Today's, by id.
        self.orders: dict[str, Json] = {}
        self.call("/v1/depots", town.DEPOT)
        self.call("/v1/vehicles", self.drivers)

    def play_morning(self, day: int, replan_seconds: float) -> None:
        midnight = day * DAY
        for driver in self.drivers:
            self.call(f"/v1/vehicles/{quote(driver['id'])}/availability", town.idle_time(self.dice, midnight))
        self.orders = {}
        self.take_orders(day, EARLY_ORDERS, midnight + 8 * HOUR)
        self.replan(midnight + 6 * HOUR, 1)
        drivers_out = sorted({route["vehicle"] for route in self.road.routes.values()})
        self.road.no_shows = set(self.dice.sample(drivers_out, NO_SHOWS))
        for hour in MORNING:
            self.play_hour(day, hour, replan_seconds)

    def play_afternoon(self, day: int, replan_seconds: float) -> None:
        for hour in AFTERNOON:
            self.play_hour(day, hour, replan_seconds)
        self.drive_until(inf)
        self.call("/v1/depots/main/close-day", {"now": (day + 1) * DAY})
        self.audit()

    def play_hour(self, day: int, hour: int, replan_seconds: float) -> None:
        now = day * DAY + hour * HOUR
        self.drive_until(now)
        self.drop_no_shows(now)
        self.cancel_some()
        for order in self.take_orders(day, LATE_ORDERS, min(now + HOUR, day * DAY + 16 * HOUR)):
            if replan_seconds == LONG_REPLAN or self.dice.random() < 0.1:
                self.call("/v1/quotes", {"task": order, "now": now})
                self.tally.quotes.append(self.call.milliseconds)
        self.replan(now, replan_seconds)

    def take_orders(self, day: int, count: int, first_opening: int) -> list[Json]:
        names = [f"{day}/{len(self.orders) + number}" for number in range(count)]
        orders = [town.order(self.dice, name, first_opening, day * DAY + 16 * HOUR) for name in names]
        self.call("/v1/tasks", orders)
        self.orders |= {order["id"]: order for order in orders}
        return orders

    def drive_until(self, now: float) -> None:
        while self.road.complete_next(now):
            pass

    def drop_no_shows(self, now: int) -> None:
        for route in self.road.routes.values():
            if route["vehicle"] in self.road.no_shows and due(route) < now:
                self.call(f"/v1/routes/{route['id']}/withdraw", {})
                self.tally.counts["no-shows"] += 1
        self.road.read_routes()

    def cancel_some(self) -> None:
        ahead = sorted(task for route in self.road.routes.values() for task in tasks_ahead(route))
        for task in self.dice.sample(ahead, min(CANCELLATIONS, len(ahead))):
            self.call(f"/v1/tasks/{quote(task, safe='')}/cancel", {})
        self.road.read_routes()

    def select_at_noon(self, day: int) -> Select:
        job = self.call("/v1/jobs", selection(day * DAY + 12 * HOUR, iterations=0))["id"]
        milliseconds = self.call.milliseconds
        checked_plan(self.call, f"/v1/jobs/{job}")
        size = "length(problem) + length(basis) + length(plan) + length(ways_back)"
        stored = f"SELECT {size} FROM job_problems JOIN job_plans USING (job_id) WHERE job_id = '{job}'"
        return Select(milliseconds, self.node.number(stored))

    def replan(self, now: int, seconds: float) -> None:
        job = "/v1/jobs/" + self.call("/v1/jobs", selection(now, time_limit=seconds))["id"]
        has_begun = bool(self.road.routes)
        while self.call(f"{job}?wait=1")["ended_at"] is None:
            self.road.complete_next(now + HOUR)
            if seconds == LONG_REPLAN and has_begun:
                order = town.order(self.dice, "asked", now + HOUR, now + 2 * HOUR)
                self.call("/v1/quotes", {"task": order, "now": now})
                self.tally.quotes.append(self.call.milliseconds)
        checked_plan(self.call, job)
        before = list(self.road.routes.values())
        first = len(self.road.milliseconds)
        with ThreadPoolExecutor(1) as pool:
            dispatch = pool.submit(self.call.attempt, f"{job}/dispatch", {})
            drive_during(self.road, dispatch, BURST_SECONDS)
        self.tally.completions_in_dispatch += self.road.milliseconds[first:]
        self.tally.dispatches.append(self.call.milliseconds)
        length = "long" if seconds == LONG_REPLAN else "short"
        self.tally.counts[f"{length} re-plans"] += 1
        self.tally.counts[f"{length} re-plans landed"] += dispatch.result()[0] == 201
        self.road.read_routes()
        self.tally.counts["most routes"] = max(self.tally.counts["most routes"], len(self.road.routes))
        self.count_dropped(before, now)

    def count_dropped(self, before: list[Json], now: int) -> None:
        """A quote tells whether an order that has lost its route could still be served."""
        promised = {task for route in before for task in tasks_ahead(route)}
        for task in self.call("/v1/tasks?status=open&limit=1000")["items"]:
            if task["id"] in promised and "retry_from" not in task:
                rest = self.orders[task["id"]] | {"quantity": task["open"]}
                self.tally.counts["dropped"] += 1
                self.tally.counts["dropped needlessly"] += bool(
                    self.call("/v1/quotes", {"task": rest, "now": now})["options"]
                )

    def audit(self) -> None:
        """Each of the day's orders has ended, and what is done of it is what the drivers reported."""
        for name, order in self.orders.items():
            task = self.call(f"/v1/tasks/{quote(name, safe='')}")
            handed_over = self.road.handed_over[name]
            is_sound = task["done"] == handed_over <= order["quantity"]
            if not is_sound or task["status"] not in ("done", "canceled", "expired"):
                sys.exit(f"{task} after {handed_over} was handed over")
            self.tally.counts[task["status"]] += 1


def against_first_day(lab: Lab, operation: Operation, day: int) -> list[Select]:
    """The medians of a first day and of this one. A new node plays the first, so that the two can take turns."""
    with serving_apart(lab) as node:
        young = Operation(node)
        young.play_morning(0, SHORT_REPLAN)
        turns = [(young.select_at_noon(0), operation.select_at_noon(day)) for _ in range(SELECTS)]
    return [
        Select(median(select.milliseconds for select in selects), selects[-1].stored_bytes)
        for selects in zip(*turns, strict=True)
    ]


def run(lab: Lab) -> None:
    days = DAYS // 5 if lab.quick else DAYS
    last_day = days - 1
    with serving_apart(lab) as node:
        operation = Operation(node)
        for day in range(last_day):
            replan_seconds = LONG_REPLAN if day == 0 and not lab.quick else SHORT_REPLAN
            operation.play_morning(day, replan_seconds)
            operation.play_afternoon(day, replan_seconds)
        operation.play_morning(last_day, LONG_REPLAN)
        first, last = against_first_day(lab, operation, last_day)
        operation.play_afternoon(last_day, LONG_REPLAN)
        memory = node.memory()
    tally = operation.tally
    counts = tally.counts
    rows = [
        ["Days; most live routes; no-shows", f"{days}; {counts['most routes']}; {counts['no-shows']}"],
        ["Orders done, canceled, expired", f"{counts['done']:,}, {counts['canceled']:,}, {counts['expired']:,}"],
        ["Ten-second re-plans that land", f"{counts['long re-plans landed']} of {counts['long re-plans']}"],
        ["Other plans that land", f"{counts['short re-plans landed']} of {counts['short re-plans']}"],
        ["Promised orders dropped; of those, with room left", f"{counts['dropped']}; {counts['dropped needlessly']}"],
        [f"Quotes ({len(tally.quotes):,})", spread(tally.quotes)],
        [f"Completions ({len(operation.road.milliseconds):,})", spread(operation.road.milliseconds)],
        [
            f"Of those, during a dispatch ({len(tally.completions_in_dispatch):,})",
            spread(tally.completions_in_dispatch),
        ],
        ["Dispatches", spread(tally.dispatches)],
        ["`select` on the first and the last day", f"{first.milliseconds:.1f} and {last.milliseconds:.1f} ms"],
        ["A job's stored size then", f"{first.stored_bytes / 1000:.0f} and {last.stored_bytes / 1000:.0f} kB"],
        ["Resident MiB at the end", f"{memory:.0f}"],
    ]
    print_table(["Measure", "Result"], rows)


def large_dispatch(lab: Lab) -> None:
    """10,000 orders are dispatched a second time, while their drivers report and `/readyz` is asked."""
    dice = random.Random(1)
    with serving_apart(lab) as node:
        call = node.connect()
        probe = node.connect()
        road = Road(node.connect(), dice)
        call("/v1/depots", town.DEPOT)
        fleet = [town.driver(dice, number) | {"availability": [town.idle_time(dice, 0)]} for number in range(900)]
        call("/v1/vehicles", fleet)
        call("/v1/tasks", [town.order(dice, str(number), 8 * HOUR, 16 * HOUR) for number in range(10_000)])
        rows = []
        for name in ("First plan", "Re-plan"):
            job = "/v1/jobs/" + call("/v1/jobs", selection(6 * HOUR, time_limit=5))["id"]
            checked_plan(call, job)
            probes = []
            with ThreadPoolExecutor(2) as pool:
                dispatch = pool.submit(call, f"{job}/dispatch", {})
                driving = pool.submit(drive_during, road, dispatch, 0.5)
                while not dispatch.done():
                    probe("/readyz")
                    probes.append(probe.milliseconds)
                    time.sleep(BURST_SECONDS)
                driving.result()
            rows.append(
                [
                    name,
                    len(dispatch.result()["routes"]),
                    call.milliseconds,
                    max(probes),
                    max(road.milliseconds, default=None),
                ]
            )
            road.read_routes()
    print_table(["Dispatch", "Routes", "Its ms", "Slowest `/readyz`, ms", "Slowest completion, ms"], rows)
