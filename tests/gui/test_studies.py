import base64
import csv
import re
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import rrap_desktop as rrap
from rrap_desktop.files.summary import text_of
from rrap_desktop.gui.studies.pages import PAGES
from tests.support.editing import edit_subsystems
from tests.support.problems import blocks, project_of, stored


def study(user, title):
    user.choose(title)
    user.wait()
    return user.window.analysis.page


def texts(table):
    return [[text_of(cell) for cell in row] for row in table.rows]


def test_comparing_strategies_and_applying_one(user):
    user.open("bridge")
    page = study(user, "Compare strategies")
    assert [row[3] for row in texts(page.open_table)] == ["0.0%", "77.7%", "77.7%", "85.9%"]
    page.choose(3)
    page.apply_button.click()
    assert {each.strategy for each in user.project.subsystems} == {"mixed"}
    result = user.workspace.result
    assert (result.reliability.text(), result.headline.text()) == ("R 0.99998443", "✓ Proven optimal")


def test_an_outdated_study_says_so_and_cannot_be_applied(user):
    user.open("overspeed")
    page = study(user, "Compare strategies")
    assert "Standby is worse" in page.verdict.text()
    page.choose(0)
    user.document.edit("", user.project.replace(mission_time=500))
    assert page.verdict.text().startswith("Out of date")
    assert not page.apply_button.isEnabled()


