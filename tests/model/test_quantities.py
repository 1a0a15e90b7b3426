import math

import pytest

from rrap_desktop.model.base import InputError
from rrap_desktop.model.parts import Life
from rrap_desktop.model.quantities import hours_text, parse_amount, parse_failure_rate, parse_hours, rate_from
from rrap_desktop.model.resources import Resource
from rrap_desktop.model.units import parse_probability

POWER = Resource(id="power", unit="kW")


@pytest.mark.parametrize(
    ("text", "hours"),
    [("5 y", 43800), ("5Y", 43800), ("18 months", 13140), ("1,5 d", 36), ("90 min", 1.5), ("1e3", 1000), ("2 wk", 336)],
)
def test_times_are_read_and_read_back(text, hours):
    assert parse_hours(text) == hours == parse_hours(hours_text(hours))


@pytest.mark.parametrize("text", ["99.9%", "99,9 %", "0.999", "3 nines", "three nines"])
def test_probabilities(text):
    assert parse_probability(text) == 0.999


@pytest.mark.parametrize(("text", "amount"), [("12", 12), ("12 kW", 12), ("12kw", 12), ("800 W", 0.8), ("2 MW", 2000)])
def test_amounts(text, amount):
    assert parse_amount(text, POWER) == amount


@pytest.mark.parametrize(
    ("text", "unit", "rate"), [("250000", "mtbf", 4e-6), ("10 y", "fit", 1 / 87600), ("50 FIT", "mtbf", 5e-8)]
)
def test_a_rate_is_in_its_columns_unit_unless_it_names_another(text, unit, rate):
    assert parse_failure_rate(text, unit) == pytest.approx(rate, rel=1e-14, abs=0)


def test_a_unit_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match='"m" is not a unit of time'):
        parse_hours("5 m")
    with pytest.raises(InputError, match='"kg" cannot be converted to kW'):
        parse_amount("5 kg", POWER)


def test_eta_and_b10_give_the_mean_life():
    life, mean = Life(model="weibull", shape=2.0), 1000 * math.gamma(1.5)
    assert 1 / rate_from(life, 1000, "eta") == pytest.approx(mean)
    assert 1 / rate_from(life, 1000 * math.sqrt(-math.log(0.9)), "b10") == pytest.approx(mean)
