"""The catalogue, and every model's fields."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rrap_desktop as rrap
from rrap_desktop.gui.panels.resources import ResourcesDialog
from rrap_desktop.gui.shell.recovery import orphans
from rrap_desktop.gui.tables.catalogue import is_bare_list_of_parts
from tests.support.plant import plant


@pytest.fixture
def engineer(user):
    user.open(plant())
    user.document.select_subsystems(["3"])
    return user


def part_cell(user, row, key, text, then="Return"):
    user.type_cell(row, key, text, then, table=user.catalogue)


def part_names(user):
    return [key.name for key in user.catalogue.sheet.keys]


def inspector_field(user, label):
    user.workspace.inspector.rows.show_more(True)
    return user.workspace.inspector.fields[label]


def pick(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def give_wear(user):
    pick(inspector_field(user, "Life"), "Weibull")
    user.fill(inspector_field(user, "Shape"), "2.5")
    assert user.project.by_id["1"].life.shape == 2.5
    assert "Weibull, shape 2.5" in user.editor.words_for((0, 0))


def give_part_wear(user):
    user.catalogue.show_all_columns(True)
    QApplication.clipboard().setText("Weibull\t2\t\t10 y")
    user.select_cell(1, "life", user.catalogue)
    user.press("Ctrl+V")
    assert user.cell(1, "b10", user.catalogue).data() == "87,600"
    assert "some Weibull lives" in user.editor.words_for((0, 0))


def give_common_cause(user):
    user.fill(inspector_field(user, "Common cause"), "5%")
    assert user.project.by_id["1"].common_cause == 0.05
    assert "common cause 5%" in user.editor.words_for((1, 0))


def give_overhead(user):
    user.workspace.inspector.rows.show_more(True)
    user.fill(user.workspace.inspector.rows.overhead.fields["power"], "300 W")
    assert rrap.evaluate(user.project).use["power"] == pytest.approx(7.4 + 2 * 0.3)


def give_repair(user):
    user.workspace.problem.repair_action.trigger()
    user.workspace.go_to(user.document.state.findings[0])
    user.type("2 d")
    assert (user.project.measure, user.project.by_id["1"].repair_time) == ("availability", 48)
    assert "repair 48 h" in user.editor.words_for((0, 0))


def mix_parts(user):
    inspector_field(user, "Parts may be mixed").click()
    user.type_cell(0, "part", "1 x PX-100 + 2 x PX-200")
    assert user.project.design["1"].counts == {"PX-100": 1, "PX-200": 2}


def add_resource(user):
    dialog = ResourcesDialog(user.window, user.document)
    dialog.new_name.setText("Noise")
    dialog.new_unit.setText("dB")
    dialog.accept()
    user.fill(user.workspace.problem.limits["noise"], "80 dB")
    assert user.cell(0, "use:noise", user.catalogue).data() == "missing"
    user.workspace.go_to(user.document.state.findings[0])
    assert user.catalogue.currentIndex() == user.cell(0, "use:noise", user.catalogue)


def minimise_power(user):
    pick(user.workspace.problem.fields["objective"], "Lowest power")
    assert user.workspace.result.amount.text() == "Power 7.4 kW"


def choose_candidate(user):
    user.click((0, 1))
    QTest.keyClicks(user.editor, "f")
    user.press("Return")
    assert user.project.by_id["2"].parts == ("V-10", "V-20", "Fan")


def add_part(user):
    user.workspace.show_table(user.catalogue)
    user.workspace.tables.tools["Add"].click()
    for text in ("=1+<b>", "12 y", "75"):
        user.type(text, then="Tab")
    user.press("Esc")
    part = user.project.catalogue[-1]
    assert (part.name, part.failure_rate, part.cost) == ("=1+<b>", 1 / 105120, 75)


def rename_part(user):
    part_cell(user, 1, "name", "PX-250")
    assert user.cell(2, "part").data() == "PX-250"


def delete_part_in_use(user):
    user.select_cell(1, "name", user.catalogue)
    user.choose("Delete", "Cancel")
    assert user.project == plant() and '"Pump"' in user.asked[-1]
    user.choose("Delete", "Delete")
    assert user.project.by_id["1"].parts == ("PX-100",)


def add_twin(user):
    user.click((0, 0))
    user.choose("Twin in Parallel")
    assert user.project.subsystems[-1].label == "Pump C"


def make_independent(user):
    user.choose("Make Independent")
    assert user.project.design["3"] == user.project.design["1"]


def delete_original(user):
    user.click((0, 0))
    user.choose("Delete")
    assert user.project.by_id["3"].parts == plant().by_id["1"].parts


EDITS = (
    give_wear, give_part_wear, give_common_cause, give_overhead, give_repair, mix_parts, add_resource, minimise_power,
    choose_candidate, add_part, rename_part, delete_part_in_use, add_twin, make_independent, delete_original,
)  # fmt: skip


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_recovered_saved_and_undone(engineer, tmp_path, edit):
    edit(engineer)
    edited, files = engineer.project, engineer.window.files
    assert edited != plant()
    engineer.window.grab()

    files.autosave()
    files.recovery.release()  # as the end of the process would
    (orphan,) = orphans()
    assert orphan.read()[0] == edited
    orphan.release()
    engineer.choose("Save", tmp_path / "p.rrap")
    assert rrap.load(tmp_path / "p.rrap") == edited

    history = engineer.document.history
    history.setIndex(0)
    assert engineer.project == plant()
    history.setIndex(history.count())
    assert engineer.project == edited


@pytest.mark.parametrize(
    ("key", "text", "reason"),
    [
        ("use:cost", "-5", "PX-100, Cost: must be a number, 0 or more, not -5"),
        ("use:power", "3 kg", '"kg" cannot be converted to kW'),
        ("failure_rate", "soon", '"soon" is not a number'),
        ("failure_rate", "4e-6", "hard to believe"),
        ("name", "Fan", 'already a part named "Fan"'),
        ("name", " ", "must not be empty"),
        ("b10", "5 y", "choose that first"),
    ],
)
def test_a_bad_entry_is_explained_at_its_cell_and_leaves_the_old_value(engineer, key, text, reason):
    engineer.catalogue.show_all_columns(True)
    part_cell(engineer, 0, key, text)
    assert reason in engineer.window.focusWidget().accessibleDescription()
    engineer.press("Esc")
    assert engineer.project == plant()


def test_a_doubtful_rate_is_taken_at_the_second_enter_and_stays_marked(engineer):
    part_cell(engineer, 0, "failure_rate", "2")
    engineer.press("Return")
    assert engineer.cell(0, "failure_rate", engineer.catalogue).data() == "? 2"


def test_an_entry_goes_to_its_part_in_a_sorted_and_searched_catalogue(engineer):
    catalogue = engineer.catalogue
    catalogue.sortByColumn(catalogue.sheet.position("use:cost"), Qt.SortOrder.DescendingOrder)
    engineer.workspace.tables.search.setText("v-")
    assert part_names(engineer) == ["V-20", "V-10"]
    part_cell(engineer, 0, "use:cost", "1")
    assert part_names(engineer) == ["V-20", "V-10"]
    assert engineer.project.catalogue_by_name["V-20"].cost == 1


def test_a_saved_catalogue_serves_another_project(engineer, tmp_path):
    engineer.answers.append(tmp_path / "parts.rrap")
    engineer.catalogue.save()
    engineer.choose("New")
    engineer.answers.append(tmp_path / "parts.rrap")
    engineer.catalogue.load()
    assert (engineer.project.catalogue, engineer.project.subsystems) == (plant().catalogue, ())
    part_cell(engineer, 0, "use:cost", "1")
    engineer.answers += [tmp_path / "parts.rrap", "Keep Both"]
    engineer.catalogue.load()
    assert [part.cost for part in engineer.project.catalogue if "PX-100" in part.name] == [1, 1200]


def test_the_table_puts_parts_first_over_the_totals(engineer):
    table = engineer.table.as_table()
    assert table.headings[:6] == ["Name", "Part", "MTBF (h)", "Qty", "Cost", "Power (kW)"]
    totals = engineer.workspace.tables.totals.texts
    assert (totals["n"], totals["use:cost"], totals["use:power"]) == ("8", f"{4 * 2100 + 4 * 310:,}", "7.4")


def test_a_project_meets_no_field_of_a_model_that_it_does_not_use(user):
    user.open("bridge")
    user.click((0,))
    visible = {label for label, field in user.workspace.inspector.fields.items() if field.isVisible()}
    assert "Strategy" in visible
    assert not visible & {"Life", "Shape", "Common cause", "Repair time", "Parts may be mixed"}
    assert not {"Part", "Candidates", "Common cause"} & set(user.table.as_table().headings)


@pytest.mark.parametrize("heading", ["Name", "Model"])
def test_a_vendors_list_pasted_into_a_new_window_goes_to_the_catalogue(user, heading):
    QApplication.clipboard().setText(f"{heading}\tMTBF (h)\tPrice\nPT-30\t250000\t1150\nPT-40\t410000\t1480")
    user.press("Ctrl+V")
    assert (part_names(user), user.project.subsystems) == (["PT-30", "PT-40"], ())
    assert user.catalogue.isVisible()


@pytest.mark.parametrize(
    "table",
    ["Subsystem\tPart\tMTBF (h)\nPump\tA\t9000", "Part\tQty\tMTBF (h)\nA\t2\t9000", "Name\tα\tβ\nPump\t1e-5\t1.5"],
)
def test_a_table_of_a_system_is_not_taken_for_a_vendors_list(table):
    assert not is_bare_list_of_parts(table)


def test_undo_in_a_field_takes_back_the_typing_and_then_the_entry(engineer):
    mission = engineer.workspace.problem.fields["mission_time"]
    engineer.fill(mission, "7 y")
    QTest.keyClicks(mission, "x")
    engineer.press("Ctrl+Z")
    assert (mission.text(), engineer.project.mission_time) == ("7 y", 7 * 8760)
    engineer.press("Ctrl+Z")
    assert (mission.text(), engineer.project) == ("5 y", plant())
