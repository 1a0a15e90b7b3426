"""The bill of materials, with a chart of where the total goes."""

from collections import defaultdict

from ...model.project import Project
from ...reliability.evaluation import Evaluation
from ..bill import bill_lines, bill_table
from ..charts import Bar
from ..wording import amount_in_words, in_sentence
from .presentation import Presentation, highest_bars

_MOST_NAMED = 5


def present_bill(project: Project, evaluation: Evaluation) -> Presentation:
    """The chart shows where the minimised resource goes, or else the money."""
    resource, lines = project.resource(project.objective.minimised or "cost"), bill_lines(project, evaluation)
    amounts, first_row = defaultdict[str, float](float), dict[str, int]()
    for row, line in enumerate(lines):
        amounts[line.subsystem] += line.quantity * (line.use[resource.id] or 0)
        first_row.setdefault(line.subsystem, row)
    bars = [Bar(name, amount, amount_in_words(resource, amount), first_row[name]) for name, amount in amounts.items()]
    total = amount_in_words(resource, evaluation.use[resource.id])
    missing = list(dict.fromkeys(line.item for line in lines if line.use[resource.id] is None))
    if missing:
        names = ", ".join(missing[:_MOST_NAMED])
        text = f"The total {in_sentence(resource)} is at least {total}: it is missing for {names}."
    else:
        text = f"The total {in_sentence(resource)} is {total}."
    return Presentation(text, [bill_table(project, evaluation)], highest_bars(resource.heading, bars))
