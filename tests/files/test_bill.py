import csv
import io
import math
from pathlib import Path

import openpyxl
import pytest

import rrap_desktop as rrap
from rrap_desktop.files import exports
from rrap_desktop.files.bill import bill_file, bill_table
from rrap_desktop.files.summary import text_of
from tests.support.problems import curve, project_of, stored

AWKWARD = "=1+<b>"


def bill(project):
    return bill_table(project, rrap.evaluate(project))


def records(table):
    return [dict(zip(table.headings, map(text_of, row), strict=True)) for row in table.rows]


def pumps(price=10.5):
    """Twin pumps with a manifold each, and a mirrored supply."""
    catalogue = [
        {
            "name": AWKWARD,
            "failure_rate": 1e-5,
            "cost": price,
            "use": {"power": 3},
            "maker": "@M",
            "part_number": "007",
        },
        {"name": "S", "failure_rate": 2e-5, "cost": 4},
    ]
    return project_of(
        {"parallel": [{"series": ["s", "a"]}, {"series": ["s", "b"]}]},
        [
            {"id": "a", "parts": [AWKWARD], "overhead": {"cost": 2}},
            {"id": "b", "twin_of": "a"},
            {"id": "s", "parts": ["S"]},
        ],
        catalogue=catalogue,
        resources=[{"id": "power", "unit": "kW"}],
        design={"a": {"n": 2, "part": AWKWARD}, "s": {"n": 1, "part": "S"}},
    )


def test_twins_count_and_mirrors_do_not():
    table = bill(pumps())
    assert table.headings[:9] == [
        "Subsystem", "Part", "Maker", "Part number", "Quantity", "Unit price", "Total price", "MTBF (h)", "Power (kW)"
    ]  # fmt: skip
    assert [[text_of(cell) for cell in row] for row in table.rows] == [
        ["a", AWKWARD, "@M", "007", "4", "10.50", "42", "100,000", "3", "2 in each of a, b"],
        ["a", "Overhead of redundancy", "", "", "2", "2.00", "4", "", "0", "1 in each of a, b"],
        ["s", "S", "", "", "1", "4.00", "4", "50,000", "0", ""],
        ["Total", "", "", "", "", "", "50", "", "12", ""],
    ]


@pytest.mark.parametrize("name", ["bridge", "pumping_station", "data_centre", "spacecraft", "version_2"])
def test_the_lines_add_up_to_the_evaluators_totals(name):
    project = stored(name)
    table, use = bill(project), rrap.evaluate(project).use
    *lines, total = table.rows
    assert math.fsum(row[6].value for row in lines) == pytest.approx(use["cost"], rel=1e-12)
    assert total[6].value == use["cost"]
    for resource in project.all_resources:
        if resource.id != "cost" and use[resource.id]:
            column = table.headings.index(resource.heading)
            assert math.fsum(row[4].value * row[column].value for row in lines) == pytest.approx(use[resource.id])
            assert total[column].value == use[resource.id]


def test_a_cost_curve_gives_units_and_their_interconnection():
    units, joining, _ = bill(project_of("a", [curve("a")], design={"a": {"n": 4, "failure_rate": 1e-4}})).rows
    assert (units[4].value, units[5].value) == (4, pytest.approx(20))  # 2e-5 · 1e4^1.5
    assert (joining[1], joining[6].value) == ("Interconnection", pytest.approx(20 * math.e))


def test_a_missing_price_is_plainly_missing():
    table = bill(pumps(price=None))
    first, *_, total = records(table)
    assert (first["Unit price"], first["Total price"], total["Total price"]) == ("missing", "missing", "at least 8")
    assert "missing,missing" in bill_file(table, Path("b.csv"), ".").decode("utf-8-sig")
    assert openpyxl.load_workbook(io.BytesIO(bill_file(table, Path("b.xlsx"), "."))).active["G5"].value == "at least 8"


@pytest.mark.parametrize(("mark", "separator", "price"), [(".", ",", "10.5"), (",", ";", "10,5")])
def test_csv_is_as_excel_expects_it_and_runs_nothing(mark, separator, price):
    data = bill_file(bill(pumps()), Path("b.csv"), mark)
    assert data.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=separator))
    assert rows[1][1:7] == [f"'{AWKWARD}", "'@M", "007", "4", price, "42"]


def test_the_workbook_has_numbers_and_text_but_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(bill_file(bill(pumps()), Path("b.XLSX"), ",")))
    assert [cell.value for cell in book["Bill of materials"][2][1:7]] == [AWKWARD, "@M", "007", 4, 10.5, 42]
    assert all(cell.data_type != "f" for row in book.active for cell in row)


def test_the_decimal_mark_comes_from_the_system(monkeypatch):
    monkeypatch.setattr(exports, "_windows_setting", lambda name: None)
    monkeypatch.setattr(exports.locale, "localeconv", lambda: {"decimal_point": ","})
    assert exports.local_decimal_mark() == ","
    monkeypatch.setattr(exports, "_windows_setting", {"sDecimal": ".", "sList": ";"}.get)  # as in Switzerland
    assert exports.local_decimal_mark() == "."
    assert ";10.5;42;" in exports.as_csv(bill(pumps()), ".").decode()
