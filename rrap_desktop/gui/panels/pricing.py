"""A cost curve fitted to quotes."""

import numpy as np
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from ...files.charts import Chart, ChartLine
from ...model.base import InputError
from ...model.quantities import parse_hours
from ...model.quotes import fit_curve
from ...model.subsystem import Quote, Subsystem
from ...model.units import exact, parse_number, rounded
from ..controls.dialogs import dialog_buttons
from ..controls.widgets import Text
from ..plots.plot import Plot
from ..tables.grid import EntryGrid

_EXPLANATION = (
    "Enter the price of one unit at two or more MTBFs. The fit is price = α·MTBF^β, the same as α·λ^(−β). "
    "Then n units cost price·(n + exp(n/4)); the last term pays for interconnecting them."
)


class QuotesDialog(QDialog):
    """`changes` is what accepting does to the subsystem; it is empty while the entries are not usable."""

    def __init__(self, parent: QWidget, subsystem: Subsystem) -> None:
        super().__init__(parent)
        self.setWindowTitle("Cost curve from quotes")
        rows = [[exact(each.mtbf), exact(each.price)] for each in subsystem.quotes]
        self.grid, self.plot = EntryGrid(["MTBF (h)", "Price of one unit"], rows), Plot()
        self.verdict, self.changes = Text(), dict[str, object]()
        self._buttons = dialog_buttons(self, "Apply")
        middle = QHBoxLayout()
        middle.addWidget(self.grid, 2)
        middle.addWidget(self.plot, 3)
        layout = QVBoxLayout(self)
        layout.addWidget(Text(_EXPLANATION, "muted"))
        layout.addLayout(middle, 1)
        layout.addWidget(self.verdict)
        layout.addWidget(self._buttons)
        self.resize(720, 420)
        self.grid.edited.connect(self._check)
        self._check()

    def _check(self) -> None:
        try:
            self.changes, verdict = self._read()
            self.verdict.say(verdict, "text")
        except InputError as error:
            self.changes = {}
            self.verdict.say(str(error), "bad")
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.changes))

    @staticmethod
    def _quote(texts: list[str], mark: str | None) -> Quote:
        if not all(texts):
            raise InputError("a quote needs both an MTBF and a price")
        return Quote.from_dict({"mtbf": parse_hours(texts[0], mark), "price": parse_number(texts[1], mark)})

    def _read(self) -> tuple[dict[str, object], str]:
        self.plot.display(Chart("MTBF (h)", "Price of one unit"))
        quotes = self.grid.read(self._quote)
        alpha, beta = fit_curve(quotes)
        lives, prices = np.array([[each.mtbf, each.price] for each in quotes]).T
        span = np.linspace(0.7 * lives.min(), 1.15 * lives.max(), 80)
        fitted = ChartLine("Fitted curve", span.tolist(), (alpha * span**beta).tolist())
        points = ChartLine("Quotes", lives.tolist(), prices.tolist(), line=None, symbol="o", colour=1)
        self.plot.display(Chart("MTBF (h)", "Price of one unit", (fitted, points)))
        miss = np.abs(alpha * lives**beta / prices - 1).max()
        verdict = f"α = {rounded(alpha)}, β = {rounded(beta)}. The curve is within {miss:.1%} of every quote."
        return {"alpha": alpha, "beta": beta, "quotes": quotes}, verdict
