"""The service under load on loopback. Every loop is bounded."""

import json
import time
from concurrent.futures import ThreadPoolExecutor

from bench import sets
from bench.lab import Case, Json, Lab, print_table
from bench.service import WORKERS, Node, serving_apart, spread

CLIENTS = 8
RATE = 200
JOBS = 10_000


def paced(node: Node, count: int, rate: float, path: str, body: bytes | None = None) -> tuple[list[float], list[Json]]:
    """Milliseconds and answers. Time counts from when a request was due, so that a backlog cannot hide."""
    started = time.monotonic() + 0.05

    def client(first: int) -> list[tuple[float, Json]]:
        call, results = node.connect(), []
        for number in range(first, count, CLIENTS):
            due = started + number / rate
            time.sleep(max(0, due - time.monotonic()))
            answer = call(path, body)
            results.append((1000 * (time.monotonic() - due), answer))
        return results

    with ThreadPoolExecutor(CLIENTS) as pool:
        results = [result for share in pool.map(client, range(CLIENTS)) for result in share]
    return [delay for delay, _ in results], [answer for _, answer in results]


def encoded(case: Case, **search: object) -> bytes:
    return json.dumps(case.problem | {"search": search}).encode()


def solve_overhead(lab: Lab, node: Node, case: Case) -> list[float]:
    call, added = node.connect(), []
    for _ in range(100):
        started = time.monotonic()
        plan = call("/v1/solve", encoded(case, time_limit=0.02))
        added.append(1000 * (time.monotonic() - started - plan["search"]["seconds"]))
        lab.cost(case, plan)
    return added


def check_all(lab: Lab, node: Node, case: Case, jobs: list[Json]) -> None:
    call = node.connect()
    for job in jobs:
        lab.cost(case, call(f"/v1/jobs/{job['id']}/plan?wait=100"))


def run(lab: Lab) -> None:
    case, jobs = sets.crowd(lab, "paper")[0], JOBS // (5 if lab.quick else 1)
    with serving_apart(lab) as node:
        rows = [["`/v1/solve` on an idle service, beyond its search time", spread(solve_overhead(lab, node, case))]]
        blockers = [node.connect()("/v1/jobs", encoded(case, time_limit=120))["id"] for _ in range(WORKERS)]
        reads, _ = paced(node, 10 * RATE, 2 * RATE, f"/v1/jobs/{blockers[0]}")
        rows.append([f"Status reads, {2 * RATE} a second, all workers busy", spread(reads)])
        submissions, queued = paced(node, jobs // 5, RATE, "/v1/jobs", encoded(case, iterations=100))
        rows.append([f"Submissions of 25 tasks, {RATE} a second, all workers busy", spread(submissions)])

        started = time.monotonic()
        for blocker in blockers:
            node.connect()(f"/v1/jobs/{blocker}/cancel", b"")
        node.connect()(f"/v1/jobs/{max(job['id'] for job in queued)}?wait=100")
        rows.append(
            [
                "Draining that queue, 100 iterations a job",
                f"{len(queued) / (time.monotonic() - started):.0f} jobs a second",
            ]
        )
        memory = [node.memory()]
        delays: list[float] = []
        for _ in range(4):
            submissions, more = paced(node, jobs // 5, RATE, "/v1/jobs", encoded(case, iterations=100))
            delays, queued = delays + submissions, queued + more
            memory.append(node.memory())
        rows.append([f"Submissions, {RATE} a second, while the workers finish them", spread(delays)])
        rows.append(
            [f"Resident MiB after each {jobs // 5:,} of {jobs:,} jobs", ", ".join(f"{value:.0f}" for value in memory)]
        )
        check_all(lab, node, case, queued)
    print_table(["Measure", "Result"], rows)
