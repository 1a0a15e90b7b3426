"""The genetic algorithm against the paper, evaluation, refusals and studies."""

import statistics
from contextlib import suppress

import numpy as np

import rrap_desktop as rrap
from rrap_desktop.reliability import system
from tests.benchmarks.measuring import heading, median_seconds, row, seconds
from tests.support.problems import blocks, curve, grid, nested, project_of, stored


def afresh(project):
    def work():
        system._compiled.cache_clear()
        with suppress(rrap.InputError):
            rrap.evaluate(project)

    return work


def main():
    heading("`paper-ga`, 30 seeds", "Best Q against the paper's best", "Median Q", "Median time")
    for name in ("series", "series_parallel", "bridge"):
        papers = rrap.evaluate(stored(name)).unreliability
        runs = [rrap.solve(stored(name), solver="paper-ga", seed=seed) for seed in range(30)]
        above = [run.value / papers - 1 for run in runs]
        row(
            name,
            f"{min(above):+.1%}",
            f"{statistics.median(above):+.1%}",
            seconds(statistics.median(r.seconds for r in runs)),
        )

    ids, bridge = [str(i) for i in range(1000)], stored("bridge")
    thousand = project_of(
        nested(ids), list(map(curve, ids)), design={key: {"n": 3, "failure_rate": 2e-4} for key in ids}
    )
    small, huge = (blocks(structure, dict.fromkeys(names, 0.1)) for structure, names in (grid(5, 5), grid(20, 20)))
    heading("Task", "Time")
    row("Compile and evaluate a 5×5 grid network (40 two-way links)", seconds(median_seconds(afresh(small))))
    row("Compile and evaluate 1,000 nested subsystems", seconds(median_seconds(afresh(thousand))))
    row("Refuse a 20×20 grid network as too complex", seconds(median_seconds(afresh(huge), 1)))
    row("Compare strategies on the bridge", seconds(median_seconds(lambda: rrap.compare_strategies(bridge))))
    costs = np.linspace(80, 260, 20)
    row(
        "20-point trade-off curve on the bridge", seconds(median_seconds(lambda: rrap.trade_off(bridge, "cost", costs)))
    )
