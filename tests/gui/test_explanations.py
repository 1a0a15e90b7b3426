"""The window says why it shows what it shows, and typing goes where a newcomer expects."""

import io
from pathlib import Path

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import rrap_desktop as rrap
from rrap_desktop.files import bill
from rrap_desktop.gui.reports.pdf_pages import pages_of, top_of
from rrap_desktop.model import catalogue_edits
from rrap_desktop.model.catalogue_edits import PartKey
from tests.support.editing import edit_subsystems
from tests.support.plant import plant


def kept_optimised(user):
    user.open(plant(keep_optimised=True))
    user.wait()
    return rrap.evaluate(user.project)


def with_part(project, name, /, **changes):
    return catalogue_edits.with_parts(project, {PartKey(name): project.catalogue_by_name[name].replace(**changes)})


def listed(picker):
    return [picker.list.item(row) for row in range(picker.list.count())]


def test_the_inspector_says_what_a_wearing_life_makes_of_the_mtbf(user):
    def is_said():
        labels = user.workspace.inspector.findChildren(QLabel)
        return any("no random failures" in each.text() and each.isVisible() for each in labels)

    user.open(plant())
    user.document.select_subsystems(["1"])
    user.workspace.inspector.rows.show_more(True)
    assert not is_said()
    user.document.edit("", edit_subsystems(user.project, ["1"], life={"model": "weibull", "shape": 2.5}))
    user.qtbot.waitUntil(is_said)
    overheads = user.workspace.inspector.rows.overhead.fields.values()
    user.qtbot.waitUntil(lambda: all(each.height() >= each.sizeHint().height() for each in overheads))


def test_typing_after_the_palette_chooses_parts_by_name_before_maker(user):
    user.open(with_part(plant(), "PX-100", maker="Fanuc"))
    palette, picker = user.workspace.block_palette, user.workspace.inspector.rows.picker
    palette.setFocus()
    palette.setCurrentRow(0)
    user.press("Return")
    for letter in "fa":
        QTest.keyClicks(user.window.focusWidget(), letter)
    assert [each.text().split("  ·  ")[:2] for each in listed(picker)[:2]] == [
        ["Fan", "90,000 h, cost 40"],
        ["PX-100", "by Fanuc"],
    ]
    user.press("Return")
    assert user.project.subsystems[-1].parts == ("Fan",)


def test_a_candidate_of_only_some_selected_blocks_is_half_ticked(user):
    user.open(catalogue_edits.add_candidates(plant(), ["1", "2"], ["Fan"]))
    user.document.select_subsystems(["1", "2"])
    picker = user.workspace.inspector.rows.picker
    ticks = {each.text().split()[0]: each.checkState() for each in listed(picker)}
    assert (ticks["Fan"], ticks["PX-100"]) == (Qt.CheckState.Checked, Qt.CheckState.PartiallyChecked)
    QTest.mouseClick(
        picker.list.viewport(), Qt.MouseButton.LeftButton, pos=picker.list.visualItemRect(listed(picker)[0]).center()
    )
    assert all("PX-100" in user.project.by_id[key].parts for key in "12")
    assert listed(picker)[0].checkState() == Qt.CheckState.Checked


def test_the_note_after_a_change_of_price_has_the_figures_from_before_it(user):
    before = kept_optimised(user)
    user.document.edit("", with_part(user.project, "V-10", cost=3000))
    user.wait()
    after = rrap.evaluate(user.project)
    old, new = before.use["cost"], after.use["cost"]
    assert user.window.status.text().startswith(
        f"Changed. Cost {old:,.0f} → {new:,.0f} (+{new - old:,.0f}), "
        f"R {before.reliability:.6f} → {after.reliability:.6f}. "
    )
    assert "seed" not in user.workspace.result.provenance.text()


def test_a_deleted_part_is_marked_as_a_change_and_a_renamed_one_is_not(user):
    kept_optimised(user)
    user.document.edit("", with_part(user.project, "V-10", name="V-11"))
    user.wait()
    assert not user.document.state.replaced
    user.document.edit("", catalogue_edits.delete_parts(user.project, [PartKey("V-11")]))
    user.wait()
    assert "Valve: 2 × V-11 → " in user.window.status.text()


def test_a_design_from_the_front_keeps_its_claim_only_while_nothing_changes(user, tmp_path):
    kept_optimised(user)
    user.window.show_analysis("front")
    user.wait()
    page, headline = user.window.analysis.page, user.workspace.result.headline
    present = page.tables[0].currentIndex().row()
    page.clicked_in_chart(present)
    assert headline.text() == "✓ Proven optimal"
    page.clicked_in_chart(present + 1)
    assert headline.text() == "Taken from the front"
    user.choose("Report", tmp_path / "r.html")
    user.wait()
    assert "highest reliability for its cost" in (tmp_path / "r.html").read_text(encoding="utf-8")
    user.window.show_design()
    user.document.edit("", with_part(user.project, "V-20", cost=1))
    assert headline.text() == "Feasible design, not optimised"
    user.choose("Undo")
    assert headline.text() == "Taken from the front"


def test_the_inspector_stays_still_as_problems_come_and_go(user):
    heights = set()
    for project in (
        plant(),
        plant().replace(mission_time=None),
        edit_subsystems(plant(), ["1", "2"], common_cause=0.01),
    ):
        user.open(project)
        QApplication.processEvents()
        heights.add(user.workspace.result.sizeHint().height())
    assert len(heights) == 1


def test_with_repair_the_downtime_and_the_chosen_parts_repair_time_are_shown(user):
    project = edit_subsystems(with_part(plant(), "PX-100", repair_time=48), ["1", "2"], repair_time=24)
    user.open(
        project.replace(measure="availability", design={"1": {"n": 1, "part": "PX-200"}, "2": {"n": 1, "part": "V-10"}})
    )
    train_is_down = 1 - 420_000 / 420_024 * 600_000 / 600_024
    assert user.workspace.result.downtime.text() == f"Downtime {train_is_down**2 * 8760 * 60:.3g} min a year"
    assert "repair 24 h" in user.editor.words_for((0, 0))


def test_the_workbook_of_a_bill_says_what_is_per_unit():
    table = bill.bill_table(plant(), rrap.evaluate(plant()))
    sheet = openpyxl.load_workbook(io.BytesIO(bill.bill_file(table, Path("b.xlsx"), "."))).active
    assert "are for one unit" in sheet.cell(sheet.max_row, 1).value


def test_a_footnote_never_starts_a_page(application):
    document = QTextDocument()
    document.setHtml(f"<table>{'<tr><td>row</td></tr>' * 12}</table><p>Footnote</p>")
    document.setTextWidth(300)
    height = document.documentLayout().documentSize().height()
    _, last_page = pages_of(document, height - 5)
    assert last_page[-1].top < top_of(document.lastBlock())
