import pytest
from hypothesis import given
from hypothesis import strategies as st

from rrap_desktop import InputError
from rrap_desktop.model.quotes import fit_curve
from rrap_desktop.model.subsystem import Quote
from rrap_desktop.model.units import (
    exact,
    parse_number,
    parse_probability,
    parse_rate,
    percent_up,
    reliability_text,
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,99", 0.99),
        ("0,999", 0.999),
        ("5.41e-6", 5.41e-6),
        ("2,33E-05", 2.33e-5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1 250", 1250),
        ("1'250.5", 1250.5),
        ("−3", -3),
        ("2.33×10⁻⁵", 2.33e-5),
        (".5", 0.5),
        ("1.250", 1.25),
        ("1,000,000", 1e6),
    ],
)
def test_numbers_as_typed(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "1,250", "1,2,3", "1 2", "nan", "inf", "1e999", "1_0", "1..2", "--1"])
def test_what_is_not_clearly_a_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_shown_numbers_read_back(value):
    assert parse_number(exact(value)) == value


@pytest.mark.parametrize(
    "text",
    ["4e-6", "4e-6 /h", "4e-6 1/h", "4000 FIT", "4 fpmh", "4 per million hours", "250000 h", "MTBF 250000"],
)
def test_rates_in_any_unit(text):
    assert parse_rate(text) == 4e-6


def test_percentages():
    assert parse_probability("99,9 %") == 0.999
    assert [percent_up(each) for each in (0.004, 0.00401, 9e-7, 0.5)] == ["0.4%", "0.41%", "0.00009%", "50%"]


@given(st.floats(1e-300, 1))
def test_reliability_is_never_shown_as_one(q):
    text = reliability_text(q)
    assert text.startswith("1 − ") or float(text) < 1


def test_reliability_text():
    assert [reliability_text(q) for q in (2.46225736e-5, 1e-12, 1e-20, 0)] == [
        "0.99997538",
        "0.9999999999990",
        "1 − 1e-20",
        "1",
    ]


def test_a_curve_from_quotes():
    assert fit_curve([Quote(mtbf=mtbf, price=2e-5 * mtbf**1.5) for mtbf in (1e3, 5e3, 2e4)]) == pytest.approx(
        (2e-5, 1.5)
    )
    with pytest.raises(InputError, match="do not rise"):
        fit_curve([Quote(mtbf=1, price=2), Quote(mtbf=2, price=1)])
    with pytest.raises(InputError, match="two quotes"):
        fit_curve([Quote(mtbf=1, price=2), Quote(mtbf=1, price=3)])
