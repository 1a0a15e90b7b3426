"""Draw, fill in, optimise, stop, save and reopen."""

import sys
import threading

import pytest
from PySide6.QtCore import QSettings

import rrap_desktop as rrap
from rrap_desktop.gui.controls.theme import DARK, LIGHT, colours
from rrap_desktop.gui.shell.window import MainWindow
from rrap_desktop.gui.state import optimiser
from tests.support.problems import stored

TABLE_2 = [("2.33e-5", 7, 1), ("1.45e-5", 8, 2), ("5.41e-6", 8, 3), ("8.05e-5", 6, 4), ("1.95e-5", 9, 2)]
ENDLESS = {"method": "paper-ga", "ga": {"generations": 1_000_000}}


def start_endless_run(user):
    user.open(stored("bridge").replace(solver=ENDLESS, design={}))
    user.choose("Optimise")
    user.qtbot.waitUntil(lambda: user.document.shown.evaluation is not None)


def test_the_bridge_from_an_empty_project(user, tmp_path):
    user.workspace.start.buttons["curves"].click()
    assert user.drop("bridge", ()) == "Fill this place"
    assert user.workspace.result.problems.count() == 5
    for place, row in enumerate(TABLE_2):
        user.drop("subsystem", (place,))
        for key, value in zip(("alpha", "w", "wv2"), row, strict=True):
            user.type_cell(place, key, str(value))
    for name, limit in (("volume", "110"), ("cost", "175"), ("weight", "200")):
        user.fill(user.workspace.problem.limits[name], limit)
    user.optimise()
    result = user.workspace.result
    assert (result.reliability.text(), result.headline.text()) == ("R 0.99997538", "✓ Proven optimal")
    assert result.uses["volume"].text() == "105 / 110"
    best, *_, bound = user.workspace.convergence.plot.chart.series
    assert bound.y[-1] == pytest.approx(best.y[-1], rel=1e-6)

    user.choose("Save", tmp_path / "mine.rrap")
    saved = user.project
    user.choose("New")
    user.window.menus.list_recent()
    user.window.menus.recent.actions()[0].trigger()
    assert user.project == saved
    assert (result.headline.text(), user.cell(2, "alpha").data()) == ("✓ Proven optimal", "5.41e-6")


def test_an_edit_takes_optimal_away_and_undo_brings_it_back(user):
    user.open("series")
    user.optimise()
    user.type_cell(0, "n", "4")
    result = user.workspace.result
    assert result.headline.text() == "Not feasible"
    assert "out of date" in result.detail.text()
    assert user.workspace.convergence.outdated.isVisibleTo(user.workspace.convergence)
    user.choose("Undo")
    assert result.headline.text() == "✓ Proven optimal"


def test_the_views_follow_a_run_and_stop_keeps_the_best(user):
    start_endless_run(user)
    assert not user.project.design
    assert user.editor.drawing.state.results and user.cell(0, "n").data()
    previewed = user.document.shown.evaluation.unreliability
    user.choose("Stop")
    user.wait()
    assert rrap.evaluate(user.project).unreliability <= previewed
    assert user.workspace.result.headline.text() == "Best design found"


def test_an_edit_during_a_run_is_not_overwritten(user):
    start_endless_run(user)
    user.type_cell(0, "n", "2")
    edited = user.project
    user.choose("Stop")
    user.wait()
    assert user.project is edited
    user.window.banner.action.click()
    assert len(user.project.design) == 5
    assert user.project.current_run is None


def test_a_rename_during_a_run_keeps_both(user):
    start_endless_run(user)
    user.type_cell(0, "name", "Pump")
    user.choose("Stop")
    user.wait()
    assert (user.project.subsystems[0].name, user.project.current_run.status) == ("Pump", "feasible")


def test_closing_during_a_run_offers_to_save_its_result(user, tmp_path):
    start_endless_run(user)
    user.choose("Close Window", "Save", tmp_path / "p.rrap")
    assert user.window not in MainWindow.open_windows
    assert rrap.evaluate(rrap.load(tmp_path / "p.rrap")).feasible


WEAK = {"method": "paper-ga", "seed": 1, "ga": {"population": 30, "generations": 3}}


@pytest.mark.parametrize("runs", [1, 3])
def test_a_worse_result_is_neither_previewed_nor_applied_but_offered(user, runs):
    user.open(start := stored("bridge").replace(solver=WEAK | {"runs": runs}))
    user.optimise()
    assert user.project is start and user.document.shown.project is start
    assert "worse design" in user.window.banner.text.text()
    user.window.banner.action.click()
    assert rrap.evaluate(user.project).unreliability > rrap.evaluate(start).unreliability
    assert user.project.current_run.method == "paper-ga"


