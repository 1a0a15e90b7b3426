"""What the rest of the program takes on trust from every life in `LIVES`."""

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.lives import LIVES
from tests.support.problems import curve, project_of


def shapes_of(kind):
    if kind.shapes is None:
        return [None]
    least, most, whole = kind.shapes
    return [least, round((least * most) ** 0.5, 0 if whole else 2), most]


CASES = [(model, shape) for model, kind in LIVES.items() for shape in shapes_of(kind)] + [("weibull", 1.5)]


@pytest.fixture(params=CASES, ids=str)
def life(request):
    model, shape = request.param
    return LIVES[model](shape or 1.0)


def log_ages(life, points):
    """Evenly spaced, over all but 1e-14 of the life at each end."""
    return np.linspace(np.log(life.age_at(1e-14)), np.log(life.age_at(32)), points)


def test_the_density_is_that_of_the_hazard_and_has_a_mean_of_one(life):
    log_x = log_ages(life, 40_001)
    density, step = np.exp(life.log_density(log_x)), log_x[1] - log_x[0]
    failed = -np.expm1(-life.hazard(np.exp(log_x)))
    between = (density[:-2:2] + 4 * density[1::2] + density[2::2]) * step / 3
    assert failed[0] + between.cumsum() == pytest.approx(failed[2::2], rel=1e-8, abs=0)
    assert (density * np.exp(log_x)).sum() * step == pytest.approx(1, rel=1e-3)


def test_age_at_inverts_the_hazard(life):
    hazards = [1e-60, 1e-9, 0.7, 30]
    assert life.hazard(np.array([life.age_at(each) for each in hazards])) == pytest.approx(hazards, rel=1e-9, abs=0)


def test_the_hazard_is_usable_at_any_age(life):
    hazard = life.hazard(np.array([0, 1e-300, 1e-30, 1, 1e30, 1e60]))
    assert hazard[0] == 0
    assert np.isfinite(hazard).all()
    assert (np.diff(hazard) >= 0).all()
    assert life.wears or hazard[3] == pytest.approx(1)


def test_draws_follow_the_hazard(life):
    lives = life.draw(np.random.default_rng(0), (200, 200))
    for hazard in (0.1, 0.7, 2):
        assert (lives > life.age_at(hazard)).mean() == pytest.approx(np.exp(-hazard), abs=0.01)
    assert 0.5 < np.log(lives).std() / life.width < 2


def test_the_bend_is_what_the_proof_needs(life):
    log_x = log_ages(life, 400)
    bend, hazard = life.bend(np.exp(log_x)), life.hazard(np.exp(log_x))
    curvature, noise = np.diff(bend, 2), 1e-12 * (1 + np.abs(bend).max())
    assert (curvature >= -noise).all()
    assert (np.diff(curvature) >= -noise).all()
    assert (np.diff(bend - hazard, 2) >= -noise).all()
    assert (np.diff(bend + life.log_density(log_x), 2) >= -noise).all()


def test_slowing_leaves_its_share_of_the_hazard_or_common_cause_is_refused(life):
    ages, factor = np.exp(log_ages(life, 20)), life.slowing(0.3)
    if factor is not None:
        assert life.hazard(factor * ages) == pytest.approx(0.3 * life.hazard(ages), rel=1e-12, abs=0)
        return
    model = next(name for name, kind in LIVES.items() if type(life) is kind)
    project = project_of("a", [curve("a", life={"model": model, "shape": life.shape}, common_cause=0.1)])
    if life.wears:
        with pytest.raises(rrap.InputError, match="common cause"):
            rrap.solve(project)


@pytest.mark.parametrize(("model", "shape"), CASES)
def test_cold_spares_are_proven_and_agree_with_the_simulation(model, shape):
    pump = curve("a", life={"model": model, "shape": shape}, n_min=2, n_max=3, r_min=0.02, r_max=0.6)
    solution = rrap.solve(project_of("a", [pump], limits={"cost": 1e4}, switch={"reliability": 0.9}), seed=1)
    assert solution.status == "optimal"
    assert rrap.simulate(solution.project, 20_000, seed=1).agrees


@pytest.mark.parametrize("units", [2, 10, 50])
@pytest.mark.parametrize(("model", "shape"), CASES)
def test_with_a_perfect_switch_the_mean_lives_of_cold_spares_add_up(model, shape, units):
    pump = curve("a", life={"model": model, "shape": shape}, n_max=50)
    project = project_of("a", [pump], switch={"reliability": 1}, design={"a": {"n": units, "failure_rate": 5e-4}})
    assert rrap.analyse(project).mttf == pytest.approx(units / 5e-4, rel=1e-6)
