"""The convergence plot: the best and mean design by generation, then the proof's bound rising to meet it."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from ...files.studies.convergence import convergence_chart
from ...files.wording import minimised_heading
from ...model.settings import Trace
from ..controls.widgets import Text
from ..state.document import Document
from ..state.optimiser import Optimiser
from .plot import Plot


class ConvergencePanel(QWidget):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document, self._optimiser = document, optimiser
        self._drawn: tuple[Trace, str] | None = None
        self._in_view = False
        self.plot, self.outdated = Plot(), Text("Out of date: the project has changed since this run.", "warning")
        self.plot.setMinimumHeight(70)  # so that the window fits a low screen
        self.outdated.setMargin(4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.outdated)
        layout.addWidget(self.plot, 1)
        document.changed.connect(self._refresh_if_in_view)
        optimiser.progressed.connect(self._refresh_if_in_view)

    def set_in_view(self, in_view: bool) -> None:
        """Drawing is slow, so it waits while the panel is closed or behind another."""
        self._in_view = in_view
        self._refresh_if_in_view()

    def _refresh_if_in_view(self) -> None:
        if self._in_view:
            self.refresh()

    def refresh(self) -> None:
        state, progress = self._document.state, self._optimiser.progress
        run = state.project.last_run
        self.outdated.setVisible(progress is None and run is not None and state.run is None)
        trace = run.trace if run else Trace()
        if progress is not None:
            trace = progress.trace
        drawn = trace, minimised_heading(state.project)
        if drawn != self._drawn:
            self._drawn = drawn
            self.plot.display(convergence_chart(state.project, trace))
