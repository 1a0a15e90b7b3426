"""The two ways to price a subsystem: a parts list, and a cost curve fitted to quotes."""

import numpy as np
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from ...files.charts import Chart, ChartLine
from ...model import edits
from ...model.base import InputError
from ...model.project import Project
from ...model.quotes import fit_curve
from ...model.subsystem import Part, Quote, Subsystem
from ...model.units import RATE_HEADINGS, exact, from_per_hour, parse_number, parse_rate, rounded
from ..controls.dialogs import dialog_buttons
from ..controls.widgets import Text
from ..plots.plot import Plot
from ..tables.grid import EntryGrid


class _PricingDialog(QDialog):
    """`changes` is what accepting does to the subsystem; it is empty while the entries are not usable."""

    def __init__(self, parent: QWidget, title: str, explanation: str, grid: EntryGrid) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.grid, self.verdict, self.changes = grid, Text(), dict[str, object]()
        self._buttons = dialog_buttons(self, "Apply")
        self._middle = QHBoxLayout()
        self._middle.addWidget(grid, 2)
        layout = QVBoxLayout(self)
        layout.addWidget(Text(explanation, "muted"))
        layout.addLayout(self._middle, 1)
        layout.addWidget(self.verdict)
        layout.addWidget(self._buttons)
        self.resize(720, 420)
        grid.edited.connect(self._check)

    def _read(self) -> tuple[dict[str, object], str]:
        raise NotImplementedError

    def _check(self) -> None:
        try:
            self.changes, verdict = self._read()
            self.verdict.say(verdict, "text")
        except InputError as error:
            self.changes = {}
            self.verdict.say(str(error), "bad")
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.changes))


class PartsDialog(_PricingDialog):
    def __init__(self, parent: QWidget, project: Project, subsystem: Subsystem) -> None:
        self._unit, self._subsystem = project.view.rate_unit, subsystem
        parts = subsystem.parts or [edits.starting_part(project)]
        # A rate is shown short, and keeps all its digits unless it is retyped.
        self._rates: dict[str, float] = {}
        rows = []
        for part in parts:
            rate = from_per_hour(part.failure_rate, self._unit)
            text = rounded(rate, 7)
            if self._rates.get(text, part.failure_rate) != part.failure_rate:
                text = f"{exact(part.failure_rate)} /h"
            self._rates[text] = part.failure_rate
            rows.append([part.name, text, *map(exact, (part.cost, part.weight, part.volume))])
        super().__init__(
            parent,
            "Parts list",
            "The optimiser picks one of these parts for all units of the subsystem. Cost, weight and volume are "
            "for one unit. A rate can name its own unit: 50 FIT, 4 fpmh, 20000 h. Clear a row to remove it.",
            EntryGrid(["Part", RATE_HEADINGS[self._unit], "Cost", "Weight", "Volume"], rows),
        )
        self._check()

    def _part(self, texts: list[str], mark: str | None) -> Part:
        name, rate, *amounts = texts
        if not rate:
            raise InputError("the part needs a failure rate")
        per_hour = self._rates[rate] if rate in self._rates else parse_rate(rate, self._unit, mark)
        figures = {
            key: parse_number(text or "0", mark)
            for key, text in zip(("cost", "weight", "volume"), amounts, strict=True)
        }
        return Part.from_dict({"name": name, "failure_rate": per_hour, **figures})

    def _read(self) -> tuple[dict[str, object], str]:
        changes: dict[str, object] = {"parts": self.grid.read(self._part)}
        edits.changed_subsystem(self._subsystem, changes)
        return changes, "" if self._subsystem.parts else "The list replaces the subsystem's cost curve."


class QuotesDialog(_PricingDialog):
    def __init__(self, parent: QWidget, subsystem: Subsystem) -> None:
        super().__init__(
            parent,
            "Cost curve from quotes",
            "Enter the price of one unit at two or more MTBFs. The fit is price = α·MTBF^β, the same as α·λ^(−β). In "
            "the paper's formula n units then cost price·(n + exp(n/4)); the last term pays for interconnecting them.",
            EntryGrid(
                ["MTBF (h)", "Price of one unit"], [[exact(each.mtbf), exact(each.price)] for each in subsystem.quotes]
            ),
        )
        self.plot = Plot()
        self._middle.addWidget(self.plot, 3)
        self._check()

    @staticmethod
    def _quote(texts: list[str], mark: str | None) -> Quote:
        if not all(texts):
            raise InputError("a quote needs both an MTBF and a price")
        return Quote.from_dict({"mtbf": parse_number(texts[0], mark), "price": parse_number(texts[1], mark)})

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
