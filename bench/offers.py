"""A day without a dispatcher, whose drivers decline or ignore offers, beside the same day on which all accept."""

import random
import time
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from math import inf
from statistics import mean, median, quantiles

from bench import town
from bench.lab import Json, Lab, gap, print_table
from bench.operation import checked_plan
from bench.road import Road
from bench.service import Caller, serving_apart
from bench.town import HOUR

DRIVERS = 300
MORNING_ORDERS = 1200
# By the hour at which they come in.
LATER_ORDERS = {9: 100, 11: 100, 13: 100}
DECLINED, IGNORED = 1 / 3, 1 / 10
RATES = {"fixed": 2, "per_distance": 0.0004, "per_stop": 1, "minimum": 10}
# Seconds by the clock, which are short so that a day takes minutes.
SEARCH, LONGEST_THOUGHT, OFFER_TIMEOUT = 1, 3, 6
# Without an event or an offer for so long, no job is coming.
QUIET = SEARCH + 2


def instant(text: str) -> float:
    return datetime.fromisoformat(text).timestamp()


@dataclass
class Refusal:
    at: float
    # Those that have yet to be offered again.
    tasks: set[str]
    last_offered: float = 0


@dataclass
class Market:
    """The drivers, as far as they answer offers. Each follows the events."""

    call: Caller
    dice: random.Random
    all_accept: bool
    cursor: str = ""
    # By route: the tasks of its pending offer; and when and how that will be answered.
    offered: dict[str, set[str]] = field(default_factory=dict)
    answers: dict[str, tuple[float, str, int]] = field(default_factory=dict)
    expiries: dict[str, float] = field(default_factory=dict)
    firm: dict[str, set[str]] = field(default_factory=dict)
    refusals: list[Refusal] = field(default_factory=list)
    events: Counter[str] = field(default_factory=Counter)

    def settle(self) -> None:
        """Until no offer is pending, and none is coming."""
        last_news = time.monotonic()
        while self.offered or time.monotonic() < last_news + QUIET:
            page = self.call(f"/v1/events?type=offer.*&type=job.*&type=task.unplaced&limit=1000&after={self.cursor}")
            self.cursor = page["next"]
            for event in page["items"]:
                self.hear(event)
                last_news = time.monotonic()
            self.answer_what_is_due()
            time.sleep(0.05)

    def hear(self, event: Json) -> None:
        kind, data, at = event["type"], event["data"], instant(event["time"])
        self.events[kind] += 1
        if kind == "offer.made":
            self.consider(data, at)
        elif kind == "offer.accepted":
            self.firm.setdefault(data["id"], set()).update(self.offered.pop(data["id"]))
        elif kind in ("offer.declined", "offer.expired"):
            since = at if kind == "offer.declined" else min(at, self.expiries[data["id"]])
            self.refusals.append(Refusal(since, self.offered.pop(data["id"])))
        elif kind == "task.unplaced":
            for refusal in self.refusals:
                refusal.tasks.discard(data["id"])

    def consider(self, route: Json, at: float) -> None:
        tasks = set(route["tasks"]) - self.firm.get(route["id"], set())
        for refusal in self.refusals:
            if refusal.tasks & tasks:
                refusal.tasks -= tasks
                refusal.last_offered = at
        self.offered[route["id"]] = tasks
        self.expiries[route["id"]] = instant(route["offer"]["expires"])
        whim = 1 if self.all_accept else self.dice.random()
        if whim >= IGNORED:
            verb = "decline" if whim < IGNORED + DECLINED else "accept"
            self.answers[route["id"]] = (at + self.dice.uniform(0, LONGEST_THOUGHT), verb, route["revision"])

    def answer_what_is_due(self) -> None:
        for route, (due, verb, revision) in list(self.answers.items()):
            if due <= time.time():
                del self.answers[route]
                self.call(f"/v1/routes/{route}/{verb}", {"revision": revision})


@dataclass
class Outcome:
    served: int
    cost: float
    routes: int
    events: Counter[str]
    # From each refusal until the last of its orders was offered again.
    waits: list[float]


def store_drivers(call: Caller, dice: random.Random) -> None:
    settings = {"travel": town.TRAVEL, "offer_timeout": OFFER_TIMEOUT, "auto_replan": {"time_limit": SEARCH}}
    call("/v1/depots", town.DEPOT | {"settings": settings})
    terms = {"must_accept": True, "cost": RATES}
    fleet = [
        town.driver(dice, number) | terms | {"top_ups": number % 2 == 0, "availability": [town.idle_time(dice, 0)]}
        for number in range(DRIVERS)
    ]
    call("/v1/vehicles", fleet)


def drive_until(market: Market, road: Road, until: float) -> None:
    road.read_routes()
    while road.complete_next(until):
        pass
    market.settle()


def live_through(call: Caller, seed: int, *, all_accept: bool) -> Outcome:
    dice = random.Random(seed)
    store_drivers(call, dice)
    market, road = Market(call, random.Random(seed), all_accept), Road(call, random.Random(seed), failed_calls=0)
    call("/v1/tasks", [town.order(dice, f"order {n}", 8 * HOUR, 16 * HOUR) for n in range(MORNING_ORDERS)])
    market.settle()
    for hour, count in LATER_ORDERS.items():
        drive_until(market, road, hour * HOUR)
        call("/v1/tasks", [town.order(dice, f"order {hour}.{n}", (hour + 1) * HOUR, 16 * HOUR) for n in range(count)])
        market.settle()
    while call("/v1/routes?ended=false&limit=1")["items"]:
        drive_until(market, road, inf)

    for job in call("/v1/jobs?limit=1000")["items"]:
        checked_plan(call, f"/v1/jobs/{job['id']}")
    statements = call("/v1/statements")["items"]
    first = call("/v1/tasks?status=done&limit=1000")
    rest = call(f"/v1/tasks?status=done&limit=1000&cursor={first['next']}")["items"] if first["next"] else []
    return Outcome(
        served=len(first["items"]) + len(rest),
        cost=sum(item["cost"] for item in statements),
        routes=sum(item["routes"] for item in statements),
        events=market.events,
        waits=[refusal.last_offered - refusal.at for refusal in market.refusals if refusal.last_offered],
    )


def run(lab: Lab) -> None:
    def day(seed: int, *, all_accept: bool) -> Outcome:
        with serving_apart(lab) as node:
            return live_through(node.connect(), seed, all_accept=all_accept)

    rows: list[list[object]] = []
    waits, surcharges = [], []
    for seed in lab.seeds(3):
        willing, choosy = day(seed, all_accept=True), day(seed, all_accept=False)
        waits += choosy.waits
        surcharges.append(gap(choosy.cost, willing.cost))
        for name, outcome in (("all accept", willing), ("some refuse", choosy)):
            counts = [
                outcome.events[kind] for kind in ("offer.made", "offer.declined", "offer.expired", "job.succeeded")
            ]
            rows.append([f"{seed}: {name}", *map(str, [outcome.served, outcome.routes, *counts]), outcome.cost])
    print_table(["Day", "Orders served", "Routes", "Offers", "Declined", "Expired", "Jobs", "Paid"], rows)
    print(f"\nRefusals cost {mean(surcharges):.1f}% more ({min(surcharges):.1f} to {max(surcharges):.1f}).")
    p95 = quantiles(waits, n=20, method="inclusive")[-1]
    print(f"From {len(waits)} refusals to the next offer: median {median(waits):.2f} s, p95 {p95:.2f} s,", end=" ")
    print(f"longest {max(waits):.2f} s.")
