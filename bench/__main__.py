"""Runs one benchmark, checks every plan, and prints a Markdown table."""

import argparse
from collections.abc import Callable
from pathlib import Path

from bench import ablation, load, paper, quality, replan, scale
from bench.lab import Lab
from bench.sets import SETS

STUDIES: dict[str, Callable[[Lab], None]] = {
    "ablation": ablation.run,
    "threads": scale.threads,
    "scale": scale.size,
    "replan": replan.run,
    "published": paper.published,
    "published-split": paper.split,
    "published-rivals": paper.rivals,
    "load": load.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with solomon/, homberger/, sdvrp/ and crowd/")
    parser.add_argument("set", nargs="+", choices=[*SETS, *STUDIES], help="instances to race the peers on, or a study")
    parser.add_argument(
        "--tools", type=Path, help="the folder with peers.py and check_plan.py (default: DATA/../tools)"
    )
    parser.add_argument("--quick", action="store_true", help="for tuning: a fifth of the time, and no peers")
    parser.add_argument("--no-peers", action="store_true", help="the full time, without the peers")
    parser.add_argument(
        "--seeds", type=int, help="runs of ours on each instance (default: 1; some studies have their own)"
    )
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one for each idle core")
    parser.add_argument("--database", help="for load: an empty PostgreSQL database (default: a new SQLite file)")
    args = parser.parse_args()
    tools = args.tools or args.data.resolve().parent / "tools"
    lab = Lab(args.data, tools, args.quick, not (args.quick or args.no_peers), args.seeds, args.jobs, args.database)
    for name in args.set:
        print(f"\n## {name}\n", flush=True)
        if name in SETS:
            quality.run(lab, SETS[name](lab))
        else:
            STUDIES[name](lab)


main()
