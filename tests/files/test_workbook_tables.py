"""What a workbook shows beyond its values, our own bill of materials, and the catalogue."""

from datetime import timedelta
from pathlib import Path

import pytest

import rrap_desktop as rrap
from rrap_desktop.files.bill import bill_file, bill_table
from rrap_desktop.files.tables.choices import NeedsChoiceError
from tests.support.problems import stored
from tests.support.sample_tables import imported, parts_of
from tests.support.workbooks import ods, ods_cell, xls, xlsx

HEADINGS = ["Component", "Failure rate", "Weight"]
ROWS = [HEADINGS, ["Fan", 900, 250], ["Old fan", 5000, 400], ["Relay", 40, 20]]
PLAIN = [["Component", "FIT", "Cost"], ["Fan", 900, 12], ["Relay", 40, 3]]
EVERY_MODEL = Path(__file__).parent.parent / "data" / "version_2.rrap"


def format_and_hide(sheet):
    for row in sheet["B2:C4"]:
        row[0].number_format, row[1].number_format = '0.0" FIT"', '#,##0\\ "g"'
    sheet.row_dimensions[3].hidden = True


SHOWN = [HEADINGS, *([name, ods_cell(fit, f"{fit} FIT"), ods_cell(g, f"{g} g")] for name, fit, g in ROWS[1:])]
FORMATTED = {
    "xlsx": xlsx(format_and_hide, Data=ROWS),
    "xls": xls(ROWS, {1: '0" FIT"', 2: '0" g"'}, lambda sheet: setattr(sheet.row(4), "hidden", True)),
    "ods": ods(SHOWN, hidden=[3]),
}


@pytest.mark.parametrize("kind", FORMATTED)
def test_units_in_formats_and_hidden_rows(kind):
    result = imported(FORMATTED[kind])
    assert [(part.failure_rate, part.weight) for part in parts_of(result.project)] == [(9e-7, 250), (4e-8, 20)]
    assert result.project.resource("weight").unit == "g"
    assert 'which is hidden: "Old fan"' in " ".join(result.notes)
    assert len(imported(FORMATTED[kind], rows={"hidden": "use"}).given) == 3


def test_a_percentage_is_not_divided_twice():
    def as_percentage(sheet):
        sheet["B2"].number_format = "0.0%"

    book = xlsx(as_percentage, Data=[["Component", "Reliability, 1000 h (%)"], ["Fan", 0.990049834]])
    assert parts_of(imported(book).project)[0].failure_rate == pytest.approx(1e-5)


def test_a_power_of_ten_in_a_format_and_a_duration():
    def as_shown(sheet):
        sheet["B2"].number_format, sheet["C2"].number_format = '0.0"E-06"', "[h]:mm"

    book = xlsx(as_shown, Data=[["Component", "λ (1/h)", "MTTR"], ["Fan", 8, timedelta(hours=30, minutes=30)]])
    (part,) = parts_of(imported(book).project)
    assert (part.failure_rate, part.repair_time) == (8e-6, 30.5)


def test_a_unit_on_another_sheet_is_asked_about():
    book = xlsx(Notes=[["All rates are per year"]], Data=[["Component", "Failure rate"], ["Fan", 0.000876]])
    with pytest.raises(NeedsChoiceError, match="another sheet"):
        imported(book)
    (part,) = parts_of(imported(book, columns={"Failure rate": "failure_rate:per year"}).project)
    assert part.failure_rate == pytest.approx(1e-7)


def test_merged_cells_count_for_each_row():
    rows = [["Subsystem", "Model", "MTBF (h)", "Cost"], ["Pump", "P1", 2e4, 900], [None, "P2", 4e4, None]]
    result = imported(xlsx(lambda sheet: [sheet.merge_cells(each) for each in ("A2:A3", "D2:D3")], Data=rows))
    assert [[part.cost for part in each.parts] for each in result.project.subsystems] == [[900, 900]]
    assert "D2:D3" in " ".join(result.notes)


@pytest.mark.parametrize(("cell", "cause"), [("#DIV/0!", "error"), ("=B2*2", "formula without its result"), (True, "")])
def test_a_cell_that_is_no_number_never_becomes_0(cell, cause):
    book = xlsx(Data=[*PLAIN, ["Fuse", 5, cell]])
    with pytest.raises(NeedsChoiceError, match=f"{cause}.*cell C4"):
        imported(book)
    assert parts_of(imported(book, cells={"all": "missing"}).project)[2].cost is None


@pytest.mark.parametrize(("name", "mark"), [("b.csv", "."), ("b.csv", ","), ("b.xlsx", ".")])
@pytest.mark.parametrize("project", [rrap.load(EVERY_MODEL), stored("series")], ids=["every model", "cost curves"])
def test_our_own_bill_of_materials_imports_again(project, name, mark):
    table = bill_table(project, rrap.evaluate(project))
    lines = [row for row in table.rows if row[7].value]
    again = imported(bill_file(table, Path(name), mark)).project
    assert len(again.subsystems) == len(lines)
    for line, subsystem in zip(lines, again.subsystems, strict=True):
        (part,) = subsystem.parts
        assert (part.name, part.maker, part.part_number, subsystem.required) == (*line[1:4], line[4].value)
        assert (part.cost, 1 / part.failure_rate) == pytest.approx((line[5].value, line[7].value), rel=1e-6)
        amounts = {each.heading: part.amount(each.id) for each in again.all_resources}
        for heading, cell in zip(table.headings[8:], line[8:], strict=True):
            assert heading == "Note" or amounts[heading] == pytest.approx(cell.value, rel=1e-6)


def test_the_catalogue_is_filled_and_updated_in_the_projects_units():
    first = "Model\tMTBF (years)\tPrice (€)\tPower (kW)\tMaker\nPX-1\t10\t900\t2.5\tAquar\nPX-2\t20\t1400\t3\tAquar\n"
    project = imported(first, stored("bridge"), kind="catalogue").project
    result = imported("Name;Power (W)\npx-2;2800\nPX-3;500\n", project, kind="catalogue")
    assert [(part.name, part.failure_rate, part.cost, part.amount("power")) for part in result.project.catalogue] == [
        ("PX-1", 1 / 87600, 900, 2.5),
        ("PX-2", 1 / 175200, 1400, 2.8),
        ("PX-3", None, None, 0.5),
    ]
    assert result.project.subsystems == project.subsystems
