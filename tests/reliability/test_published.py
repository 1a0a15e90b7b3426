"""The designs and values printed in Ardakan and Hamadani (2014)."""

import math

import pytest

import rrap_desktop as rrap
from tests.support.problems import stored

S, P, B = "series", "series_parallel", "bridge"
# Tables 7 to 9: problem, source, printed R, n, r
ACTIVE_DESIGNS = [
    (S, "Hikita 1978", "0.931451", "32233", "0.774887 0.870065 0.898549 0.716524 0.791368"),
    (S, "Hikita 1992", "0.931363", "32233", "0.777143 0.867514 0.896696 0.717739 0.793889"),
    (S, "Hsieh 1998", "0.931578", "32233", "0.779427 0.869482 0.902674 0.714038 0.786896"),
    (S, "Chen", "0.931678", "32233", "0.779266 0.872513 0.902634 0.710648 0.788406"),
    (
        S,
        "Hsieh and You",
        "0.931682340",
        "32233",
        "0.779462304 0.871883456 0.902800879 0.711350168 0.787861587",
    ),
    (S, "Wu", "0.931680", "32233", "0.78037307 0.87178343 0.90240890 0.71147356 0.78738760"),
    (S, "Yeh and Hsieh", "0.9316820", "32233", "0.779399 0.871837 0.902885 0.711403 0.787800"),
    (S, "Valian", "0.931682387", "32233", "0.779416938 0.871833278 0.902885082 0.711393868 0.787803712"),
    (S, "Afonso", "0.93167939", "32233", "0.779874 0.872057 0.903426 0.71096 0.786902"),
    (P, "Hikita 1978", "0.999968750", "33123", "0.83819295 0.85506525 0.87885933 0.91140223 0.85035522"),
    (P, "Hsieh 1998", "0.999974180", "22224", "0.785452 0.842998 0.885333 0.917958 0.870318"),
    (P, "Chen", "0.999976580", "22224", "0.812485 0.843155 0.897385 0.894516 0.870590"),
    (P, "Yeh and Hsieh", "0.999977310", "22224", "0.8197457 0.8450080 0.8954581 0.9009032 0.8684069"),
    (P, "Wu", "0.999976640", "22224", "0.81918526 0.84366421 0.89472992 0.89537628 0.86912724"),
    (
        P,
        "Hsieh and You",
        "0.999976649",
        "22224",
        "0.819591561 0.844951068 0.895428548 0.895522339 0.868490229",
    ),
    (P, "Valian", "0.999976649", "22224", "0.819927087 0.845267657 0.895491554 0.895440692 0.868318775"),
    (P, "Wang and Li", "0.999976650", "22224", "0.819596 0.845 0.895514 0.895519 0.868456"),
    (P, "Afonso", "0.999976610", "22224", "0.82201264 0.84365640 0.89129092 0.89869886 0.86824939"),
    (B, "Hikita 1992", "0.99978937", "33232", "0.81448276 0.82138254 0.89615152 0.71309103 0.81409107"),
    (B, "Hsieh 1998", "0.99987916", "33331", "0.814090 0.864614 0.890291 0.701190 0.734731"),
    (B, "Chen", "0.99988921", "33331", "0.812485 0.867661 0.861221 0.713852 0.756699"),
    (B, "Coelho", "0.99988957", "33241", "0.826678 0.857172 0.914629 0.648918 0.715290"),
    (B, "Wu", "0.99988963", "33241", "0.82868361 0.85802567 0.91364616 0.64803407 0.70227595"),
    (
        B,
        "Hsieh and You",
        "0.9998893505",
        "33331",
        "0.816624176 0.868767396 0.858748781 0.710279379 0.753429200",
    ),
    (B, "Zou", "0.9998896", "33241", "0.82983999 0.85798911 0.91333926 0.64674479 0.70310972"),
    (B, "Valian", "0.99988964", "33241", "0.82809404 0.85800449 0.91416292 0.64790779 0.70456598"),
    (B, "Wang and Li", "0.99988964", "33241", "0.82812427 0.85784692 0.91420816 0.64808425 0.70411685"),
    (B, "Afonso", "0.99988963", "33241", "0.82764257 0.85747845 0.91419677 0.64927379 0.704092"),
]
# What the paper's own formulas give where its printed R does not follow from its printed design.
MISPRINTS = {(S, "Afonso"): 0.931679167}


def by_the_papers_formulas(problem, counts, reliabilities):
    a, b, c, d, e = (1 - (1 - r) ** n for n, r in zip(counts, reliabilities, strict=True))
    if problem == S:
        return a * b * c * d * e
    if problem == P:
        return 1 - (1 - a * b) * (1 - (c + d - c * d) * e)
    return e * (a + c - a * c) * (b + d - b * d) + (1 - e) * (a * b + c * d - a * b * c * d)


@pytest.mark.parametrize(("problem", "source", "printed", "counts", "reliabilities"), ACTIVE_DESIGNS)
def test_active_designs_of_tables_7_to_9(problem, source, printed, counts, reliabilities):
    counts, reliabilities = list(map(int, counts)), list(map(float, reliabilities.split()))
    rows = enumerate(zip(counts, reliabilities, strict=True), 1)
    design = {str(i): {"n": n, "failure_rate": -math.log(r) / 1000} for i, (n, r) in rows}
    result = rrap.evaluate(stored(problem, "active").replace(design=design)).reliability
    assert result == pytest.approx(by_the_papers_formulas(problem, counts, reliabilities), abs=1e-14)
    last_digit = 10.0 ** -len(printed.rstrip("0")[2:])
    if (problem, source) in MISPRINTS:
        assert abs(result - float(printed)) > last_digit
        assert result == pytest.approx(MISPRINTS[problem, source], abs=1e-9)
    else:
        assert result == pytest.approx(float(printed), abs=last_digit)


@pytest.mark.parametrize(
    ("problem", "printed", "slack"),
    [
        (S, "0.96957758", (27, 0.00002478, 7.51891824)),
        (P, "0.999988249", (62, 0.00006415, 6.10414028)),
        (B, "0.99997413", (18, 0.00006867, 4.26476980)),
    ],
)
def test_best_standby_designs(problem, printed, slack):
    result = rrap.evaluate(stored(problem))
    assert f"{result.reliability:.{len(printed) - 2}f}" == printed
    assert result.feasible
    assert tuple(result.slack.values()) == pytest.approx(slack, abs=5e-6)
