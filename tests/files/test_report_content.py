"""What reports and studies say. None of it needs Qt."""

import math
import re

import pytest

import rrap_desktop as rrap
from rrap_desktop.analysis.study import finish
from rrap_desktop.analysis.trade_off import whole_trade_off_steps
from rrap_desktop.files import summary, wording
from rrap_desktop.files.exports import as_text
from rrap_desktop.files.report.content import ChartItem, report_steps
from rrap_desktop.files.studies.comparison import present_comparison
from rrap_desktop.files.studies.front import next_step_in_words, present_front
from rrap_desktop.files.studies.repeats import present_repeats
from rrap_desktop.files.studies.simulation import present_simulation
from rrap_desktop.files.studies.trade_off import present_trade_off
from rrap_desktop.files.summary import Table
from rrap_desktop.model import kept_designs
from tests.support.problems import project_of, stored


def words_of(project, studies=None):
    """By section, all its text, with the charts' labels."""
    sections = {}
    for section in finish(report_steps(project, studies or {})).sections:
        texts = [item for item in section.items if isinstance(item, str)]
        texts += [as_text(item) for item in section.items if isinstance(item, Table)]
        texts += [repr(item.chart) for item in section.items if isinstance(item, ChartItem)]
        sections[section.heading] = re.sub(" +", " ", "\n".join(texts))
    return sections


def test_designs_in_words():
    units = rrap.evaluate(stored("spacecraft")).subsystems
    assert [wording.units_in_words(units[key]) for key in ("power", "battery", "computer", "gyros")] == [
        "1 × Power unit PU-3",
        "2 × Battery LB-30 Long Life, both running",
        "3 × Computer OC-Lite, one running",
        "2 × Gyro MG-4 + 1 × Gyro FG-9, all running",
    ]


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("spacecraft", ["Mass (kg)", "Reliability R over 7 y (61320 h)"]),
        ("data_centre", ["Cost (EUR)", "Availability A"]),
        ("bridge", ["Reliability R over 1000 h", "Failure probability Q"]),
    ],
)
def test_a_result_leads_with_the_objective(name, labels):
    project = stored(name)
    assert [row[0] for row in summary.result_table(project, rrap.evaluate(project)).rows[:2]] == labels


def test_a_reviewer_finds_every_input_and_assumption():
    centre, craft, plain = (words_of(stored(name)) for name in ("data_centre", "spacecraft", "bridge"))
    for words in ("UPS A UPS Pro 250 8e-6 125,000 52,000 8 6", "UPS B UPS A", "3.00%", "UPS A 7,000 0.5", "Made up"):
        assert words in centre["Inputs"]
    assert "Parallel Grid; Generators" in centre["Inputs"]
    assert all(words in centre["Assumptions"] for words in ("beta-factor", "repaired by itself", "twin", "overhead"))
    assert "Common cause of UPS A" in centre["Weak points"]
    assert "Weibull, shape 2.2" in craft["Inputs"] and "different parts" in craft["Assumptions"]
    assert not re.search("Weibull|[Tt]win|Repair \\(h|[Oo]verhead|Mixed", plain["Inputs"] + plain["Assumptions"])
    assert all("Total" in each["Bill of materials"] for each in (centre, craft, plain))


def test_under_availability_nothing_is_called_reliability():
    project = rrap.solve(stored("data_centre"), seed=1).project
    project = kept_designs.keep(project, "Kept", project.design, found_in=project)
    project = project.replace(solver={"ga": {"population": 20, "generations": 2}})
    studies = {
        "Compare": present_comparison(project, rrap.compare_strategies(project)),
        "Switch": present_trade_off(project, finish(whole_trade_off_steps(project, "switch", [0.9, 1]))),
        "Power": present_trade_off(project, finish(whole_trade_off_steps(project, "power", [200, 300]))),
        "Front": present_front(project, rrap.front(project, "power")),
        "Repeats": present_repeats(project, rrap.repeat_runs(project, runs=2)),
        "Simulation": present_simulation(project, [rrap.simulate(project, 1000)]),
    }
    sections = words_of(project, studies)
    for heading, text in sections.items():
        assert not re.search(r"(?i:reliab|failure probability)|\b[RQ]\b", text), heading
    assert "no meaning under availability" in sections["Result"] and "no meaning" in sections["Life"]
    assert all("cannot go with availability" in sections[each] for each in ("Compare", "Switch"))


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        (
            "bridge",
            "Mixed is best: it lowers the failure probability by 85.9% against active redundancy. Standby alone",
        ),
        ("overspeed", "Standby is worse than active redundancy"),
    ],
)
def test_the_comparison_names_the_winner(name, verdict):
    project = stored(name)
    assert verdict in present_comparison(project, rrap.compare_strategies(project)).text


def test_the_front_says_what_the_next_sum_buys():
    part = {"name": "P", "failure_rate": 1.0536051565782630e-4, "cost": 250}  # r = 0.9
    subsystems = [{"id": "a", "name": "Pump", "parts": [part], "strategy": "active", "n_max": 3}]
    project = project_of("a", subsystems, resources=[{"id": "cost", "unit": "EUR"}])
    front = rrap.front(project)
    assert [next_step_in_words(project, front, point) for point in front.points] == [
        "A further 250 EUR lowers the failure probability by 90.0%. Pump: 2 × P.",
        "A further 250 EUR lowers the failure probability by 90.0%. Pump: 3 × P.",
        "No design within the limits is better.",
    ]
    assert present_front(project, front).variant(1).design["a"].n == 2


def test_the_front_names_the_best_buy_and_no_drop_reads_as_none():
    offers = {"Plain": (1e-4, 1000), "Same": (0.99999e-4, 1840), "Good": (0.4e-4, 1940), "Best": (0.3e-4, 9000)}
    parts = [{"name": name, "failure_rate": rate, "cost": cost} for name, (rate, cost) in offers.items()]
    project = project_of("a", [{"id": "a", "parts": parts, "n_max": 1}], resources=[{"id": "cost", "unit": "EUR"}])
    front = rrap.front(project)
    assert next_step_in_words(project, front, front.points[0]) == (
        "A further 840 EUR lowers the failure probability by < 0.1%. a: 1 × Same. "
        f"The best buy is a further 940 EUR, for {1 - math.expm1(-0.04) / math.expm1(-0.1):.1%}."
    )
    assert present_front(project, front).chart.log_x


def test_a_report_thins_a_long_front_and_says_so():
    parts = [{"name": f"P{number}", "failure_rate": 1e-4 / number, "cost": number} for number in range(1, 47)]
    project = project_of("a", [{"id": "a", "parts": parts, "n_max": 1}], design={"a": {"n": 1, "part": "P2"}})
    study = present_front(project, rrap.front(project), rrap.evaluate(project))
    table = finish(report_steps(project, {"Front": study})).sections[-1].items[-1]
    assert len(study.tables[0].rows) == 46 and table.title.startswith("17 of the 46 designs")
    assert [row[0].value for row in table.rows] == [1, 2, *range(4, 47, 3)]
    assert [row[3].value for row in table.rows[1:4]] == [1, 2, 3]
