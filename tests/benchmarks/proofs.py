"""Time, gap and memory of the solver `best` on families of problems. Each family runs in a new process."""

import json
import statistics
from collections import Counter
from functools import partial

import rrap_desktop as rrap
from tests.benchmarks.measuring import heading, in_new_process, outside_problems, processor_timed, row, seconds
from tests.support.problems import BEST_KNOWN, grid, like_the_paper, parts_14_mixed, random_problem, stored

SMALL = "series", "series_parallel", "bridge", "overspeed"
TEN = [str(i) for i in range(10)]
TWO_BRIDGES = {"series": [{"bridge": TEN[:5]}, {"bridge": TEN[5:]}]}
MIXED_Q = {191: 1.31889841e-2, 190: 1.35839257e-2, 159: 4.54351861e-2}
ERLANG_Q = {"standby": 1.36568274e-2, "choice": 1.24802025e-2, "mixed": 7.66211743e-3}


def known(keep):
    rows = [each for each in BEST_KNOWN if keep(each)]
    return [(stored(r["problem"], r["strategy"], r["switch_model"]), float(r["unreliability"])) for r in rows]


def classic(each):
    return each["strategy"] in ("active", "standby") and each["switch_model"] == "bound"


def generated(structure, ids):
    strategies = ("active", "standby", "mixed")
    return [(like_the_paper(structure, ids, seed, name), None) for seed in range(4) for name in strategies]


def published(path):
    for line in path.read_text(encoding="utf-8").splitlines():
        instance = json.loads(line)
        data = {key: value for key, value in instance["project"].items() if key not in ("format", "version")}
        yield rrap.Project.from_dict(data), instance["unreliability"]


def families():
    yield "The four classic problems, active and standby", known(lambda r: r["problem"] in SMALL and classic(r))
    yield "The same, other strategies and switches", known(lambda r: r["problem"] in SMALL and not classic(r))
    yield "Random, 4 to 6 subsystems", [(random_problem(seed, 6, 10), None) for seed in range(5000, 5300)]
    for name in ("parts_14", "series_20", "series_50", "series_200"):
        yield name, known(lambda r, name=name: r["problem"] == name)
    yield "parts_14 mixed, weight 159 to 191", [(parts_14_mixed(each), MIXED_Q.get(each)) for each in range(159, 192)]
    yield "erlang_14: standby, choice, mixed", [(stored("erlang_14", name), q) for name, q in ERLANG_Q.items()]
    yield "The data centre and the spacecraft", [(stored(name), None) for name in ("data_centre", "spacecraft")]
    if path := outside_problems("feng_2025.jsonl"):
        yield "Feng, Chen, Che and Chu", list(published(path))
    yield "Two bridges in series", generated(TWO_BRIDGES, TEN)
    yield "3×3 grid network, 12 subsystems", generated(*grid(3, 3))
    yield "4×4 grid network, 24 subsystems", [(like_the_paper(*grid(4, 4)), None)]


def solve_all(problems):
    runs = [processor_timed(partial(rrap.solve, project.replace(design={}), seed=1)) for project, _ in problems]
    for (_, solution), (_, best_known) in zip(runs, problems, strict=True):
        assert best_known is None or solution.value <= best_known * (1 + 1e-6)
    return [(each.status, each.gap or 0, took) for took, each in runs]


def main():
    heading("Problems", "Outcome", "Largest gap", "Median time", "Longest", "Peak memory")
    for title, problems in families():
        results, memory = in_new_process(solve_all, problems)
        statuses, gaps, times = zip(*results, strict=True)
        outcome = ", ".join(f"{count} {status}" for status, count in Counter(statuses).most_common())
        row(title, outcome, f"{max(gaps):.0e}", seconds(statistics.median(times)), seconds(max(times)), memory)
