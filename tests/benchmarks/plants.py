"""The solver `best` on whole plants, to a gap of 1e-4. Each problem runs in a new process."""

import json
import math
import statistics
import time

import rrap_desktop as rrap
from rrap_desktop.solvers.search import Search
from tests.benchmarks.measuring import heading, in_new_process, outside_problems, row, seconds
from tests.support import plants

DRAWS = 3


def course(project):
    """(Q after 5 s, seconds to a gap of 1e-2, seconds in all, final gap)"""
    search = Search(project.replace(design={}, solver={"seed": 1, "gap": 1e-4}))
    began, early_q, to_one_percent = time.process_time(), math.inf, math.inf
    for progress in search:
        now = time.process_time() - began
        if progress.value is not None and now <= 5:
            early_q = progress.value
        if progress.value is not None and (progress.bound or 0) >= 0.99 * progress.value:
            to_one_percent = min(to_one_percent, now)
    solution = search.solution()
    return early_q, to_one_percent, time.process_time() - began, solution.gap


def with_twins(problems):
    trains = {name: each for name, each in problems.items() if name.rpartition("_")[0] in plants.TRAINS}
    return problems | {f"{name}, as twins": plants.as_twins(each) for name, each in trains.items()}


def outcome(took, gap):
    return seconds(took) if gap <= 1e-4 else f"gap {gap:.0e} at {seconds(took)}"


def given(folder):
    best_known = json.loads((folder / "best_known.json").read_text(encoding="utf-8"))
    heading("Problem", "Q after 5 s, against the best known", "Gap 1e-2", "Gap 1e-4", "Peak memory")
    for name, project in with_twins({name: rrap.load(folder / f"{name}.rrap") for name in best_known}).items():
        (early_q, to_one_percent, took, gap), memory = in_new_process(course, project)
        against = f"{early_q / best_known[name]['unreliability'] - 1:+.2%}" if name in best_known else "–"
        row(name, against, seconds(to_one_percent), outcome(took, gap), memory)


def drawn():
    draws = [with_twins(plants.drawn(seed)) for seed in range(DRAWS)]
    heading(f"{DRAWS} draws of", "Gap 1e-2, longest", "Gap 1e-4, median", "Gap 1e-4, worst")
    for name in draws[0]:
        _, to_one_percent, took, gaps = zip(*(course(each[name]) for each in draws), strict=True)
        row(name, seconds(max(to_one_percent)), seconds(statistics.median(took)), outcome(max(took), max(gaps)))


def main():
    if folder := outside_problems("large"):
        given(folder)
    drawn()
