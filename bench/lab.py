"""What all benchmarks share: running a solver, checking its plan, and printing a table."""

import importlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

Json = dict[str, Any]
Item = TypeVar("Item")
Result = TypeVar("Result")

RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parent.parent / "target")) / "release"
SPAREHAUL = RELEASE / "sparehaul"


@dataclass(frozen=True)
class Case:
    name: str
    problem: Json
    seconds: float
    best_known: float | None = None
    is_optimal: bool = False
    peers: Sequence[str] = ()


@dataclass(frozen=True)
class Lab:
    data: Path
    tools: Path
    quick: bool
    with_peers: bool
    seed_count: int | None
    jobs: int
    database: str | None

    def tool(self, name: str) -> ModuleType:
        if str(self.tools) not in sys.path:
            sys.path.append(str(self.tools))
        return importlib.import_module(name)

    def seeds(self, default: int = 1) -> range:
        return range(1, 1 + (self.seed_count or default))

    def seconds(self, case: Case) -> float:
        return case.seconds / 5 if self.quick else case.seconds

    def each(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(work, items))

    def distance(self, case: Case, plan: Json) -> float:
        """The distance of a plan of ours, by the independent checker. It must be valid and serve every task."""
        distance, unassigned, faults = self.tool("check_plan").check(case.problem, plan)
        if faults or unassigned:
            sys.exit(f"{case.name}: {unassigned} unassigned; {faults[:3]}")
        if case.is_optimal and case.best_known and distance < case.best_known - 0.05:
            sys.exit(f"{case.name}: {distance} is below the proven optimum")
        return float(distance)

    def ours(self, case: Case, without: str = "", **search: object) -> float:
        return self.distance(case, solve(case.problem, without, **search))

    def peer(self, case: Case, peer: str) -> float | None:
        """None if the peer's plan is invalid or leaves tasks out."""
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(case.problem, file)
            file.flush()
            command = [sys.executable, str(self.tools / "peers.py"), peer, file.name, str(case.seconds)]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            print(f"{case.name}: {peer} failed: {done.stderr.strip().splitlines()[-1:]}", file=sys.stderr)
            return None
        # A task that was cut for a peer may be called at twice.
        lenient = case.problem | {"rules": case.problem.get("rules", {}) | {"repeat_visits": True}}
        distance, _, faults = self.tool("check_plan").check(lenient, json.loads(done.stdout))
        return None if faults else float(distance)


def solve(problem: Json, without: str = "", **search: object) -> Json:
    """The plan of `sparehaul solve`, which has passed its own checker. `without` names parts to switch off."""
    text, environment = json.dumps(problem | {"search": search}), os.environ | {"SPAREHAUL_WITHOUT": without}
    done = subprocess.run(
        [SPAREHAUL, "solve", "-"], input=text, stdout=subprocess.PIPE, text=True, env=environment, check=True
    )
    plan: Json = json.loads(done.stdout)
    return plan


def gap(distance: float, reference: float) -> float:
    """In per cent."""
    return round(100 * (distance / reference - 1), 6) + 0.0


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def cell(value: object) -> str:
        return "-" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)

    for row in [headings, ["---"] * len(headings), *rows]:
        print("| " + " | ".join(map(cell, row)) + " |")
    print(flush=True)
