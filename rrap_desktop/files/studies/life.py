"""The life curve and the mean time to failure."""

import math

from ...analysis.life import LifeCurve
from ...model.project import Project
from ...model.units import rounded
from ..charts import Chart, ChartLine
from ..summary import Table, figure, one_minus
from ..wording import mission_in_words
from .presentation import Presentation


def present_life(project: Project, life: LifeCurve) -> Presentation:
    rows = [[figure(t, 6), one_minus(q), figure(q)] for t, q in zip(life.times, life.unreliability, strict=True)]
    chart = Chart(
        "Time (h)",
        "Reliability R(t)",
        [ChartLine("", life.times, life.reliability, rows=range(len(rows)))],
        marker=(project.hours, f"mission, {mission_in_words(project)}"),
        y_is_probability=True,
    )
    if math.isfinite(life.mttf):
        text = f"The mean time to failure is {rounded(life.mttf, 6)} h."
    else:
        text = "The system cannot fail: its MTTF is ∞."
    return Presentation(text, [Table("Life", ("Time (h)", "R", "Q"), rows)], chart)
