import math

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

import rrap_desktop as rrap
from rrap_desktop.gui.panels import subsystem_rows


def select(user, top, left, bottom, right):
    user.table.setFocus()
    user.table.setCurrentIndex(user.cell(top, left))
    selection = QItemSelection(user.cell(top, left), user.cell(bottom, right))
    user.table.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def column(user, key):
    return [getattr(each, key) for each in user.project.subsystems]


def test_the_papers_problem_shows_only_its_own_columns(user):
    user.open("series")
    shown = [user.table.sheet.columns[position].key for position in user.table.visible_columns()]
    assert shown == ["name", "alpha", "beta", "w", "v", "wv2", "strategy", "n", "failure_rate", "r", "R"]
    user.choose("All Columns")
    assert len(user.table.visible_columns()) == len(user.table.sheet.columns)


def test_typed_values_are_evaluated_at_once(user, qtlog):
    user.open("series")
    user.type_cell(0, "beta", "0,99")
    assert user.table.currentIndex() == user.cell(1, "beta")
    user.type_cell(0, "v", "2")
    user.type_cell(1, "failure_rate", "20000 h")
    user.type_cell(2, "r", "0.9")
    first = user.project.subsystems[0]
    assert (first.beta, first.v, first.wv2, user.cell(0, "wv2").data()) == (0.99, 2, None, "28")
    assert [user.project.design[key].failure_rate for key in "23"] == pytest.approx([5e-5, -math.log(0.9) / 1000])
    assert user.workspace.result.reliability.text() == f"R {rrap.evaluate(user.project).reliability:.8f}"
    assert not [each.message for each in qtlog.records if "editor" in each.message]


def test_opening_a_cell_and_leaving_it_changes_nothing(user):
    user.open("series")
    for key in ("v", "r", "name"):
        select(user, 0, key, 0, key)
        user.press("F2", "Return")
    assert user.document.history.count() == 0


@pytest.mark.parametrize(
    ("key", "text", "reason"),
    [
        ("alpha", "-1", "0 or more"),
        ("w", "1,250", "could mean 1250 or 1.250"),
        ("n", "2.5", "whole number"),
        ("r", "1", "below 1"),
    ],
)
def test_a_bad_entry_is_refused_in_place(user, key, text, reason):
    user.open("series")
    user.type_cell(0, key, text)
    editor = user.window.focusWidget()
    assert isinstance(editor, QLineEdit) and editor.text() == text
    assert reason in editor.accessibleDescription()
    user.press("Esc")
    assert user.document.history.count() == 0


def test_settings_are_refused_with_their_range(user):
    user.open("series")
    bar = user.workspace.problem
    user.fill(bar.fields["switch_reliability"], "80")
    assert bar.complaint.text() == "Switch reliability: must be a number from 0 to 1, not 80"
    user.type("0,9")
    assert (user.project.switch.reliability, bar.complaint.isVisible()) == (0.9, False)
    user.fill(bar.limits["volume"], " ")
    bar.fields["objective"].activated.emit(2)
    assert user.project.objective.kind == "max_reliability" and bar.fields["required"].hasFocus()
    user.type("99")
    assert "type 99%" in bar.complaint.text()
    user.type("two nines")
    objective = user.project.objective
    assert (user.project.limits.volume, objective.minimised, objective.reliability) == (None, "cost", 0.99)
    user.workspace.docks["Solver"].raise_()
    user.fill(user.workspace.solver.fields["Population"], "80")
    assert user.project.solver.ga.population == 80


def test_one_entry_fills_every_selected_row_in_one_step(user):
    user.open("series")
    select(user, 1, "beta", 3, "beta")
    user.press("F2")
    user.type("2")
    assert column(user, "beta") == [1.5, 2, 2, 2, 1.5]
    select(user, 0, "w", 2, "w")
    user.choose("Fill Down")
    assert (column(user, "w"), user.document.history.count()) == ([7, 7, 7, 6, 9], 2)


