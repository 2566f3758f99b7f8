"""What a tenant feels of a busy neighbour, and of a thousand idle ones."""

import json
import random
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from math import inf
from statistics import median, quantiles
from typing import Any

from bench import town
from bench.lab import Json, Lab, print_table
from bench.operation import BURST_SECONDS, checked_plan, drive_during, selection
from bench.road import Road
from bench.service import WORKERS, Caller, Node, serving_apart, spread
from bench.town import HOUR

DAWN = 6 * HOUR
QUEUED_JOBS = 1000
# Beyond those, for the workers to take meanwhile.
SPARE_JOBS = 200
LARGE_DAY = 10_000
DISPATCHES = 5
# Its stops must outlast the uploads and dispatches.
SMALL_DAY = 2000
IDLE_TENANTS = 1000
BATCHES = 20
TURNS_A_BATCH = 10

Rows = list[list[str]]


def new_tenant(node: Node, name: str) -> str:
    """Returns its key."""
    operator = node.connect()
    operator("/v1/tenants", {"id": name})
    key: str = operator(f"/v1/tenants/{name}/keys", {"name": "bench", "scopes": ["dispatch"]})["key"]
    return key


def orders(dice: random.Random, prefix: str, count: int) -> list[Json]:
    return [town.order(dice, f"{prefix}-{number}", 8 * HOUR, 16 * HOUR) for number in range(count)]


