"""What may be claimed at the end of a search, and in what words."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..model.allocation import Design
from ..model.base import quoted
from ..model.objective import complement
from ..model.project import Project
from ..model.settings import Status
from ..model.units import exact, percent_up, reliability_text, rounded
from ..reliability.arrays import unreliability_of
from ..reliability.evaluation import Evaluation
from .attempt import Attempt
from .incumbent import Candidate
from .problem import Problem
from .solution import objective_value, relative_gap

NOT_BEGUN = "The search ended before it had tried a design."
_ROUNDING = 2e-9  # the most by which the evaluator and the solvers can differ


class Verdict(NamedTuple):
    status: Status
    message: str
    bound: float | None = None
    gap: float | None = None
    nearest: Design | None = None


def on_design(project: Project, evaluation: Evaluation, bound: float | None) -> Verdict:
    value = objective_value(project, evaluation)
    if bound is not None:
        # A bound above a feasible design would be false, and must never pass for a gap of 0.
        bound = min(bound, value) if bound <= value * (1 + _ROUNDING) else None
    gap = relative_gap(value, bound)
    status: Status = "optimal" if gap is not None and gap <= project.solver.gap else "feasible"
    minimised = project.objective.minimised
    what = project.words.complement if minimised is None else project.resource(minimised).in_a_sentence
    if gap is None or (gap > 0.99 and status != "optimal"):
        message = "Nothing is proven about how far this design is from the optimum."
    elif gap == 0:
        message = f"No design has a lower {what}."
    else:
        message = f"No design can lower the {what} by more than {percent_up(gap)}."
    return Verdict(status, message, bound, gap)


def _main_weakness(problem: Problem, design: Candidate) -> str:
    """A sentence on the subsystem, or the common cause, that makes up most of a design's hazard, if one does."""
    hazards = problem.hazards(design.options[None], design.rates[None])
    total, by = problem.sensitivity(hazards)
    shocks, own = (by.shock * hazards.shock)[0], (by.own * hazards.own)[0]
    if shocks.max() > total[0] / 2:
        label = quoted(problem.menus[shocks.argmax()].subsystem.label)
        return f" Most of the risk is the common cause of {label}, which more units do not lessen."
    if problem.size > 1 and own.max() > max(total[0], own.sum()) / 2:
        return f" Most of the risk lies in {quoted(problem.menus[own.argmax()].subsystem.label)}."
    return ""


def on_no_design(project: Project, attempts: Sequence[Attempt], reach: Attempt | None) -> Verdict:
    """Say what kept the nearest design from being feasible. `reach` looked for the most reliable one."""
    problem = attempts[0].problem
    status: Status = "infeasible" if any(each.bound == math.inf for each in attempts) else "none_found"
    misses = [each.incumbent.most_reliable for each in attempts]
    if reach is not None:
        misses.append(reach.incumbent.best)
    nearest = min((each for each in misses if each), key=lambda each: each.value, default=None)
    required = project.objective.reliability
    if nearest is not None and required is not None:
        q = float(unreliability_of(nearest.value))
        gap = relative_gap(*reach.figures) if reach else None
        most = "that can be reached" if gap is not None and gap <= project.solver.gap else "found"
        if nearest.value < 10:
            reached, short = reliability_text(q), q - complement(required)
        else:
            reached, short = rounded(math.exp(-nearest.value)), required - math.exp(-nearest.value)
        message = (
            f"The required {project.words.name} of {exact(required)} is in the way: the most {most} "
            f"within the limits is {reached}, {rounded(short)} short.{_main_weakness(problem, nearest)}"
        )
        return Verdict(status, message, nearest=problem.design(nearest.options, nearest.rates))
    uses = [each.incumbent.nearest_use for each in attempts if each.incumbent.nearest_use is not None]
    if uses:
        needs = problem.budget.excess_in_words(min(uses, key=lambda use: float(problem.budget.excess(use))))
        if needs:
            return Verdict(status, f"The nearest design found needs {needs}.")
    if status == "infeasible":
        return Verdict(status, "No design meets all that is asked at once.")
    return Verdict(status, "The search ended before it had found a feasible design.")
