"""The paper's experiments with `preset: paper`, each the best of 20 runs."""

import json
import subprocess
from statistics import mean

from bench import sets
from bench.lab import RELEASE, Case, Lab, gap, print_table

RUNS = 20
PLAIN_ANNEALING = "tabu,penalties,repair,change_vehicle"


def distances(lab: Lab, case: Case, without: str = "") -> list[float]:
    return lab.each(lambda seed: lab.ours(case, without, preset="paper", seed=seed), lab.seeds(RUNS))


def published(lab: Lab) -> None:
    """C101 to C109 at three sizes, unsplit as the published values are."""
    rows = []
    for size in (25, 50, 100):
        cases = [case for case in sets.published(lab, "solomon", 0, "", size) if case.name.startswith("C1")]
        runs = [[gap(distance, case.best_known or 0) for distance in distances(lab, case)] for case in cases]
        rows.append([size, *(min(gaps) for gaps in runs), mean(mean(gaps) for gaps in runs)])
    print_table(["Customers", *(f"C10{number}" for number in range(1, 10)), "Mean of all runs"], rows)


def split(lab: Lab) -> None:
    """Capacity 100, split. The best that we know is the least of these runs and of three with the default preset."""
    rows = []
    for size in (25, 50):
        for case in sets.solomon_split(lab, ("C101", "C201", "R101", "R201", "RC101", "RC201"), (100,), size):
            runs = distances(lab, case)
            best = min(*runs, *(lab.ours(case, iterations=2000 * size, seed=seed) for seed in range(3)))
            rows.append([case.name, best, min(runs), gap(min(runs), best), gap(mean(runs), best)])
    print_table(["Instance", "Best that we know", "`paper`", "Gap %", "Mean run, gap %"], rows)


def swarm(lab: Lab, case: Case, seed: int) -> float:
    command = [str(RELEASE / "examples/swarm"), str(seed)]
    done = subprocess.run(command, input=json.dumps(case.problem), stdout=subprocess.PIPE, text=True, check=True)
    return lab.cost(case, json.loads(done.stdout))


def rivals(lab: Lab) -> None:
    """TSA beside plain annealing and a particle swarm."""

    def compare(case: Case) -> list[float]:
        best = min(distances(lab, case))
        others = (distances(lab, case, PLAIN_ANNEALING), lab.each(lambda seed: swarm(lab, case, seed), lab.seeds(RUNS)))
        return [best, gap(best, case.best_known or 0), *(gap(min(runs), best) for runs in others)]

    cases = sets.crowd(lab, "paper")
    results = [compare(case) for case in cases]
    means = [mean(column) for column in zip(*results, strict=True)]
    rows: list[list[object]] = [[case.name, *result] for case, result in zip(cases, results, strict=True)]
    print_table(
        ["Instance", "TSA", "Against best known, %", "Plain annealing against TSA, %", "Swarm against TSA, %"],
        [*rows, ["mean", None, *means[1:]]],
    )
