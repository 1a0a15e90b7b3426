"""Other tools on the four classic problems. They get the paper's formulas in plain numpy, not our evaluator."""

import itertools
import math
import statistics
import warnings
from functools import partial

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from repyability import NonRepairableRBD
from scipy.optimize import NonlinearConstraint, differential_evolution
from scipy.special import gammainc
from surpyval import FixedEventProbability

import rrap_desktop as rrap
from tests.benchmarks.measuring import heading, processor_timed, row, seconds
from tests.support.problems import stored

SEEDS, FEW_SEEDS = range(7), range(1)
PATHS = {
    "series": ["12345"],
    "series_parallel": ["12", "35", "45"],
    "bridge": ["12", "34", "154", "352"],
    "overspeed": ["1234"],
}


class Formulas:
    """A design is a column of n, then r."""

    def __init__(self, name, strategy):
        self.name, self.strategy, project = name, strategy, stored(name)
        self.size = len(project.subsystems)
        self.alpha, self.beta, self.w, self.wv2 = np.array(
            [[e.alpha, e.beta, e.w, e.wv2] for e in project.subsystems]
        ).T[:, :, None]
        self.limits = np.array([limit for _, limit in project.limits])
        self.bounds = [(1, 10)] * self.size + [(0.5, 0.999999)] * self.size

    def split(self, x):
        x = x.reshape(2 * self.size, -1)
        return np.rint(x[: self.size]), x[self.size :]

    def unreliability(self, x):
        n, r = self.split(x)
        q = (1 - r) ** n if self.strategy == "active" else 0.01 * (1 - r) + 0.99 * gammainc(n, -np.log(r))
        if len(PATHS[self.name]) == 1:
            return -np.expm1(np.log1p(-q).sum(axis=0))

        def either(a, b):
            return a + b - a * b

        a, b, c, d, e = q
        if self.name == "series_parallel":
            return either(a, b) * either(c * d, e)
        return e * either(a, b) * either(c, d) + (1 - e) * either(a * c, b * d)

    def use(self, x):
        n, r = self.split(x)
        growth = np.exp(n / 4)
        return np.array(
            [self.wv2 * n**2, self.alpha * (-1000 / np.log(r)) ** self.beta * (n + growth), self.w * n * growth]
        ).sum(axis=1)

    def judged(self, x):
        return (
            self.unreliability(x)[0]
            if x is not None and (self.use(x)[:, 0] <= self.limits * (1 + 1e-9)).all()
            else math.inf
        )


def scipy_de(f, seed):
    found = differential_evolution(
        f.unreliability,
        f.bounds,
        constraints=NonlinearConstraint(lambda x: f.use(x).reshape(3, *x.shape[1:]), -np.inf, f.limits),
        integrality=[True] * f.size + [False] * f.size,
        vectorized=True,
        updating="deferred",
        tol=1e-8,
        polish=False,
        seed=seed,
    )
    return f.judged(found.x)


def pymoo_ga(f, seed):
    class Rrap(Problem):
        def _evaluate(self, x, out):
            out["F"], out["G"] = f.unreliability(x.T), f.use(x.T).T - f.limits

    low, high = np.array(f.bounds).T
    problem = Rrap(n_var=len(low), n_obj=1, n_ieq_constr=3, xl=low, xu=high)
    return f.judged(minimize(problem, GA(pop_size=100), ("n_gen", 300), seed=seed).X)


def repyability(f):
    edges = {pair for path in PATHS[f.name] for pair in itertools.pairwise(["s", *path, "t"])}
    nodes = {name: FixedEventProbability.from_params(0.1) for name in "12345"[: f.size]}
    if f.name == "bridge":  # its links run one way, so the middle block stands twice
        edges = (edges - {("3", "5"), ("5", "2")}) | {("3", "5 again"), ("5 again", "2")}
        nodes["5 again"] = "5"

    def uses(alpha, beta, w, wv2):
        return lambda r, n: {
            "volume": wv2 * n**2,
            "cost": alpha * (-1000 / math.log(r)) ** beta * (n + math.exp(n / 4)),
            "weight": w * n * math.exp(n / 4),
        }

    data = np.hstack([f.alpha, f.beta, f.w, f.wv2]).tolist()
    found = NonRepairableRBD(sorted(edges), nodes).allocate_reliability_redundancy(
        {str(i): uses(*each) for i, each in enumerate(data, 1)},
        budget=dict(zip(("volume", "cost", "weight"), f.limits.tolist(), strict=True)),
        bounds=(0.5, 0.999999),
        max_units=10,
    )
    return 1 - found.reliability


def main():
    warnings.simplefilter("ignore")
    heading("Problem", "`best`", "`paper-ga`", "scipy DE", "pymoo GA", "RePyability", "DE / `best`")
    for name, strategy in itertools.product(PATHS, ("active", "standby")):
        project, f = stored(name, strategy).replace(design={}), Formulas(name, strategy)
        optimum = rrap.solve(project, seed=0, gap=1e-8).value
        solvers = [
            (lambda seed, p=project: rrap.solve(p, seed=seed).value, SEEDS),
            (lambda seed, p=project: rrap.solve(p, solver="paper-ga", seed=seed).value, SEEDS),
            (partial(scipy_de, f), SEEDS),
            (partial(pymoo_ga, f), FEW_SEEDS),
            (lambda _, f=f: repyability(f), range(strategy == "active")),
        ]
        cells, medians = [], []
        for solver, seeds in solvers:
            runs = [processor_timed(partial(solver, seed)) for seed in seeds]
            assert all(q >= optimum * (1 - 1e-6) for _, q in runs), "a peer has beaten a proven optimum"
            reached = sum(q <= optimum * (1 + 1e-4) for _, q in runs)
            medians.append(statistics.median(took for took, _ in runs) if runs else None)
            cells.append(f"{seconds(medians[-1])}, {reached}/{len(runs)}" if runs else "–")
        row(f"{name}, {strategy}", *cells, f"{medians[2] / medians[0]:.0f}×")
