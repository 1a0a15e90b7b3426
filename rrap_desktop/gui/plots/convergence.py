"""The convergence plot: the best and mean design by generation, then the proof's bound rising to meet it."""

import math

from PySide6.QtWidgets import QVBoxLayout, QWidget

from ...model.project import Project
from ...model.settings import Trace
from ..controls.widgets import Text
from ..state.document import Document
from ..state.optimiser import Optimiser
from .chart import Q_AXIS, Chart, Series
from .plot import Plot

_DEEPEST_BOUND = 1e-2  # of the best value; an earlier bound would flatten the rest of the plot


def value_axis(project: Project) -> str:
    return "Cost" if project.objective.kind == "min_cost" else Q_AXIS


def convergence_chart(project: Project, trace: Trace) -> Chart:
    """The proof's steps follow the last generation, evenly spaced."""
    numbers = [float(point[0]) for point in trace.generations]
    last = max(numbers, default=0)
    steps = [last + (index + 1) / len(trace.proof) * max(last / 2, 1) for index in range(len(trace.proof))]
    notes = [f"Generation {number:.0f}" for number in numbers], [f"Proof, at {point[0]:.3g} s" for point in trace.proof]
    best = [point[1] for point in (*trace.generations, *trace.proof)]
    floor = _DEEPEST_BOUND * min(filter(None, best), default=0)
    series = [
        Series("Best", numbers + steps, best, notes=notes[0] + notes[1]),
        Series("Mean", numbers, [point[2] for point in trace.generations], "dot", colour=1, notes=notes[0]),
    ]
    if steps:
        bounds = [bound if bound and bound > floor else None for *_, bound in trace.proof]
        few = len([*filter(None, bounds)]) < 3  # a proof that closes at once has no line to show
        series.append(Series("Bound", steps, bounds, "dash", "o" if few else None, colour=2, notes=notes[1]))
    return Chart(
        "Generation",
        value_axis(project),
        series,
        log_y=True,
        marker=(last, "proof") if steps else None,
        last_tick=last or 0.5,
        ceiling=1.5 * max(filter(None, best), default=math.inf),
        empty="Press Optimise to watch the search",
    )


class ConvergencePanel(QWidget):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document, self._optimiser = document, optimiser
        self._drawn: Trace | None = None
        self.plot, self.outdated = Plot(), Text("Out of date: the project has changed since this run.", "warning")
        self.outdated.setMargin(4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.outdated)
        layout.addWidget(self.plot, 1)
        document.changed.connect(self._refresh)
        optimiser.progressed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        state, progress = self._document.state, self._optimiser.progress
        run = state.project.last_run
        self.outdated.setVisible(progress is None and run is not None and state.run is None)
        trace = progress.trace if progress else run.trace if run else Trace()
        if trace != self._drawn:
            self._drawn = trace
            self.plot.display(convergence_chart(state.project, trace))
