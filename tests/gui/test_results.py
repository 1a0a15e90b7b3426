"""The result panel, the bill of materials, the front and the reports, in the window."""

import csv
import itertools
import math
import shutil
import subprocess

import openpyxl
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest

import rrap_desktop as rrap
from rrap_desktop.analysis.study import Update
from rrap_desktop.files.summary import text_of
from rrap_desktop.gui.studies import front
from tests.support.problems import project_of, stored

AWKWARD = "=1+<b>"
PARTS = [
    {"name": AWKWARD, "failure_rate": 1e-4, "cost": 250.5, "maker": "<i>M", "part_number": "007"},
    {"name": "Valve", "failure_rate": 5e-5, "cost": 100},
]


def pumps(**changes):
    """Twin pumps behind a valve."""
    subsystems = [
        {"id": "valve", "name": "Inlet", "parts": ["Valve"], "strategy": "active", "n_max": 3},
        {"id": "a", "name": "Pump", "parts": [AWKWARD], "strategy": "active", "n_max": 3},
        {"id": "b", "twin_of": "a"},
    ]
    project = project_of(
        {"series": ["valve", {"parallel": ["a", "b"]}]},
        subsystems,
        catalogue=PARTS,
        resources=[{"id": "cost", "unit": "EUR"}],
        design={"valve": {"n": 1, "part": "Valve"}, "a": {"n": 1, "part": AWKWARD}},
    )
    return project.replace(**changes)


def opened(user, key):
    user.window.show_analysis(key)
    user.wait()
    return user.window.analysis.page


def written(user, entry, path):
    user.choose(entry, path)
    user.wait()
    return path


def test_the_panel_leads_with_the_objective_and_says_the_design_in_words(user):
    user.open(pumps(objective={"kind": "min_cost", "reliability": 0.98}))
    user.optimise()
    panel = user.workspace.result
    assert (panel.amount.text(), panel.headline.text()) == ("Cost 701 EUR", "✓ Proven optimal")
    assert panel.amount.font().pointSizeF() > panel.reliability.font().pointSizeF()
    assert panel.design.text() == f"• Inlet: 2 × Valve, both running\n• Pump and its twin: each 1 × {AWKWARD}"
    assert panel.design.textFormat() == Qt.TextFormat.PlainText


def test_a_total_with_a_missing_price_says_so(user):
    user.open(pumps(catalogue=[PARTS[0] | {"cost": None}, PARTS[1]]))
    assert user.workspace.result.uses["cost"].text() == "at least 100 EUR"
    assert opened(user, "bill").verdict.text() == f"The total cost is at least 100 EUR: it is missing for {AWKWARD}."


def test_the_bill_follows_an_edit_and_a_name_stays_text(user):
    user.open(pumps())
    page = opened(user, "bill")
    assert page.verdict.text() == "The total cost is 601 EUR."
    hint = page.tables[0].model().index(1, 1).data(Qt.ItemDataRole.ToolTipRole)
    assert QTextDocumentFragment.fromHtml(hint).toPlainText() == AWKWARD
    user.document.edit("", pumps(catalogue=[PARTS[0] | {"maker": "Other"}, PARTS[1]]))
    user.wait()
    assert [text_of(cell) for cell in page.open_table.rows[1][:7]] == [
        "Pump", AWKWARD, "Other", "007", "2", "250.50", "501"
    ]  # fmt: skip


def test_the_bill_is_exported_as_the_locale_wants_it(user, tmp_path):
    user.open(pumps())
    page = opened(user, "bill")
    user.answers += [tmp_path / "b.xlsx", tmp_path / "b.csv"]
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        page.export_button.click()
        page.export_button.click()
    finally:
        QLocale.setDefault(usual)
    cell = openpyxl.load_workbook(tmp_path / "b.xlsx").active["B3"]
    assert (cell.value, cell.data_type) == (AWKWARD, "s")
    rows = list(csv.reader((tmp_path / "b.csv").read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))
    assert rows[2][4:7] == ["2", "250,5", "501"]