def store_day(call: Caller, dice: random.Random, depot: str, size: int) -> None:
    """With drivers who serve no other depot."""
    call("/v1/depots", town.DEPOT | {"id": depot, "settings": {"travel": town.TRAVEL}})
    fleet = [
        town.driver(dice, n) | {"id": f"{depot}-{n}", "depots": [depot], "availability": [town.idle_time(dice, 0)]}
        for n in range(max(1, size * 9 // 100))
    ]
    call("/v1/vehicles", fleet)
    call(f"/v1/tasks?depot={depot}", orders(dice, depot, size))


def planned_day(call: Caller, dice: random.Random, depot: str, size: int) -> str:
    """Returns the path of its job."""
    store_day(call, dice, depot, size)
    request = selection(DAWN, iterations=0)
    request["select"]["depot"] = depot
    job: str = "/v1/jobs/" + call("/v1/jobs", request)["id"]
    checked_plan(call, job)
    return job


def day_on_the_road(call: Caller, depot: str, size: int) -> Road:
    dice = random.Random(1)
    road = Road(call, dice)
    routes = call(f"{planned_day(call, dice, depot, size)}/dispatch", {})["routes"]
    road.routes = {route["id"]: route for route in routes}
    return road


def small_problem(dice: random.Random, **search: object) -> Json:
    fleet = [town.driver(dice, n) | {"availability": [town.idle_time(dice, 0)]} for n in range(4)]
    tasks = orders(dice, "order", 25)
    return {"depot": town.DEPOT, "tasks": tasks, "vehicles": fleet, "travel": town.TRAVEL, "search": search}


def jobs_with_status(call: Caller, status: str) -> Iterator[Json]:
    cursor = ""
    while cursor is not None:
        page = call(f"/v1/jobs?status={status}&limit=1000&cursor={cursor}")
        yield from page["items"]
        cursor = page["next"]


def moment(job: Json, field: str) -> float:
    return datetime.fromisoformat(job[field]).timestamp()


def submit_in_turn(call: Caller, meanwhile: Future[Any]) -> list[Json]:
    """One job after another, each with a pause before it, so that it finds the workers busy. Returns them ended."""
    dice, jobs = random.Random(1), []
    while not meanwhile.done():
        time.sleep(dice.uniform(0.1, 0.5))
        job = call("/v1/jobs", small_problem(dice, iterations=100))["id"]
        jobs.append(call(f"/v1/jobs/{job}?wait=100"))
    return jobs


def completions_during(call: Caller, path: str, body: bytes, roads: list[Road]) -> list[list[float]]:
    """The milliseconds on each road. Parsing the large answer would hold up this process's other threads."""
    for road in roads:
        road.milliseconds = []
    with ThreadPoolExecutor(1 + len(roads)) as pool:
        request = pool.submit(call.exchange, path, body)
        list(pool.map(lambda road: drive_during(road, request, BURST_SECONDS), roads))
    status, answer = request.result()
    if status != 201:
        sys.exit(f"{path}: {answer[:500]!r}")
    if not all(road.routes for road in roads):
        sys.exit("The drivers ran out of stops")
    return [road.milliseconds for road in roads]


def upload_and_dispatch(call: Caller, uploads: list[bytes], jobs: list[str], roads: dict[str, Road]) -> Rows:
    in_uploads, in_dispatches = (defaultdict[str, list[float]](list) for _ in range(2))
    dispatches = []
    for upload, job in zip(uploads, jobs, strict=True):
        for found, path, body in ((in_uploads, "/v1/tasks", upload), (in_dispatches, f"{job}/dispatch", b"")):
            for whose, times in zip(roads, completions_during(call, path, body, list(roads.values())), strict=True):
                found[whose] += times
        dispatches.append(call.milliseconds)
    rows = [[f"The busy tenant's dispatches ({len(jobs)})", f"median {median(dispatches):,.0f} ms"]]
    for whose in roads:
        for label, times in (
            (f"Completions {whose}", in_uploads[whose] + in_dispatches[whose]),
            ("Of those, during a dispatch", in_dispatches[whose]),
        ):
            rows.append([f"{label} ({len(times):,})", f"{spread(times)}, slowest {max(times):.1f} ms"])
    return rows


def fairness(own_jobs: list[Json], busy_jobs: list[Json]) -> Rows:
    starts = [moment(job, "started_at") for job in busy_jobs]
    waits = [(moment(job, "created_at"), moment(job, "started_at")) for job in own_jobs]
    overtaken = [sum(created < start < started for start in starts) for created, started in waits]
    seconds = [started - created for created, started in waits]
    return [
        [
            f"The other tenant's jobs ({len(own_jobs)}) wait for one of {WORKERS} workers",
            f"median {median(seconds):.2f} s, longest {max(seconds):.2f} s",
        ],
        [
            "The busy tenant's jobs that start meanwhile: in all; most in one wait",
            f"{sum(overtaken)}; {max(overtaken)}",
        ],
    ]


def beside_a_busy_tenant(lab: Lab) -> Rows:
    large, small = (size // 5 if lab.quick else size for size in (LARGE_DAY, SMALL_DAY))
    rounds = range(2 if lab.quick else DISPATCHES)
    dice = random.Random(1)
    with serving_apart(lab) as node:
        busy_key, other_key = new_tenant(node, "busy"), new_tenant(node, "other")
        busy, other = node.connect(busy_key), node.connect(other_key)
        roads = {
            "of the other tenant": day_on_the_road(node.connect(other_key), "main", small),
            "at another depot of the busy tenant": day_on_the_road(node.connect(busy_key), "side", small),
        }
        # These are planned first, since they would otherwise wait behind their tenant's queue.
        large_days = [planned_day(busy, dice, f"large{number}", large) for number in rounds]
        busy("/v1/depots", town.DEPOT)
        uploads = [json.dumps(orders(dice, f"upload{number}", large)).encode() for number in rounds]
        # Of uneven lengths, so that the workers do not come free together.
        queue = {
            busy("/v1/jobs", small_problem(dice, time_limit=dice.uniform(1, 2)))["id"]
            for _ in range(QUEUED_JOBS + SPARE_JOBS)
        }
        with ThreadPoolExecutor(1) as pool:
            work = pool.submit(upload_and_dispatch, busy, uploads, large_days, roads)
            own_jobs = submit_in_turn(other, work)
        rows = work.result()
        still_queued = len(list(jobs_with_status(busy, "queued")))
        # In this order, a job that ends between the two lists is in both.
        begun = {job["id"]: job for status in ("running", "succeeded") for job in jobs_with_status(busy, status)}
        for call, jobs in ((other, [job["id"] for job in own_jobs]), (busy, queue & begun.keys())):
            for job in jobs:
                checked_plan(call, f"/v1/jobs/{job}")
    size = ["Tasks in each upload and dispatch; jobs still queued at the end", f"{large:,}; {still_queued:,}"]
    return [size, *rows, *fairness(own_jobs, list(begun.values()))]


class Regular:
    """A tenant with a day under way. Any two make the same requests."""

    def __init__(self, node: Node, turns: int) -> None:
        self.call = node.connect(new_tenant(node, "regular"))
        self.road = day_on_the_road(self.call, "main", 2 * turns)
        self.dice = random.Random(1)

    def requests(self, turn: int) -> Iterator[tuple[str, float]]:
        """Makes each only when it is asked for, and gives its name and milliseconds."""
        order = town.order(self.dice, f"late-{turn}", 14 * HOUR, 16 * HOUR)
        for name, path, body in (
            ("Quote", "/v1/quotes", {"task": order}),
            ("Store a task", "/v1/tasks", order),
            ("Read a task", "/v1/tasks/main-0", None),
            ("List tasks", "/v1/tasks?limit=20", None),
            ("Cancel a task", f"/v1/tasks/{order['id']}/cancel", {}),
            ("List routes", "/v1/routes?limit=5", None),
            ("Read events", "/v1/events?limit=20", None),
        ):
            self.call(path, body)
            yield name, self.call.milliseconds
        self.road.complete_next(inf)
        yield "Complete a stop", self.road.milliseconds[turn]
        job = self.call("/v1/jobs", small_problem(self.dice, iterations=0))["id"]
        submission = self.call.milliseconds
        checked_plan(self.call, f"/v1/jobs/{job}")
        yield "Submit a job", submission


def add_idle_tenant(node: Node, number: int) -> None:
    store_day(node.connect(new_tenant(node, f"idle-{number}")), random.Random(number), "main", 5)


def comparison(name: str, alone: list[float], among_many: list[float]) -> list[object]:
    """Each batch gives one ratio, of the two sums."""
    size = len(alone) // BATCHES
    ratios = [sum(among_many[at : at + size]) / sum(alone[at : at + size]) for at in range(0, len(alone), size)]
    deciles = quantiles(ratios, n=10, method="inclusive")
    return [name, len(alone), median(alone), median(among_many), median(ratios), f"{deciles[0]:.2f}-{deciles[-1]:.2f}"]


def among_idle_tenants(lab: Lab) -> None:
    idle = IDLE_TENANTS // 5 if lab.quick else IDLE_TENANTS
    turns = BATCHES * (TURNS_A_BATCH // 5 if lab.quick else TURNS_A_BATCH)
    with serving_apart(lab) as empty, serving_apart(lab) as crowded:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda number: add_idle_tenant(crowded, number), range(idle)))
        regulars = [Regular(empty, turns), Regular(crowded, turns)]
        by_name: list[dict[str, list[float]]] = [defaultdict(list), defaultdict(list)]
        used = [-node.cpu_seconds() for node in (empty, crowded)]
        for turn in range(turns):
            # The nodes take turns request by request, and in going first.
            sides = (0, 1) if turn % 2 else (1, 0)
            for pair in zip(*(regulars[side].requests(turn) for side in sides), strict=True):
                for side, (name, milliseconds) in zip(sides, pair, strict=True):
                    by_name[side][name].append(milliseconds)
        used = [before + node.cpu_seconds() for before, node in zip(used, (empty, crowded), strict=True)]
    alone, among_many = by_name
    rows = [comparison(name, alone[name], among_many[name]) for name in alone]
    in_all = ([sum(turn) for turn in zip(*side.values(), strict=True)] for side in by_name)
    rows.append(comparison("One of each", *in_all))
    # Work in the background would slow both nodes alike, so that only this shows it.
    rows.append(["The node's CPU seconds", None, *used, used[1] / used[0], None])
    medians = ["Median ms, alone", f"Among {idle:,} idle tenants"]
    print_table(["Request", "Count", *medians, f"Ratio, median of {BATCHES} batches", "p10-p90"], rows)


def run(lab: Lab) -> None:
    print_table(["Measure", "Result"], beside_a_busy_tenant(lab))
    among_idle_tenants(lab)
