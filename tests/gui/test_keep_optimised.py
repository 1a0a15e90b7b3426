import pytest
from PySide6.QtCore import Qt

import rrap_desktop as rrap
from tests.support.plant import plant

PROVEN = "✓ Proven optimal"


@pytest.fixture
def keeper(user):
    user.open(plant(keep_optimised=True))
    user.wait()
    return user


def reprice(user, row, cost):
    user.type_cell(row, "use:cost", str(cost), table=user.catalogue)


def headline(user):
    return user.workspace.result.headline.text()


def assert_optimal(user):
    afresh = rrap.solve(user.project.replace(design={}), seed=1).evaluation
    assert headline(user) == PROVEN
    assert rrap.evaluate(user.project).use["cost"] == afresh.use["cost"]


def test_it_follows_an_edit_marks_the_change_and_adds_no_undo_step(keeper):
    assert_optimal(keeper)
    first = keeper.project
    reprice(keeper, 3, 100)
    assert headline(keeper) == "Optimising…"
    keeper.wait()
    assert_optimal(keeper)
    assert list(keeper.document.state.replaced) == ["2"]
    assert "It was 2 × V-10" in keeper.cell(1, "part").data(Qt.ItemDataRole.ToolTipRole)
    assert "Valve: 2 × V-10 → 2 × V-20" in keeper.window.status.text()
    second = keeper.project
    assert keeper.document.history.count() == 1
    keeper.choose("Undo")
    assert (keeper.project, headline(keeper)) == (first, PROVEN)
    keeper.choose("Redo")
    assert (keeper.project, headline(keeper)) == (second, PROVEN)


def test_a_search_that_ends_after_a_further_edit_is_dropped(keeper):
    optimiser, claims = keeper.window.optimiser, []
    keeper.document.amended.connect(lambda: claims.append(keeper.project.catalogue[3].cost))
    reprice(keeper, 3, 100)
    optimiser.keep(wanted=True)  # starts it at once
    assert optimiser.running
    for worker in keeper.window.jobs._workers:
        worker.wait()
    keeper.document.edit("Price", keeper.project.replace(catalogue=plant().catalogue, limits={"power": 11}))
    keeper.wait()
    assert claims == [640]
    assert_optimal(keeper)


def test_a_design_tried_by_hand_stays_through_other_edits_until_it_is_given_up(keeper):
    keeper.type_cell(1, "n", "5")
    reprice(keeper, 0, 1300)
    keeper.wait()
    assert keeper.project.design["2"].n == 5
    assert "not optimised" in headline(keeper)
    assert keeper.window.resume.isVisible()
    keeper.window.resume.click()
    keeper.wait()
    assert_optimal(keeper)
    keeper.choose("Undo")
    keeper.wait()
    assert keeper.project.design["2"].n == 5


def test_what_is_being_typed_outlasts_a_result(keeper):
    reprice(keeper, 3, 100)
    keeper.type_cell(1, "n", "7", then="")
    keeper.wait()
    keeper.press("Return")
    keeper.wait()
    assert keeper.project.design["2"].n == 7


def test_the_nearest_design_is_offered_when_the_requirement_is_out_of_reach(keeper):
    keeper.fill(keeper.workspace.problem.fields["required"], "9 nines")
    keeper.wait()
    banner = keeper.window.banner
    assert headline(keeper) == "Proven infeasible"
    assert banner.isVisible() and "out of reach" in banner.text.text()
    banner.action.click()
    most_reliable = rrap.solve(plant().replace(objective={}), seed=1).evaluation
    assert rrap.evaluate(keeper.project).q == pytest.approx(most_reliable.q, rel=1e-4)


def test_it_is_saved_with_the_project_and_can_be_turned_off(keeper, tmp_path):
    keeper.choose("Save", tmp_path / "on.rrap")
    keeper.choose("Keep Optimised")
    reprice(keeper, 3, 100)
    keeper.wait()
    assert keeper.project.current_run is None
    keeper.choose("Open", tmp_path / "on.rrap", "Discard")
    assert keeper.window.menus.actions["Keep Optimised"].isChecked()
    assert headline(keeper) == PROVEN


def test_a_bill_is_not_exported_in_silence_before_the_design_has_followed(keeper, tmp_path):
    keeper.type_cell(3, "use:cost", "100", then="", table=keeper.catalogue)
    keeper.choose("Bill of Materials as xlsx or CSV")
    assert "not yet caught up" in keeper.window.banner.text.text()
    keeper.wait()
    keeper.choose("Bill of Materials as xlsx or CSV", tmp_path / "bill.csv")
    assert "V-20" in (tmp_path / "bill.csv").read_text(encoding="utf-8-sig")