def test_the_front_draws_itself_and_a_click_takes_a_design(user):
    user.open(pumps())
    page = opened(user, "front")
    valve, pump = -math.expm1(-0.05), -math.expm1(-0.1)
    designs = {
        (100 * valves + 501 * units, 1 - (1 - valve**valves) * (1 - pump ** (2 * units)))
        for valves, units in itertools.product([1, 2, 3], repeat=2)
    }
    best = sorted(one for one in designs if not any(other[0] < one[0] and other[1] < one[1] for other in designs))
    assert [row[0].value for row in page.open_table.rows] == [cost for cost, _ in best]
    assert page.next_step.text().startswith("From the present design: A further 100 EUR lowers")

    page.plot.grab()
    QTest.mouseClick(page.plot.viewport(), Qt.MouseButton.LeftButton, pos=page.plot.position_of(3))
    taken = user.document.state.evaluation
    assert (taken.use["cost"], taken.q) == pytest.approx(best[3])
    assert page.is_current and not page.running and page.plot.chart.series[-1].x == [best[3][0]]
    user.document.history.undo()
    assert user.project == pumps()


@pytest.fixture
def endless_front(user, monkeypatch):
    """The page of a front that has its points, and never finishes."""
    found = rrap.front(pumps())
    monkeypatch.setattr(front, "front_steps", lambda *_: itertools.repeat(Update(0.5, "Still searching", found)))
    user.open(pumps())
    user.window.show_analysis("front")
    page = user.window.analysis.page
    user.qtbot.waitUntil(lambda: bool(page.open_table.rows))
    return page


def test_the_front_shows_progress_and_can_be_stopped(user, endless_front, tmp_path):
    count = len(endless_front.open_table.rows)
    assert (endless_front.verdict.text(), user.window.status.text()) == (f"So far: {count} designs.", "Still searching")
    user.choose("Stop")
    user.wait()
    assert endless_front.verdict.text() == f"Stopped before the end. {count} designs."
    assert "Stopped before the end" in written(user, "Report", tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_front_that_nobody_will_see_is_dropped(user, endless_front):
    user.window.show_design()
    user.document.edit("", user.project.replace(mission_time=5))
    assert not endless_front.running and endless_front.presentation is None


def test_life_says_that_it_has_no_meaning_with_repair(user):
    user.open("data_centre")
    assert "no meaning under availability" in opened(user, "life").verdict.text()


def test_a_reliability_axis_ends_at_1(user):
    user.open("bridge")
    plot = opened(user, "life").plot
    axis = plot.getAxis("left")
    ((_, ticks),) = axis.tickValues(*axis.range, axis.height())
    assert max(ticks) == pytest.approx(1)


def test_a_shock_lights_up_a_subsystem_and_its_twin(user):
    user.open("data_centre")
    page = opened(user, "weak_points")
    page.tables[1].selectRow([row[0] for row in page.tables[1].table.rows].index("Common cause of UPS A"))
    assert page.diagram.drawing.failed == ("ups_a", "ups_b")


@pytest.mark.parametrize("name", ["data_centre", "spacecraft"])
def test_each_report_of_a_new_example_has_the_bill(user, name, tmp_path):
    user.open(name)
    cost = rrap.evaluate(stored(name)).use["cost"]
    book = openpyxl.load_workbook(written(user, "Report", tmp_path / "r.xlsx"))
    assert book.sheetnames == ["Result", "Design", "Bill of materials", "Inputs", "Analysis"]
    assert [row[6].value for row in book["Bill of materials"] if row[0].value == "Total"] == [cost]
    page = written(user, "Report", tmp_path / "r.html").read_text(encoding="utf-8")
    assert ">Bill of materials</h2>" in page and "made up" in page
    assert written(user, "Report", tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_pdf_keeps_names_as_text_and_words_and_rows_whole(user, tmp_path):
    wordy = [
        {"name": f"Start{n} {'of a long text ' * (5 + n % 9)}End{n}", "failure_rate": 1e-5, "cost": 1}
        for n in range(60)
    ]
    project = pumps()
    inlet = project.subsystems[0].replace(name="Instrumentation", parts=["Valve", *wordy])
    user.open(project.replace(subsystems=[inlet, *project.subsystems[1:]]))
    path = written(user, "Report", tmp_path / "r.pdf")
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    assert "Bill of materials" in text and AWKWARD in text and "<i>M" in text
    assert text.count("Instr") == text.count("Instrumentation") > 60
    assert all(len(page.split()) > 30 for page in text.split("\f")[:-2])  # no page is left empty
    words = text.split()  # a row that is cut is painted on both its pages
    assert all(words.count(f"Start{n}") == words.count(f"End{n}") == 1 for n in range(60))
