"""Programs written against version 1 keep working. The names are those that its manual gave; never shorten a list."""

import json

import pytest

import rrap_desktop as rrap
from rrap_desktop.cli import main
from tests.support.problems import DATA

EVALUATED = "reliability unreliability feasible reasons notices use slack design"
SOLVED = f"{EVALUATED} status bound gap seed seconds message"
MEASURES = "birnbaum criticality raw rrw"


def has(thing, names):
    """Whether it has each of them as a key or an attribute, and none is empty."""
    values = [thing[name] if isinstance(thing, dict) else getattr(thing, name) for name in names.split()]
    return all(value is not None for value in values)


@pytest.fixture(scope="module")
def project():
    return rrap.load("example:series").replace(solver={"ga": {"population": 40, "generations": 5}})


def test_the_names():
    classes = "Analysis Evaluation InputError Project Solution __version__"
    functions = "analyse compare_strategies cut_sets evaluate import_table life_curve limit_worth load repeat_runs"
    assert has(rrap, f"{classes} {functions} save simulate solve trade_off")


def test_a_project_has_the_keys_of_its_file():
    content = json.loads((DATA / "version_1.rrap").read_text(encoding="utf-8"))
    del content["format"], content["version"]
    project = rrap.Project.from_dict(content)
    assert has(project, " ".join(content)) and has(project.limits, "volume cost weight")
    assert project.replace(mission_time=5).mission_time == 5


def test_evaluation_solution_and_analysis(project):
    evaluation = rrap.evaluate(project, design=rrap.load("example:series").design)
    assert has(evaluation, EVALUATED) and has(evaluation.to_dict(), EVALUATED)
    assert evaluation.reliability == pytest.approx(0.96957758, abs=1e-8)
    assert set(evaluation.use) == set(evaluation.slack) == {"volume", "cost", "weight"}
    assert has(evaluation.subsystems["1"], "n active failure_rate unreliability unit_unreliability volume cost weight")
    assert rrap.evaluate(rrap.load("example:pumping_station")).subsystems["power"].part == "Standard"

    settings = {"solver": "best", "seed": 1, "runs": 2, "strategy": "active", "switch": "bound", "gap": 1e-3}
    solution = rrap.solve(project, time_limit=30, **settings)
    assert has(solution, "status project evaluation bound gap seed seconds message runs")
    assert has(solution.runs[0], "seed evaluation") and has(solution.to_dict(), SOLVED)

    analysis = rrap.analyse(project)
    assert has(analysis, "evaluation mttf") and has(analysis.importance["1"], MEASURES)
    assert has(analysis.to_dict(), f"{EVALUATED} mttf importance")


def test_the_studies(project, tmp_path):
    assert has(rrap.life_curve(project, times=[0, 10]), "mttf times reliability unreliability")
    assert has(rrap.cut_sets(project, most=2)[0], "subsystems probability")
    simulation = rrap.simulate(project, missions=1000, seed=0)
    assert has(simulation, "missions failures unreliability interval agrees conclusive verdict")
    assert all(has(row, "strategy solution improvement") for row in rrap.compare_strategies(project))
    assert has(rrap.repeat_runs(project, runs=2, seed=1), "runs optimum standard_deviation distances")
    assert has(rrap.trade_off(project, against="switch", values=[0.9])[0], "setting solution strategy")
    assert all(
        has(rrap.trade_off(project, each, [150])[0], "setting solution") for each in ("cost", "weight", "volume")
    )
    assert has(rrap.limit_worth(project)[0], "resource binds improvement solution")
    (tmp_path / "t.csv").write_text("alpha,beta,w,v\n1e-5,1.5,7,1\n")
    assert has(rrap.import_table(tmp_path / "t.csv", into=None, decimal="."), "project notes")


def test_the_commands_json(capsys):
    def printed(line):
        assert main([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    evaluated = printed("evaluate example:pumping_station")
    assert has(evaluated, EVALUATED) and has(evaluated["design"]["power"], "n active failure_rate part")
    solved = printed("solve example:series --solver best --seed 1 --runs 2 --gap 1e-3 --time-limit 30")
    assert has(solved, SOLVED) and has(solved["runs"][1], "seed reliability unreliability")
    analysed = printed("analyse example:series")
    assert has(analysed, f"{EVALUATED} mttf") and has(analysed["importance"]["1"], MEASURES)
