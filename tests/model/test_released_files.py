"""Files of format version 1 give the release's numbers, but not its false claims.

The files in tests/data/released_claims were solved and saved by commit 996c501, and must never be regenerated.
"""

import json

import pytest

import rrap_desktop as rrap
from rrap_desktop.cli import main
from tests.support.problems import DATA

SAVED = DATA / "released_claims"
FALSE_CLAIMS = ["absorbed_blocks", "cost_cap", "r_leeway", "tiny_requirement"]


def content(path):
    return json.loads(path.read_text(encoding="utf-8"))


def saved_again(project, tmp_path):
    rrap.save(project, tmp_path / "again.rrap")
    return tmp_path / "again.rrap"


def test_the_sample_gives_the_numbers_that_the_release_gave():
    analysis = rrap.analyse(rrap.load(DATA / "version_1.rrap"))
    assert analysis.evaluation.unreliability == pytest.approx(0.029999999970459632, rel=1e-12)
    use = {"volume": 58.7, "cost": 131.90588176738862, "weight": 778.8547646804254}
    assert analysis.evaluation.use == pytest.approx(use, rel=1e-13)
    assert analysis.mttf == pytest.approx(29956.953328398216, rel=1e-8)
    birnbaum = {"level_c": 0.04122102223685681, "power": 0.9764429147707763, "fan": 0.04803196282949306}
    assert {key: analysis.importance[key].birnbaum for key in birnbaum} == pytest.approx(birnbaum, rel=1e-12)


@pytest.mark.parametrize(
    ("name", "q"),
    [
        ("bridge", 2.4622573591350265e-05),
        ("absorbed_blocks", 0.003727899405149565),
        ("cost_cap", 2.2763686679454565e-11),
        ("bound_underflow", 3.0724319999999996e-261),
    ],
)
def test_a_saved_design_has_the_q_that_the_release_gave(name, q):
    assert rrap.evaluate(rrap.load(SAVED / f"{name}.rrap")).unreliability == pytest.approx(q, rel=1e-12, abs=0)


@pytest.mark.parametrize("name", [*FALSE_CLAIMS, "bound_underflow"])
def test_a_file_with_a_doubtful_proof_opens_whole_but_without_it(name, tmp_path):
    path = SAVED / f"{name}.rrap"
    again = saved_again(rrap.load(path), tmp_path)
    before = content(path)
    assert before["last_run"]["status"] == ("optimal" if name in FALSE_CLAIMS else "feasible")
    assert content(again) == before | {"version": 2, "last_run": before["last_run"] | {"withdrawn": True}}
    for each in (path, again):
        run = rrap.load(each).current_run
        assert (run.status, run.bound, run.gap) == ("feasible", None, None)
        assert {bound for _, _, bound in run.trace.proof} == {None}
        assert "Optimise to prove it" in run.message


@pytest.mark.parametrize("name", [*FALSE_CLAIMS, "bridge"])
def test_a_report_repeats_only_a_sound_claim(name, tmp_path, qapp):
    for path in (SAVED / f"{name}.rrap", saved_again(rrap.load(SAVED / f"{name}.rrap"), tmp_path)):
        main(["report", str(path), "-o", str(tmp_path / "report.html")])
        page = (tmp_path / "report.html").read_text(encoding="utf-8")
        assert ("Proven optimal" in page) == ("No design " in page) == (name == "bridge")
        (tmp_path / "report.html").unlink()


def test_undoing_an_edit_in_the_file_does_not_bring_a_false_claim_back(tmp_path):
    data = content(SAVED / "absorbed_blocks.rrap")
    (tmp_path / "edited.rrap").write_text(json.dumps(data | {"structure": {"series": ["a", "b", "c"]}}))
    project = rrap.load(tmp_path / "edited.rrap")
    assert project.current_run is None
    assert project.replace(structure=data["structure"]).current_run.status == "feasible"


@pytest.mark.parametrize(("name", "value"), [("absorbed_blocks", 2.472210604e-3), ("tiny_requirement", 2)])
def test_solving_again_gives_a_claim_that_lasts(name, value, tmp_path):
    solution = rrap.solve(rrap.load(SAVED / f"{name}.rrap"))
    assert solution.value == pytest.approx(value, rel=1e-9)
    assert rrap.load(saved_again(solution.project, tmp_path)).current_run.status == "optimal"


def test_a_claim_that_the_faults_could_not_touch_stays(tmp_path):
    path = SAVED / "bridge.rrap"
    for each in (path, saved_again(rrap.load(path), tmp_path)):
        run = rrap.load(each).current_run
        assert (run.status, run.bound) == ("optimal", content(path)["last_run"]["bound"])
