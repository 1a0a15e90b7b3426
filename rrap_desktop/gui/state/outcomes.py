"""What to do with the result of a search: take it, or say why the project is better off without it."""

import math

from ...files.wording import minimised_symbol
from ...model import edits
from ...model.project import Design, Project
from ...model.units import reliability_text, rounded
from ...reliability.evaluation import evaluate
from ...solvers.solution import Solution
from .assessment import Assessment

_ROUNDING = 1e-9


def value_in_hand(state: Assessment) -> float:
    """What a search has to beat."""
    if state.evaluation is None or not state.evaluation.feasible:
        return math.inf
    minimised = state.project.objective.minimised
    return state.evaluation.q if minimised is None else state.evaluation.use[minimised]


def reason_to_withhold(state: Assessment, solution: Solution) -> str:
    """Empty unless the project has a better design, or more is proven of it."""
    in_hand, earlier = value_in_hand(state), state.run
    if solution.value is None:
        if in_hand < math.inf:
            return "The run found no feasible design, so the present one stays."
        if earlier and earlier.status == "infeasible" and solution.status != "infeasible":
            return "The run found no feasible design, and the earlier proof that there is none stays."
        return ""
    if solution.value > in_hand * (1 + _ROUNDING):
        figures = f"{minimised_symbol(state.project)} {rounded(solution.value, 6)} against {rounded(in_hand, 6)}"
        return f"The run ended with a worse design ({figures}), so the present one stays."
    if earlier is None or earlier.bound is None or solution.status == "optimal":
        return ""
    if earlier.status == "optimal" and solution.value >= earlier.bound * (1 - _ROUNDING):
        return "The present design is proven optimal and the run ended without a proof, so the present one stays."
    if solution.value >= in_hand * (1 - _ROUNDING) and (solution.bound or 0) < earlier.bound:
        return "The run found no better design and proved less than the last, so the present result stays."
    return ""


def out_of_reach(project: Project, nearest: Design) -> str:
    """What to say when no design meets the requirement, and `nearest` is the best within the limits."""
    reached, measure = reliability_text(evaluate(project, nearest).q, 6), project.words.name
    is_proven = project.last_run is not None and project.last_run.status == "infeasible"
    verdict = "is out of reach" if is_proven else "was not reached"
    return f"The required {measure} {verdict}. The best design found within the limits has {reached}."


def with_result(project: Project, solved: Project) -> Project:
    """The project with a solved variant's rules, design and proof, keeping its own names and settings."""
    variants, changed = solved.by_id, []
    for ours in project.subsystems:
        theirs = variants.get(ours.id, ours)
        if ours.twin_of is None and (theirs.strategy, theirs.switch) != (ours.strategy, ours.switch):
            changed.append(ours.replace(strategy=theirs.strategy, switch=theirs.switch))
    if changed:
        project = edits.with_subsystems(project, changed)
    return project.replace(
        design={**project.design, **edits.fitting_part_of(project, solved.design)},
        limits=solved.limits,
        objective=solved.objective,
        switch=solved.switch,
        last_run=solved.last_run,
    )
