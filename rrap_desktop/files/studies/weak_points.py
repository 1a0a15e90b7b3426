"""Importance and cut sets."""

import math
from collections.abc import Mapping, Sequence

from ...analysis.cut_sets import CutSet
from ...analysis.importance import MEASURES, Importance
from ...analysis.weak_points import WeakPoints
from ...model.project import Project
from ...model.units import rounded
from ...reliability.system import event_labels
from ..charts import Bar
from ..summary import Cell, Table, figure, given
from .presentation import Presentation, highest_bars


def importance_table(project: Project, importance: Mapping[str, Importance]) -> Table:
    labels = event_labels(project)
    rows: list[list[Cell]] = [
        [labels[key], *(figure(getattr(each, name)) for name in MEASURES)] for key, each in importance.items()
    ]
    return Table("Importance", ("Subsystem", *(measure.title for measure in MEASURES.values())), rows)


def _cut_sets_table(project: Project, cuts: Sequence[CutSet]) -> Table:
    labels = event_labels(project)
    rows: list[list[Cell]] = [
        [", ".join(labels[key] for key in cut.subsystems), given(len(cut.subsystems)), figure(cut.probability)]
        for cut in cuts
    ]
    return Table("Smallest minimal cut sets", ("Failing together", "Size", "Probability"), rows)


def present_weak_points(project: Project, found: WeakPoints, measure_key: str = "criticality") -> Presentation:
    """The chart ranks by the measure of that key."""
    labels, measure, importance = event_labels(project), MEASURES[measure_key], found.importance
    values = {key: getattr(each, measure_key) for key, each in importance.items()}
    bars = [Bar(labels[key], value, rounded(value, 3), row) for row, (key, value) in enumerate(values.items())]
    text = f"{measure.title} of a subsystem: {measure.meaning.format(Q=project.words.complement_symbol)}."
    if any(math.isnan(each.fussell_vesely) and not math.isnan(each.criticality) for each in importance.values()):
        text += " A dash under Fussell–Vesely marks a group that is too entangled to compute it exactly."
    tables = [importance_table(project, importance), _cut_sets_table(project, found.cuts)]
    return Presentation(text, tables, highest_bars(measure.title, bars))
