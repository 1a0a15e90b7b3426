"""The bill of materials, with a chart of where the total goes."""

from collections import defaultdict

from ...model.project import Project
from ...reliability.evaluation import Evaluation
from ..bill import bill_lines, bill_table
from ..charts import Bar
from ..wording import amount_in_words, in_sentence, labels_with_twins
from .presentation import Presentation, highest_bars

_MOST_NAMED = 5


def present_bill(project: Project, evaluation: Evaluation) -> Presentation:
    """The chart shows where the minimised resource goes, or else the money."""
    resource, lines = project.resource(project.objective.minimised or "cost"), bill_lines(project, evaluation)
    amounts: dict[str, float] = defaultdict(float)
    first_row: dict[str, int] = {}
    for row, line in enumerate(lines):
        amounts[line.subsystem.original] += line.quantity * (line.use[resource.id] or 0)
        first_row.setdefault(line.subsystem.original, row)
    labels = labels_with_twins(project)
    bars = [Bar(labels[key], used, amount_in_words(resource, used), first_row[key]) for key, used in amounts.items()]
    total = amount_in_words(resource, evaluation.use[resource.id])
    missing = list(dict.fromkeys(line.item for line in lines if line.use[resource.id] is None))
    if missing:
        names = ", ".join(missing[:_MOST_NAMED])
        text = f"The total {in_sentence(resource)} is at least {total}: it is missing for {names}."
    else:
        text = f"The total {in_sentence(resource)} is {total}."
    return Presentation(text, [bill_table(project, evaluation)], highest_bars(resource.heading, bars))
