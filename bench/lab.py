"""What all benchmarks share: running a solver, checking its plan, and printing a table."""

import importlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

Json = dict[str, Any]
Item = TypeVar("Item")
Result = TypeVar("Result")

TARGET = Path(__file__).parent.parent / "target"
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", TARGET)) / "release"
SPAREHAUL = RELEASE / "sparehaul"


@dataclass(frozen=True)
class Case:
    name: str
    problem: Json
    seconds: float
    best_known: float | None = None
    is_optimal: bool = False
    peers: Sequence[str] = ()
    # Whole deliveries under a fleet's rules and prices, which have a checker and a peer's runner of their own.
    is_fleet: bool = False


@dataclass(frozen=True)
class Outcome:
    """A valid plan, by the independent checker."""

    cost: float
    left_out: int


@dataclass(frozen=True)
class Lab:
    data: Path
    tools: Path
    quick: bool
    with_peers: bool
    seed_count: int | None
    jobs: int
    database: str | None
    peer_seed_count: int
    parts: Sequence[str]
    share: float

    def tool(self, name: str) -> ModuleType:
        if str(self.tools) not in sys.path:
            sys.path.append(str(self.tools))
        return importlib.import_module(name)

    def seeds(self, default: int = 1) -> range:
        return range(1, 1 + (self.seed_count or default))

    def peer_seeds(self) -> range:
        return range(1, 1 + self.peer_seed_count)

    def seconds(self, case: Case) -> float:
        return case.seconds / 5 if self.quick else case.seconds

    def each(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(work, items))

    def longest_first(
        self, work: Callable[[Item], Result], items: Sequence[Item], seconds: Callable[[Item], float]
    ) -> list[Result]:
        """As `each`, but no core is left with a long run at the end. Equally long runs start in the order given."""
        order = sorted(range(len(items)), key=lambda position: -seconds(items[position]))
        results = self.each(work, [items[position] for position in order])
        by_position = dict(zip(order, results, strict=True))
        return [by_position[position] for position in range(len(items))]

    def check(self, case: Case, plan: Json) -> tuple[float, int, list[str]]:
        """The cost, the number of tasks left out, and the broken rules."""
        checker = self.tool("check_fleets" if case.is_fleet else "check_plan")
        cost, left_out, faults = checker.check(case.problem, plan)
        return float(cost), left_out, faults

    def outcome(self, case: Case, plan: Json) -> Outcome:
        """Of a plan of ours, which must be valid."""
        cost, left_out, faults = self.check(case, plan)
        if faults:
            sys.exit(f"{case.name}: {faults[:3]}")
        if case.is_optimal and case.best_known and not left_out and cost < case.best_known - 0.05:
            sys.exit(f"{case.name}: {cost} is below the proven optimum")
        return Outcome(cost, left_out)

    def cost(self, case: Case, plan: Json) -> float:
        """Of a plan of ours, which must be valid and serve every task. Without prices, it is the distance."""
        outcome = self.outcome(case, plan)
        if outcome.left_out:
            sys.exit(f"{case.name}: {outcome.left_out} unassigned")
        return outcome.cost

    def ours(self, case: Case, without: str = "", **search: object) -> float:
        return self.cost(case, solve(case.problem, without, **search))

    def peer(self, case: Case, peer: str, seed: int) -> float | None:
        """None if the peer's plan is invalid or leaves tasks out."""
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(case.problem, file)
            file.flush()
            runner = [str(self.tools / "fleet_peer.py")] if case.is_fleet else [str(self.tools / "peers.py"), peer]
            command = [sys.executable, *runner, file.name, str(case.seconds), str(seed)]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            print(f"{case.name}: {peer} failed: {done.stderr.strip().splitlines()[-1:]}", file=sys.stderr)
            return None
        # A task that was cut for a peer may be called at twice.
        lenient = case.problem | {"rules": case.problem.get("rules", {}) | {"repeat_visits": True}}
        cost, left_out, faults = self.check(replace(case, problem=lenient), json.loads(done.stdout))
        return None if faults or left_out else cost


def solve(problem: Json, without: str = "", **search: object) -> Json:
    """The plan of `sparehaul solve`, which has passed its own checker. `without` names parts to switch off."""
    text, environment = json.dumps(problem | {"search": search}), os.environ | {"SPAREHAUL_WITHOUT": without}
    done = subprocess.run(
        [SPAREHAUL, "solve", "-"], input=text, stdout=subprocess.PIPE, text=True, env=environment, check=True
    )
    plan: Json = json.loads(done.stdout)
    return plan


def gap(cost: float, reference: float) -> float:
    """In per cent."""
    return round(100 * (cost / reference - 1), 6) + 0.0


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def cell(value: object) -> str:
        return "-" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)

    for row in [headings, ["---"] * len(headings), *rows]:
        print("| " + " | ".join(map(cell, row)) + " |")
    print(flush=True)
