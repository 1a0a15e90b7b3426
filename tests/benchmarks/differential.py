"""The differential test of the prover, on many problems.

python -m tests.benchmarks.differential 0 500 --save failures
"""

import argparse
import json
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from tests.benchmarks.measuring import heading, row, seconds
from tests.differential.check import check


def parse(arguments):
    parser = argparse.ArgumentParser(description="Hold the prover against enumeration on a range of seeds.")
    parser.add_argument("first", type=int, nargs="?", default=0)
    parser.add_argument("end", type=int, nargs="?", default=10_000, help="the seed after the last")
    parser.add_argument("--version", type=int, choices=[1, 2], default=2, help="draw only this format's models")
    parser.add_argument("--seconds", type=float, default=1, help="the time limit of each proof")
    parser.add_argument("--jobs", type=int, default=1, help="processes to use")
    parser.add_argument("--save", type=Path, help="the folder for failed and unproven projects")
    return parser.parse_args(arguments)


def save(verdict, folder):
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"seed_{verdict.seed}.rrap"
    path.write_text(json.dumps(verdict.project, indent=1), encoding="utf-8")
    return path


def run(options):
    """Gives the number of problems with a fault."""
    folder = options.save or Path(tempfile.gettempdir()) / "rrap-differential"
    seeds, counts, began = range(options.first, options.end), Counter(), time.perf_counter()
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        for verdict in pool.map(partial(check, version=options.version, seconds=options.seconds), seeds):
            if verdict.faults:
                counts["faulty"] += 1
                print(f"Seed {verdict.seed} FAILS: {save(verdict, folder)}", *verdict.faults, sep="\n  ", flush=True)
            elif not verdict.proven:
                counts["unproven"] += 1
                print(f"Seed {verdict.seed} has no proof, {verdict.statuses}: {save(verdict, folder)}", flush=True)
            else:
                counts[verdict.statuses["no design"]] += 1
    heading("Problems", "With a fault", "Proven optimal", "Proven infeasible", "Without a proof", "Time")
    outcomes = [counts[key] for key in ("faulty", "optimal", "infeasible", "unproven")]
    row(len(seeds), *outcomes, seconds(time.perf_counter() - began))
    return counts["faulty"]


def main():
    assert run(parse(["--jobs", "2"])) == 0


if __name__ == "__main__":
    sys.exit(1 if run(parse(sys.argv[1:])) else 0)
