"""The one place where the differential test touches the product."""

from contextlib import ExitStack, contextmanager
from typing import NamedTuple
from unittest.mock import patch

import rrap_desktop as rrap
from rrap_desktop.model.allocation import Allocation
from rrap_desktop.solvers.problem import Problem
from rrap_desktop.solvers.proof.layout import PortLayout
from rrap_desktop.solvers.search import Search
from rrap_desktop.solvers.steps import run_steps


class Claims(NamedTuple):
    """All that a search said. `bound` is the highest at any step."""

    status: str
    value: float | None
    bound: float | None
    design: dict | None
    feasible: bool


def project_from(data):
    return rrap.Project.from_dict({key: data[key] for key in data if key not in ("format", "version")})


@contextmanager
def treated_as_large(wanted):
    """Some bounds are kept for problems that are too large to enumerate. This brings them to bear on small ones."""
    with ExitStack() as stack:
        if wanted:
            stack.enter_context(patch("rrap_desktop.solvers.problem._FEW_SUBSYSTEMS", 0))
            stack.enter_context(patch("rrap_desktop.solvers.proof.combining._WORTH_MERGING", 0))
        yield


def prove(data, start, *, gap, seconds):
    """Runs the prover alone, from a design given as file data or from none."""
    project = project_from(data | {"solver": {"seed": 1, "gap": gap, "time_limit": seconds}})
    start = start and {key: Allocation.from_dict(entry) for key, entry in start.items()}
    search = Search(project, start, proof_only=True)
    bounds = [progress.bound for progress in search]
    solution = search.solution()
    bound = max((each for each in [*bounds, solution.bound] if each is not None), default=None)
    if solution.evaluation is None:
        return Claims(solution.status, None, bound, None, feasible=False)
    design = {key: each.model_dump(exclude_none=True) for key, each in solution.design.items()}
    for entry in design.values():
        entry.setdefault("active", entry["n"])  # mixed parts all run
    return Claims(solution.status, solution.value, bound, design, solution.evaluation.feasible)


def kinds_of_bound(data):
    """Those that the prover uses on a problem."""
    layout = PortLayout(run_steps(Problem.building(project_from(data | {"limits": {"cost": 1e30}}))))
    ports = {
        "linear": layout.times_in_series,
        "single": layout.single,
        "chorded": layout.chorded,
        "cornered": layout.cornered,
        "hubs": layout.is_hub,
        "shocks": layout.in_tangent[1:] | (layout.times_in_series[1:] > 0),
    }
    return [kind for kind, used in ports.items() if used.any()]
