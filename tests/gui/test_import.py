"""The import preview, and pasting of tables."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rrap_desktop as rrap
from rrap_desktop.files.summary import text_of
from rrap_desktop.files.tables import preview
from rrap_desktop.gui.tables.import_dialog import ImportDialog, ask_catalogue_import
from tests.support.import_preview import in_the_preview, press, settled
from tests.support.plant import plant
from tests.support.problems import stored
from tests.support.workbooks import xlsx

CURVES = "Name;Alfa;Beta;WiVi2;Weight (kg)\nPump;2,33E-05;1,5;1;7\n2;1,45E-05;1,5;2;3\n"


@pytest.fixture
def opened(user):
    dialogs = []

    def open_preview(source):
        dialogs.append(ImportDialog(user.window, source, "", user.project))
        dialogs[-1].show()
        return settled(dialogs[-1])

    yield open_preview
    for each in dialogs:
        each.reject()


def column(dialog, heading):
    table = dialog.values.table
    return [text_of(row[table.headings.index(heading)]) for row in table.rows]


def test_the_preview_of_a_catalogue_speaks_of_parts_and_of_what_is_to_come(user):
    dialog = ImportDialog(user.window, "Name\tMTBF (h)\tPrice\nFan\t50000\t20\n", "", plant(), for_catalogue=True)
    assert settled(dialog).cells.meaning_box(0).currentText() == "Name"
    assert "Already in it, to take these figures: 1." in dialog.notes.toPlainText()
    dialog.reject()


def test_a_pasted_table_updates_the_project_in_one_step(user, monkeypatch):
    user.open("bridge")
    in_the_preview(monkeypatch, lambda dialog: dialog.update_project.setChecked(True))
    QApplication.clipboard().setText(CURVES)
    user.table.setFocus()
    user.press("Ctrl+V")
    assert (user.project.by_id["2"].w, user.structure) == (3, {"bridge": list("12345")})
    user.choose("Undo")
    assert user.project == stored("bridge")


def test_a_new_project_is_undone_in_one_step_and_leaves_the_old_file_alone(user, tmp_path, monkeypatch):
    rrap.save(stored("bridge"), tmp_path / "old.rrap")
    user.window.files.open(tmp_path / "old.rrap")
    (tmp_path / "t.csv").write_text(CURVES, encoding="utf-8")
    in_the_preview(monkeypatch)
    user.choose("Import", tmp_path / "t.csv")
    assert (len(user.project.subsystems), user.window.files.origin) == (2, None)
    assert user.window.isWindowModified()
    user.choose("Undo")
    assert user.project == stored("bridge")


def test_the_preview_shows_meanings_units_and_values_as_used(opened):
    dialog = opened("Part,Qty,Rate (FIT),Mass (g),Colour\nFan,2,500,250,red\nTotal,,1000,500,\n")
    meanings = [dialog.cells.meaning_box(index).currentText() for index in range(5)]
    assert meanings == ["Part name", "Quantity", "Failure rate", "Weight", "(not used)"]
    assert [dialog.cells.unit_box(index).currentText() for index in (2, 3)] == ["FIT", "g"]
    assert [column(dialog, each) for each in ("Needed", "MTBF (h)", "Weight (g)")] == [["2"], ["2,000,000"], ["250"]]
    assert [dialog.cells.item(row, 0).font().strikeOut() for row in (2, 3)] == [False, True]
    assert "a total" in dialog.notes.toPlainText()


def test_each_question_is_answered_in_turn(user, opened):
    dialog = opened("Component;Failure rate;Price\nFan;12;#REF!\nPump;40;1.250\n")
    assert dialog.imported is None and "cell C2" in dialog.verdict.text()
    user.answers.append("35")
    press(dialog, "Enter the value…")
    press(dialog, "It is 1250")
    press(dialog, "Per million hours")
    assert (column(dialog, "MTBF (h)"), column(dialog, "Cost")) == (["83,333.33", "25,000"], ["35", "1,250"])
    dialog.forget.click()
    assert settled(dialog).imported is None


def test_columns_units_and_cells_can_be_corrected(opened):
    dialog = opened("Laite,Vikaväli\nPumppu,2\nVenttiili,4\n")
    meaning = dialog.cells.meaning_box(1)
    meaning.setCurrentIndex(meaning.findData("mtbf"))
    unit = settled(dialog).cells.unit_box(1)
    QTest.keyClicks(unit, "years")
    QTest.keyClick(unit, Qt.Key.Key_Return)
    assert column(settled(dialog), "MTBF (h)") == ["17,520", "35,040"] and dialog.isVisible()
    dialog.cells.item(3, 1).setText("100 days")
    assert column(settled(dialog), "MTBF (h)") == ["17,520", "2,400"]


def test_a_unit_that_is_not_known_changes_nothing(opened):
    dialog = opened("Component,FIT\nFan,500\n")
    dialog.cells.unit_box(1).setEditText("furlongs")
    QTest.keyClick(dialog.cells.unit_box(1), Qt.Key.Key_Return)
    assert '"furlongs" is not a known unit' in settled(dialog).verdict.text()
    assert (dialog.cells.unit_box(1).currentText(), column(dialog, "MTBF (h)")) == ("FIT", ["2,000,000"])


def test_a_sheet_is_chosen(opened):
    dialog = opened(
        xlsx(Fans=[["Item", "FIT", "Cost"], ["Fan", 500, 1]], Pumps=[["Item", "FIT", "Cost"], ["P", 50, 9]])
    )
    press(dialog, "Pumps")
    assert column(dialog, "Cost") == ["9"]
    dialog.sheet.setCurrentIndex(dialog.sheet.findData("Fans"))
    assert column(settled(dialog), "Cost") == ["1"]


def test_what_is_no_table_is_refused_with_its_cause(opened):
    dialog = opened(b"PK\x03\x04 broken")
    assert dialog.imported is None and dialog.verdict.text().startswith("The table cannot be read as a workbook")


def test_reading_runs_in_a_thread_and_cancel_ends_it(user, monkeypatch):
    threads, started = [], threading.Event()

    def endless(*_):
        threads.append(threading.current_thread())
        started.set()
        while True:
            yield preview.Update(0.5, "Reading the file")

    monkeypatch.setattr(preview, "loading_steps", endless)
    dialog = ImportDialog(user.window, CURVES, "", user.project)
    dialog.show()
    user.qtbot.waitUntil(lambda: dialog.progress.value() == 50)
    assert started.is_set() and threads != [threading.current_thread()]
    dialog.reject()
    assert (dialog.reading, dialog.imported) == (False, None)


def test_pasting_into_the_catalogue_shows_the_preview_only_if_there_is_something_to_see(user, monkeypatch):
    seen = []
    in_the_preview(monkeypatch, lambda dialog: seen.append(dialog) or press(dialog, "FIT"))
    project = ask_catalogue_import(user.window, user.project, "Name\tMTBF (h)\tPrice\nFan\t50000\t20\n")
    assert not seen
    project = ask_catalogue_import(user.window, project, "Name\tFailure rate\nRelay\t40\n")
    assert {part.name: part.failure_rate for part in project.catalogue} == {"Fan": 2e-5, "Relay": 4e-8}
