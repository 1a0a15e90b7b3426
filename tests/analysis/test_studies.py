import statistics

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.files.studies.trade_off import standby_verdict
from tests.support.problems import stored


@pytest.mark.parametrize(("name", "mpi"), [("series", 0.555), ("series_parallel", 0.498), ("bridge", 0.777)])
def test_standby_improves_on_active_as_in_the_paper(name, mpi):
    active, standby, choice, mixed = rrap.compare_strategies(stored(name))
    assert (active.improvement, standby.improvement) == (0, pytest.approx(mpi, abs=5e-4))
    assert standby.improvement <= choice.improvement <= mixed.improvement
    assert mixed.solution.project.current_run.status == "optimal"


def test_standby_is_worse_than_active_for_overspeed():
    assert rrap.compare_strategies(stored("overspeed"))[1].improvement < -60


def test_repeated_runs():
    repeats = rrap.repeat_runs(stored("series"), runs=3, seed=4)
    assert [run.seed for run in repeats.runs] == [4, 5, 6]
    assert repeats.runs[1].value == rrap.solve(stored("series"), solver="paper-ga", seed=5).value
    assert repeats.standard_deviation == pytest.approx(
        statistics.stdev(run.evaluation.reliability for run in repeats.runs)
    )
    assert repeats.distances == pytest.approx([run.value / 3.04207302e-2 - 1 for run in repeats.runs], abs=1e-6)


@pytest.mark.parametrize(
    ("name", "resource"), [("bridge", "cost"), ("series", "volume"), ("pumping_station", "weight")]
)
@pytest.mark.parametrize("gap", [1e-6, 0.5])
def test_trade_off_curves_never_fall(name, resource, gap):
    project = stored(name).replace(solver={"gap": gap})
    points = rrap.trade_off(project, resource, np.linspace(2, 0.02, 10) * getattr(project.limits, resource))
    assert points[0].solution.status == "infeasible"
    q = [1 if point.solution.value is None else point.solution.value for point in points]
    assert q == sorted(q, reverse=True)
    assert len(set(q)) > 3


def test_where_standby_stops_paying():
    points = rrap.trade_off(stored("series"), "switch", [0.9, 0.92, 0.96, 1])
    assert len({round(point.solution.value, 8) for point in points if point.strategy == "active"}) == 1
    assert standby_verdict(points) == "Standby stops paying between a switch reliability of 0.96 and 0.92."


def test_which_limits_bind():
    project = stored("series")
    volume, cost, weight = rrap.limit_worth(project.replace(limits=project.limits.replace(volume=1000)))
    assert (volume.binds, cost.binds, weight.binds) == (False, True, True)
    richer = rrap.solve(project.replace(limits=project.limits.replace(cost=192.5)))
    assert cost.improvement == pytest.approx(1 - richer.value / 3.04207302e-2, rel=1e-4)


def test_a_strategy_that_the_models_rule_out_says_so_in_its_place():
    project = stored("data_centre")
    *allowed, mixed = rrap.compare_strategies(project)
    assert all(each.solution.status in ("optimal", "infeasible") and not each.refusal for each in allowed)
    assert mixed.solution is None and "cannot go with availability" in mixed.refusal
    points = rrap.trade_off(project, "switch", [0.99, 1])
    assert [(each.strategy, each.setting) for each in points if each.refusal] == [("mixed", 0.99), ("mixed", 1)]
    with pytest.raises(rrap.InputError, match="mission time is missing"):
        rrap.compare_strategies(project.replace(measure="reliability"))


def test_studies_of_a_further_resource():
    project = stored("data_centre")
    tight, loose = rrap.trade_off(project, "power", [220, 300])
    assert tight.solution.evaluation.use["power"] <= 220 < loose.solution.evaluation.use["power"]
    assert loose.solution.evaluation.unavailability < tight.solution.evaluation.unavailability
    (power,) = rrap.limit_worth(project)
    richer = rrap.solve(project.replace(limits={"power": 297}))
    assert (power.resource, power.binds) == ("power", True)
    assert power.improvement == pytest.approx(1 - richer.value / rrap.solve(project).value)
    with pytest.raises(rrap.InputError, match="against: must be one of volume, cost, weight, power or switch"):
        rrap.trade_off(project, "heat", [1])


@pytest.mark.parametrize("name", ["data_centre", "spacecraft"])
def test_an_example_holds_its_proven_optimum_and_says_that_it_is_made_up(name):
    project = stored(name)
    solution = rrap.solve(project.replace(design={}), seed=1)
    assert solution.status == "optimal" and "made up" in project.notes
    assert solution.value == pytest.approx(rrap.evaluate(project).use[project.objective.resource])
    assert any(each.parts for each in solution.evaluation.subsystems.values()) == (name == "spacecraft")
