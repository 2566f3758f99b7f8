"""The service under load on loopback. Every loop is bounded, and the server is ours to start and stop."""

import http.client
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import quantiles
from typing import Any

from bench import sets
from bench.lab import SPAREHAUL, Case, Json, Lab, print_table

WORKERS = 2
CLIENTS = 8
RATE = 200
JOBS = 10_000


class Node:
    def __init__(self, address: str, pid: int) -> None:
        self.address, self.pid = address, pid

    def connect(self) -> Callable[..., Any]:
        """A caller on one connection of its own."""
        connection = http.client.HTTPConnection(self.address, timeout=120)

        def call(path: str, body: bytes | None = None) -> Any:
            connection.request("GET" if body is None else "POST", path, body)
            response = connection.getresponse()
            answer = json.load(response)
            if response.status >= 300:
                sys.exit(f"{path}: {answer}")
            return answer

        return call

    def memory(self) -> float:
        """Resident MiB."""
        return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) / 256


@contextmanager
def serving(lab: Lab) -> Iterator[Node]:
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("w") as log:
        flags = [
            "--listen",
            "127.0.0.1:0",
            "--workers",
            str(WORKERS),
            "--database",
            lab.database or f"sqlite://{folder}/load.db",
        ]
        with subprocess.Popen([str(SPAREHAUL), "serve", *flags], stderr=log) as process:
            try:
                time.sleep(1.5)
                yield Node(json.loads(Path(log.name).read_text().splitlines()[0])["address"], process.pid)
            finally:
                process.terminate()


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


def spread(milliseconds: list[float]) -> str:
    cuts = quantiles(milliseconds, n=100, method="inclusive")
    return f"median {cuts[49]:.1f} ms, p99 {cuts[98]:.1f} ms"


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
    with serving(lab) as node:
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
