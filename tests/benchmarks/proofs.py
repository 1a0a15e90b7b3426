"""Time, gap and memory of the solver `best`. Each family runs in a new process."""

import resource
import statistics
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import rrap_desktop as rrap
from tests.benchmarks.measuring import heading, row, seconds
from tests.support.problems import BEST_KNOWN, grid, like_the_paper, random_problem, stored

SMALL = "series", "series_parallel", "bridge", "overspeed"
TEN = [str(i) for i in range(10)]
TWO_BRIDGES = {"series": [{"bridge": TEN[:5]}, {"bridge": TEN[5:]}]}


def known(keep):
    rows = [each for each in BEST_KNOWN if keep(each)]
    return [(stored(r["problem"], r["strategy"], r["switch_model"]), float(r["unreliability"])) for r in rows]


def classic(each):
    return each["strategy"] in ("active", "standby") and each["switch_model"] == "bound"


def generated(structure, ids):
    return [
        (like_the_paper(structure, ids, seed, name), None)
        for seed in range(4)
        for name in ("active", "standby", "mixed")
    ]


def families():
    yield "The four classic problems, active and standby", known(lambda r: r["problem"] in SMALL and classic(r))
    yield "The same, other strategies and switches", known(lambda r: r["problem"] in SMALL and not classic(r))
    yield "Random, 4 to 6 subsystems, any models", [(random_problem(seed, 6, 10), None) for seed in range(5000, 5300)]
    for name in ("parts_14", "series_20", "series_50", "series_200"):
        yield name, known(lambda r, name=name: r["problem"] == name)
    yield "Two bridges in series", generated(TWO_BRIDGES, TEN)
    yield "3×3 grid network, 12 subsystems", generated(*grid(3, 3))
    yield "4×4 grid network, 24 subsystems", [(like_the_paper(*grid(4, 4)), None)]


def solve_all(problems):
    solutions = [rrap.solve(project, seed=1) for project, _ in problems]
    for solution, (_, best_known) in zip(solutions, problems, strict=True):
        assert best_known is None or solution.value <= best_known * (1 + 1e-6)
    return [(each.status, each.gap or 0, each.seconds) for each in solutions], resource.getrusage(
        resource.RUSAGE_SELF
    ).ru_maxrss


def main():
    heading("Problems", "Outcome", "Largest gap", "Median time", "Longest", "Peak memory")
    for title, problems in families():
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            results, kilobytes = pool.submit(solve_all, problems).result()
        statuses, gaps, times = zip(*results, strict=True)
        outcome = ", ".join(f"{count} {status}" for status, count in Counter(statuses).most_common())
        row(
            title,
            outcome,
            f"{max(gaps):.0e}",
            seconds(statistics.median(times)),
            seconds(max(times)),
            f"{kilobytes / 1024:.0f} MB",
        )