def test_closing_during_a_worse_run_keeps_the_design_in_hand(user):
    user.open(start := rrap.solve(stored("bridge"), seed=1).project.replace(solver=ENDLESS))
    user.choose("Optimise")
    user.qtbot.waitUntil(lambda: user.window.optimiser.progress and user.window.optimiser.progress.value is not None)
    assert user.document.shown.project is start
    user.choose("Close Window")
    assert user.project is start and not user.asked


@pytest.mark.parametrize(
    ("limits", "headline"), [({}, "✓ Proven optimal"), ({"cost": 30, "weight": 60}, "Proven infeasible")]
)
def test_stopping_at_once_loses_no_proof(user, limits, headline):
    project = stored("bridge")
    if limits:
        project = project.replace(limits=limits, objective={"kind": "min_cost", "reliability": 0.9999})
    proven = rrap.solve(project, seed=1).project
    user.open(proven.replace(solver={"ga": {"generations": 1_000_000}}))
    user.choose("Optimise")
    user.choose("Stop")
    user.wait()
    assert user.workspace.result.headline.text() == headline
    assert user.project.design == proven.design


def test_a_new_network_is_unfinished_work(user):
    user.choose("New with Cost Curves")
    user.drop("network", ())
    result = user.workspace.result
    assert (result.reliability.text(), result.headline.text()) == ("R –", "Not ready to optimise")
    assert user.drop("subsystem", (0,)) == "Put on this wire"
    assert result.headline.text() == "Feasible design, not optimised"


def test_an_error_in_the_worker_reaches_the_windows_thread(user, monkeypatch):
    reported = []
    monkeypatch.setattr(optimiser.Search, "__iter__", lambda _: 1 / 0)
    monkeypatch.setattr(sys, "excepthook", lambda kind, *_: reported.append((kind, threading.current_thread())))
    user.open("bridge")
    user.optimise()
    assert reported == [(ZeroDivisionError, threading.main_thread())]
    assert user.window.menus.actions["Optimise"].isEnabled()


def test_what_stops_a_run_is_said_and_a_click_goes_there(user):
    user.open(stored("bridge").replace(structure={"bridge": ["1", "2", "3", None, "5"]}))
    user.choose("Optimise")
    assert "Place 4 of the bridge group is empty" in user.window.banner.text.text()
    problems = user.workspace.result.problems
    problems.itemClicked.emit(problems.item(0))
    assert user.document.selection.paths == ((3,),)
    problems.itemClicked.emit(problems.item(1))
    assert user.table.currentIndex() == user.cell(3, "name")
    user.click((3,))
    user.press("Return")
    user.fill(user.workspace.problem.limits["volume"], "5")
    user.optimise()
    assert user.workspace.result.headline.text() == "Proven infeasible"
    assert "5 over the limit of 5" in user.workspace.result.detail.text()
    problems.itemClicked.emit(problems.item(0))
    assert user.workspace.problem.limits["volume"].hasFocus()


def test_what_is_being_typed_counts_when_optimise_is_pressed(user):
    user.open("bridge")
    user.workspace.problem.limits["cost"].setFocus()
    user.type("150", then="F5")
    user.wait()
    assert rrap.evaluate(user.project).use["cost"] == pytest.approx(150)


def test_themes_panels_and_view_are_remembered(user, tmp_path):
    user.open("bridge")
    user.choose("Dark")
    assert (colours(), QSettings().value("theme")) == (DARK, "dark")
    user.choose("Light")
    assert colours() is LIGHT
    user.choose("Zoom In")
    user.choose("Life")
    user.choose("Save As", tmp_path / "p.rrap")
    area = user.editor.area
    user.workspace.docks["Palette"].close()
    user.window.close()
    again = MainWindow()
    again.show()
    again.files.open(tmp_path / "p.rrap")
    assert (again.snapshot().view.study, again.document.project.view.area) == ("life", area)
    assert again.workspace.docks["Palette"].isHidden()
    again.menus.actions["Reset Panels"].trigger()
    assert not again.workspace.docks["Palette"].isHidden()


def test_the_manual_opens_offline(user):
    user.choose("Guide")
    assert user.window.manual.browser.toPlainText().startswith("The window")
