"""What the watch, the drivers' pages and quotes cost on a day that runs by the clock."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from bench import town
from bench.lab import Json, Lab, print_table
from bench.operation import checked_plan, selection
from bench.service import Caller, Node, serving_apart, spread
from bench.town import HOUR

DRIVERS = 100
ORDERS_A_DRIVER = 15
SECONDS = 60
TAPS_A_SECOND = 10
PAGES = 300
# Seconds between two looks of a page that is in use.
PAGE_PAUSE = 10
QUOTES = 200
COMPARISONS = 40


def dispatch(call: Caller, now: int) -> list[Json]:
    job = "/v1/jobs/" + call("/v1/jobs", selection(now, time_limit=3))["id"]
    checked_plan(call, job)
    routes: list[Json] = call(f"{job}/dispatch", {})["routes"]
    return routes


def day_behind_its_plan(node: Node, dice: random.Random, dawn: int) -> list[Json]:
    """The routes were to begin at `dawn`, hours ago, so that the watch looks at each of them in every round."""
    call = node.connect()
    call("/v1/depots", town.DEPOT)
    fleet = []
    for number in range(DRIVERS):
        hours = town.idle_time(dice, 0) | {"earliest": dawn, "latest": dawn + 9 * HOUR}
        fleet.append(town.driver(dice, number) | {"availability": [hours], "max_tasks": ORDERS_A_DRIVER})
    call("/v1/vehicles", fleet)
    orders = range(DRIVERS * ORDERS_A_DRIVER)
    call("/v1/tasks", [town.order(dice, str(number), dawn, dawn + 3 * HOUR) for number in orders])
    return dispatch(call, dawn)


def phone_for(node: Node, route: Json) -> Caller:
    url = node.connect()(f"/v1/routes/{route['id']}/link", {})["url"]
    return node.connect(url.partition("#")[2])


def tap_in_turn(node: Node, routes: list[Json], dawn: int, seconds: int) -> list[float]:
    """The taps are dated soon after `dawn`, so that their routes stay behind. Returns their milliseconds."""
    phones = [phone_for(node, route) for route in routes]
    milliseconds = []
    for number in range(seconds * TAPS_A_SECOND):
        turn, driver = divmod(number, len(routes))
        stop = routes[driver]["stops"][turn + 1]
        tap = {"key": stop["id"], "stop": stop["id"], "time": dawn + (turn + 1) * 600}
        outcome = phones[driver]("/v1/driver/completions", {"items": [tap]})["items"][0]
        if outcome["outcome"] != "applied":
            raise SystemExit(f"{tap}: {outcome}")
        milliseconds.append(phones[driver].milliseconds)
        time.sleep(1 / TAPS_A_SECOND)
    return milliseconds


def cores_with_pages(node: Node, pages: list[Caller], seconds: int) -> float:
    """The node's share of one core while these pages are open."""
    started, used = time.monotonic(), node.cpu_seconds()
    for look, page in zip(range(len(pages) * seconds // PAGE_PAUSE), cycle(pages)):
        time.sleep(max(0, started + look * PAGE_PAUSE / len(pages) - time.monotonic()))
        page("/v1/driver/route")
    time.sleep(max(0, started + seconds - time.monotonic()))
    return (node.cpu_seconds() - used) / (time.monotonic() - started)


def watch(lab: Lab) -> None:
    seconds = SECONDS // 3 if lab.quick else SECONDS
    with serving_apart(lab) as node:
        dawn = int(time.time()) - 6 * HOUR
        routes = day_behind_its_plan(node, random.Random(1), dawn)
        pages = [phone_for(node, routes[number % len(routes)]) for number in range(PAGES)]
        watch_alone = cores_with_pages(node, [], seconds)
        with_pages = cores_with_pages(node, pages, seconds)
        with ThreadPoolExecutor(1) as pool:
            looking = pool.submit(cores_with_pages, node, pages, seconds)
            taps = tap_in_turn(node, routes, dawn, seconds)
            looking.result()
        overdue = node.number("SELECT count(*) FROM events WHERE kind = 'stop.overdue'")
    rows = [
        ["Routes; overdue stops announced", f"{len(routes)}; {overdue}"],
        ["Cores for the watch", f"{watch_alone:.3f}"],
        [f"Cores for the watch and {PAGES} pages", f"{with_pages:.3f}"],
        [f"Taps beside both ({len(taps)})", spread(taps)],
    ]
    print_table(["Measure", "Result"], rows)


def quote_times(call: Caller, dice: random.Random, now: int) -> str:
    milliseconds, refused = [], 0
    for _ in range(QUOTES):
        order = town.order(dice, "asked", now + 2 * HOUR, now + 10 * HOUR)
        refused += not call("/v1/quotes", {"task": order, "now": now})["options"]
        milliseconds.append(call.milliseconds)
    return f"{spread(milliseconds)}, {refused} refused"


def extra_cost_of_haste(call: Caller, dice: random.Random, now: int) -> str:
    """A second window that nobody can meet makes a quote look at all routes."""
    pairs = []
    for _ in range(COMPARISONS):
        order = town.order(dice, "asked", now + 2 * HOUR, now + 10 * HOUR)
        thorough = order | {"windows": [*order["windows"], {"earliest": 0, "latest": 1}]}
        pairs.append(
            [call("/v1/quotes", {"task": task, "now": now})["options"][0]["cost"] for task in (order, thorough)]
        )
    quick, best = (sum(costs) / COMPARISONS for costs in zip(*pairs, strict=True))
    return f"{sum(near > among_all + 1 for near, among_all in pairs)} of {COMPARISONS}; {quick:.0f} and {best:.0f} m"


def quotes(lab: Lab) -> None:
    rows = []
    for orders in (1000, 10_000):
        dice = random.Random(1)
        with serving_apart(lab) as node:
            call = node.connect()
            call("/v1/depots", town.DEPOT | {"settings": {"travel": town.TRAVEL}})
            drivers = range(orders * 9 // 100)
            call("/v1/vehicles", [town.driver(dice, n) | {"availability": [town.idle_time(dice, 0)]} for n in drivers])
            call("/v1/tasks", [town.order(dice, str(number), 8 * HOUR, 16 * HOUR) for number in range(orders)])
            while_open = quote_times(call, dice, 6 * HOUR)
            routes = dispatch(call, 6 * HOUR)
            dispatched = quote_times(call, dice, 6 * HOUR)
            rows.append([f"{orders:,}", while_open, len(routes), dispatched, extra_cost_of_haste(call, dice, 6 * HOUR)])
    dearer = "Dearer than among all routes; the two mean costs"
    print_table(["Stored tasks", "While they are open", "Routes", "Once they are dispatched", dearer], rows)