def test_ranges_go_to_and_from_a_spreadsheet(user):
    user.open("series")
    user.type_cell(0, "name", "=2+3")
    select(user, 0, "name", 1, "beta")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "'=2+3\t2.33e-5\t1.5\n2\t1.45e-5\t1.5\n"
    select(user, 3, "name", 3, "name")
    user.press("Ctrl+V")
    assert column(user, "name")[3] == "=2+3"

    QApplication.clipboard().setText("1,5E-05\t1,250\r\n2E-05\t2\r\n")
    select(user, 4, "alpha", 4, "alpha")
    user.press("Ctrl+V")
    assert (column(user, "alpha")[4:], column(user, "beta")[4:]) == ([1.5e-5, 2e-5], [1.25, 2])
    assert (user.structure["series"][-1], user.document.history.count()) == ("6", 3)

    QApplication.clipboard().setText("1\tx\n")
    select(user, 0, "alpha", 0, "alpha")
    user.press("Ctrl+V")
    assert user.window.banner.text.text() == '=2+3, β: "x" is not a number'
    assert user.document.history.count() == 3


def test_whole_rows_copy_and_delete(user):
    user.open("series")
    select(user, 0, "name", 0, "R")
    user.press("Ctrl+C")
    select(user, 4, "name", 4, "name")
    user.press("Ctrl+V")
    assert user.project.subsystems[4] == user.project.subsystems[0].replace(id="5", name="1")
    pasted, copied = user.project.design["5"], user.project.design["1"]
    assert (pasted.n, pasted.failure_rate) == (copied.n, pytest.approx(copied.failure_rate, rel=1e-14, abs=0))
    select(user, 1, "name", 1, "R")
    user.press("Del")
    assert column(user, "id") == ["1", "3", "4", "5"]


def test_a_broken_bound_is_marked_by_more_than_colour(user):
    user.open("series")
    user.type_cell(0, "n", "11")
    assert user.cell(0, "n").data() == "! 11"
    assert "outside 1 to 10" in user.cell(0, "n").data(Qt.ItemDataRole.ToolTipRole)


def test_the_inspector_edits_every_selected_subsystem(user):
    user.open("series")
    user.click((0,))
    user.click((1,), Qt.KeyboardModifier.ShiftModifier)
    fields = user.workspace.inspector.fields
    fields["Strategy"].activated.emit(3)
    user.fill(fields["Units required"], "2")
    user.fill(fields["Spare dormancy"], "10%")
    fields["Switch"].activated.emit(3)
    rules = [
        (each.strategy, each.required, each.dormancy, each.switch and each.switch.model)
        for each in user.project.subsystems
    ]
    assert rules[:3] == [("mixed", 2, 0.1, "on_demand")] * 2 + [("standby", 1, 0, None)]
    user.workspace.inspector.rows.pin_rate()
    pinned = user.project.design["1"].failure_rate
    user.optimise()
    assert user.project.design["1"].failure_rate == pytest.approx(pinned, rel=1e-12)


def test_a_curve_is_fitted_to_quotes_and_leaving_them_is_noticed(user, monkeypatch):
    def enter_quotes(dialog):
        dialog.grid.fill([["x", "y"]])
        assert not dialog.changes and "Row 1" in dialog.verdict.text()
        dialog.grid.fill([["1000", "1"], ["4000", "8"]])
        return True

    monkeypatch.setattr(subsystem_rows, "accepted", enter_quotes)
    user.open("series")
    user.click((0,))
    user.workspace.inspector.rows.fit_quotes()
    fitted = user.project.subsystems[0]
    assert (fitted.beta, fitted.alpha * 4000**fitted.beta) == pytest.approx((1.5, 8))
    user.type_cell(0, "failure_rate", "4000 h")
    assert not user.document.state.findings
    user.type_cell(0, "failure_rate", "4100 h")
    (finding,) = user.document.state.findings
    assert "outside its quotes of 1000 to 4000 h" in finding.message
    assert rrap.evaluate(user.project).notices == (finding.message,)