def test_a_click_on_a_trade_off_point_previews_its_design(user):
    user.open("bridge")
    user.window.show_analysis("trade_off")
    page = user.window.analysis.page
    user.fill(page.points, "3")
    user.wait()
    assert "cost (19.2%), weight (16.5%)" in page.verdict.text()
    page.plot.grab()
    at = page.plot.position_of(0)
    assert "Cost limit: 87.5" in page.plot.under(QPointF(at))[0]
    QTest.mouseClick(page.plot.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert page.diagram.drawing.state.evaluation.use["cost"] == pytest.approx(87.5)
    assert user.project == stored("bridge")


def test_a_study_fills_in_as_it_goes_and_can_be_stopped(user):
    user.open("bridge")
    user.window.show_analysis("repeats")
    page = user.window.analysis.page
    user.fill(page.runs, "1000")
    user.qtbot.waitUntil(lambda: len(page.plot.chart.series) > 2, timeout=60_000)
    user.choose("Stop")
    user.wait()
    assert page.verdict.text().startswith("Stopped before the end. The standard deviation of R")
    user.fill(page.runs, "0")
    assert page.verdict.text() == "Runs: must be a whole number from 1 to 1000"


def test_weak_points_tint_the_diagram_and_cut_sets_light_up(user):
    user.open("bridge")
    page = study(user, "Weak points")
    assert max(page.diagram.drawing.tints, key=page.diagram.drawing.tints.get) == "4"
    page.tables[1].selectRow(0)
    assert page.diagram.drawing.failed == ("2", "4")


def test_a_kept_design_has_its_own_strategy(user):
    user.open("bridge")
    page = study(user, "Compare strategies")
    for row, name in ((1, "Standby"), (3, "Mixed")):
        page.choose(row)
        user.answers.append(name)
        page.keep_button.click()
    page = study(user, "Kept designs")
    expected = [("0.99997538", "standby", "Yes"), ("0.99998443", "mixed", "Yes")]
    for row, (reliability, strategy, _) in reversed(list(enumerate(expected, 1))):
        assert [(each[1], *each[-3:-1]) for each in texts(page.open_table)[1:]] == expected
        page.choose(row)
        page.apply_button.click()
        assert {each.strategy for each in user.project.subsystems} == {strategy}
        assert user.workspace.result.reliability.text() == f"R {reliability}"
        assert user.document.state.evaluation.feasible
        study(user, "Kept designs")


def draw_trade_off(user, project, required):
    user.open(project.replace(objective={"kind": "min_cost", "reliability": required}))
    user.window.show_analysis("trade_off")
    page = user.window.analysis.page
    user.fill(page.points, "2")
    user.wait()
    return page


@pytest.mark.parametrize(
    ("answer", "objective", "cost_limit"),
    [
        ("Keep Lowest Cost", "min_cost", 262.5),
        ("Highest Reliability", "max_reliability", 262.5),
        ("Cancel", "min_cost", 175),
    ],
)
def test_applying_a_trade_off_asks_before_it_changes_the_objective(user, answer, objective, cost_limit):
    page = draw_trade_off(user, stored("series"), required=0.9)
    page.choose(1)
    user.answers.append(answer)
    page.apply_button.click()
    assert (user.project.objective.kind, user.project.limits.cost) == (objective, cost_limit)
    assert (user.project.current_run is not None) == (objective == "max_reliability")


def two_parts(**limits):
    """Each unit has R = 0.9 and uses one of everything, so R = 0.995 takes three of the four that are allowed."""
    part = {"name": "A", "failure_rate": 1.0536e-4, "cost": 1, "weight": 1, "volume": 1}
    return project_of("a", [{"id": "a", "parts": [part], "n_max": 4, "strategy": "active"}], limits=limits)


@pytest.mark.parametrize(
    ("project", "required", "words"),
    [
        (stored("parts_14"), 0.9985, "The limits together put the required R of 0.9985 out of reach"),
        (two_parts(cost=2, weight=9), 0.995, "out of reach. Enough more cost would"),
        (two_parts(cost=2, weight=2), 0.99999, "Even with no limits"),
        (two_parts(cost=9, weight=9), 0.995, "No single limit binds"),
    ],
    ids=["limits together", "one limit", "bounds", "room to spare"],
)
def test_trade_offs_say_what_puts_a_requirement_out_of_reach(user, project, required, words):
    assert words in draw_trade_off(user, project, required).verdict.text()


def test_life_follows_the_design(user):
    user.open(blocks("a", {"a": 0}))
    page = study(user, "Life")
    assert "∞" in page.verdict.text()
    user.document.edit("", stored("bridge"))
    user.wait()
    assert page.verdict.text() == "The mean time to failure is 11869.8 h."


def test_keeping_and_comparing_designs(user):
    user.open("bridge")
    page = study(user, "Kept designs")
    user.answers += ["The paper's", "Published"]
    page.keep_button.click()
    user.optimise()
    page.choose(1)
    page._rename()
    user.wait()
    assert texts(page.open_table)[1][:4] == ["Published", "0.99997413", "2.587e-5", "-5.1%"]
    page.choose(1)
    page.apply_button.click()
    assert user.workspace.result.reliability.text() == "R 0.99997413"


@pytest.mark.parametrize(
    "project",
    [
        stored("overspeed"),
        stored("version_1"),
        stored("series").replace(limits={"volume": 1}),
        stored("series").replace(structure=None),
        blocks("a", {"a": 0}),
        stored("version_2"),
        stored("data_centre"),
    ],
    ids=["no design", "version 1", "infeasible", "empty", "never fails", "version 2", "availability"],
)
def test_every_page_copes(user, project):
    user.open(project.replace(solver={"gap": 0.01, "time_limit": 0.5, "ga": {"population": 10, "generations": 2}}))
    for kind in PAGES:
        user.window.show_analysis(kind.key)
        page = user.window.analysis.page
        for name, text in (("missions", "1000"), ("points", "2"), ("runs", "2")):
            if hasattr(page, name):
                getattr(page, name).setText(text)
        page.start()
        user.wait()
        page.grab()
        assert page.verdict.text() or page.open_table.rows


@pytest.fixture
def awkward(user):
    project = edit_subsystems(rrap.solve(stored("bridge"), seed=77).project, ["1"], name="=2+3")
    user.open(edit_subsystems(project, ["2"], name="<b>x</b>").replace(name="<script>A & B"))


def write(user, entry, path):
    user.choose(entry, path)
    user.wait()
    return path


def test_the_html_report_is_whole_and_names_stay_text(user, awkward, tmp_path):
    study(user, "Compare strategies")
    page = write(user, "Report", tmp_path / "r.html").read_text(encoding="utf-8")
    for words in (
        "0.99997538",
        "Proven optimal",
        "<td>77 (it only repeats",
        "Exponential",
        "repaired",
        "77.7%",
        rrap.__version__,
        "&lt;b&gt;x",
    ):
        assert words in page
    assert "<b>" not in page and "<script" not in page
    pictures = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', page)
    assert len(pictures) == page.count("src=") == 5
    assert "<b>x</b>" in "".join(ElementTree.fromstring(base64.b64decode(pictures[0])).itertext())


def test_the_workbook_holds_numbers_and_no_formulas(user, awkward, tmp_path):
    book = openpyxl.load_workbook(write(user, "Report", tmp_path / "r.xlsx"))
    assert book["Result"]["B1"].value == pytest.approx(0.999975377426, abs=1e-11)
    assert [cell.value for cell in book["Design"][2][:2]] == ["=2+3", "3 units, one running"]
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


def test_pictures_and_tables_export(user, awkward, tmp_path):
    assert write(user, "Report", tmp_path / "r.pdf").read_bytes().count(b"/Type /Page\n") in (3, 4)
    assert QImage(str(write(user, "Diagram as SVG or PNG", tmp_path / "d.png"))).width() > 1000
    plot = ElementTree.parse(write(user, "Plot as SVG or PNG", tmp_path / "p.svg")).getroot()
    assert "Failure probability Q" in "".join(plot.itertext())
    rows = list(
        csv.reader(write(user, "Table as CSV", tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines())
    )
    assert rows[1][:2] == ["'=2+3", "2.33e-5"]
    assert rrap.import_table(tmp_path / "t.csv").project.subsystems[0].name == "=2+3"
