import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings

import rrap_desktop as rrap
from rrap_desktop.files.tables.choices import NeedsChoiceError
from rrap_desktop.files.tables.headers import read_heading
from rrap_desktop.files.tables.reading import has_headings
from tests.support.mutations import mutated
from tests.support.problems import stored
from tests.support.sample_tables import SAMPLES, imported
from tests.support.workbooks import ods, saved, xls, xlsx

ROWS = [
    ["name", "alpha", "beta", "wv2", "w"],
    ["Main pump", 2.33e-5, 1.5, 1, 7],
    ["Válvula", 5.41e-6, 1.25, 2, 8.5],
]
EXPECTED = [tuple(row) for row in ROWS[1:]]
CLEAN = "".join(",".join(map(str, row)) + "\n" for row in ROWS)
PARTS = (
    "Subsystem,Part,MTBF (h),Unit cost,Unit weight\n"
    'Pump,Small,"20,000",120,7\n,Large,"50,000",310,9.5\nValve,Basic,8000,15,0.4\n'
)


def curves(source, **choices):
    return [
        (each.name, each.alpha, each.beta, each.wv2, each.w) for each in imported(source, **choices).project.subsystems
    ]


KINDS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850")
    },
    "european": CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n") + ";;;;\r\n",
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "title, gaps and a total": "Plant 4, data of 2024\n\n"
    + CLEAN.replace("\n", "\n\n")
    + "Total,,,3,15.5\nSource: vendor\n",
    "scaled greek": "Stage\t10^5·α_i\tβ_i\tw_i·v_i²\tw_i\nMain pump\t2.330\t1.5\t1\t7\nVálvula\t0.541\t1.25\t2\t8.5\n",
    "other order": (
        "Weight (kg);Notes;Beta;α (×10⁻⁶);WiVi2;Component\n7;a, b;1,5;23,3;1;Main pump\n8,5;;1,25;5,41;2;Válvula\n"
    ),
    "columns": (
        "Data of the plant\n\nName        Alpha     Beta  w v2    W\n--------------------------------------\n"
        "Main pump   2.33e-5    1.5     1    7\nVálvula     5.41e-6   1.25     2  8.5\n"
    ),
    "spaces": 'name alpha beta wv2 w\n"Main pump" 2.33e-5 1.5 1 7\nVálvula 5.41e-6 1.25 2 8.5\n',
    "markdown": (
        "| name | alpha | beta | wv2 | w |\n|---|---|---|---|---|\n| Main pump | 2.33e-5 | 1.5 | 1 | 7 |\n| "
        "Válvula | 5.41e-6 | 1.25 | 2 | 8.5 |\n"
    ),
    "row of units": "name,alpha,beta,wv2,w\n,(1e-5),-,,kg\nMain pump,2.33,1.5,1,7\nVálvula,0.541,1.25,2,8.5\n",
    "across the page": "".join(",".join(map(str, row)) + "\n" for row in zip(*ROWS, strict=True)),
    "xlsx": xlsx(Cover=[["Plant 4"]], Data=[["Data"], [], *ROWS]),
    "xls": xls(ROWS),
    "ods": ods(ROWS),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_table_gives_the_same_data(kind):
    assert curves(KINDS[kind]) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Насос охлаждения", "cp1251"), ("Zawór główny", "cp1250"), ("冷却ポンプ", "cp932")],
)
def test_other_code_pages_are_guessed_and_told(name, encoding):
    result = imported(CLEAN.replace("Válvula", name).encode(encoding))
    assert result.project.subsystems[1].name == name
    assert "not Unicode" in result.notes[0]


def test_limits_that_differ_from_columns_only_by_case():
    project = imported("i\tα\tβ\tw·v²\tw\tV\tC\tW\n1\t2e-5\t1.5\t1\t7\t110\t175\t200\n2\t1e-5\t1.5\t2\t8\n").project
    assert (project.limits, [each.w for each in project.subsystems]) == (stored("series").limits, [7, 8])
    assert project.structure.series == ("1", "2")


@pytest.mark.parametrize(
    ("heading", "field", "factor"),
    [
        ("alpha x 10^5", "alpha", 1e-5),
        ("10⁵α", "alpha", 1e-5),
        ("alpha [1e-5]", "alpha", 1e-5),
        (r"$10^5 \cdot \alpha_i$", "alpha", 1e-5),
        ("Failure rate (FIT)", "failure_rate", 1e-9),
        ("FIT", "failure_rate", 1e-9),
        ("λ (1/h)", "failure_rate", 1),
        ("λ [h⁻¹]", "failure_rate", 1),
        ("λ (per 10⁶ h)", "failure_rate", 1e-6),
        ("Failures per million hours", "failure_rate", 1e-6),
        ("failure rate /1000 h", "failure_rate", 1e-3),
        ("Failure rate (%/1000 h)", "failure_rate", 1e-5),
        ("failure rate per year", "failure_rate", 1 / 8760),
        ("MTBF (years)", "mtbf", 8760),
        ("MTBF (10³ h)", "mtbf", 1000),
        ("mtbf_hours", "mtbf", 1),
        ("Reliability (%)", "reliability", 0.01),
        ("Price ($)", "cost", 1),
        ("w*v^2", "wv2", 1),
        ("Notes", None, 1),
    ],
)
def test_headings(heading, field, factor):
    column = read_heading(heading)
    assert (column.field, column.factor, column.doubt) == (field, pytest.approx(factor, rel=1e-12), "")


def test_parts_lists():
    pump, valve = imported(PARTS).project.subsystems
    assert [(part.name, part.failure_rate, part.cost, part.weight) for part in pump.parts + valve.parts] == [
        ("Small", 5e-5, 120, 7),
        ("Large", 2e-5, 310, 9.5),
        ("Basic", 1.25e-4, 15, 0.4),
    ]


@pytest.mark.parametrize(
    ("source", "choice"),
    [
        ("Subsystem;MTBF;Cost\nPump;20.000;12\n", {"decimal": ","}),
        ("Subsystem;MTBF;Cost\nPump;20,000;12,5\n", {"decimal": "."}),
        ("Subsystem,MTBF (cycles),Cost\nPump,10000,12\n", {"columns": {"MTBF (cycles)": "mtbf*2"}}),
        ("Subsystem,MTBF,FIT\nPump,20000,7\n", {"columns": {"FIT": "ignore"}}),
        ("Pump,20000\nValve,20000\n", {"columns": {"1": "name", "2": "mtbf"}}),
        (xlsx(A=ROWS, B=[["Subsystem", "MTBF", "Cost"], ["Pump", 20000, 1]]), {"sheet": "B"}),
    ],
    ids=["decimal mark", "mixed marks", "unit", "two rates", "no headings", "two sheets"],
)
def test_what_is_ambiguous_is_asked(source, choice):
    with pytest.raises(NeedsChoiceError) as raised:
        imported(source)
    assert raised.value.choice in choice
    assert imported(source, **choice).project.subsystems[0].parts[0].failure_rate == 5e-5


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (CLEAN.replace("1.25", "1,25"), "row 3: has 6 values under 5 headings"),
        (CLEAN.replace("1.25", "high"), 'row 3, column "beta": "high" is not a number'),
        (CLEAN.replace("1.25", ""), "row 3: .*missing: beta"),
        (CLEAN.replace("8.5", "-8"), "row 3: w: must be a number, 0 or more"),
        (CLEAN.replace(",7", ",7 kg").replace("8.5", "8 stone"), 'row 3, column "w": .* unit that is not known'),
        (xlsx(A=[ROWS[0], ["a", 1e-5, datetime.date(2024, 5, 1), 1, 1]]), "is a date"),
        (b"", "holds no table"),
        (b"name,alpha,beta,wv2,w\n", "no rows of data"),
        (CLEAN.replace("Main pump", "Sûreté").encode() + b"\xff", "line 4: is not text in a known encoding"),
        (b"PK\x03\x04 broken", "cannot be read as a workbook"),
    ],
    ids=range(10),
)
def test_faults_name_their_place(source, message):
    with pytest.raises(rrap.InputError, match=message):
        imported(source)


def test_workbooks_past_the_limits():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sheet.xml", bytes(201 * 2**20))
    with pytest.raises(rrap.InputError, match="200 MB"):
        imported(output.getvalue())
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    with pytest.raises(rrap.InputError, match="5,000,000 cells"):
        imported(saved(book))
    with pytest.raises(rrap.InputError, match="5,000,000 cells"):
        imported(xls([*ROWS, *[[]] * 30_000, [""] * 200 + [1]]))


@pytest.mark.parametrize(
    ("heading", "line", "count", "limit"),
    [
        ("Subsystem,FIT", "S{0},{0}", 1001, "1,000 subsystems"),
        ("Subsystem,FIT", "Pump,{0}", 101, "100 parts"),
        ("Subsystem,FIT", "Pump,{0}", 5000, "100 parts"),
        ("Board,Part,Qty,FIT", "Main,P{0},1,{0}", 5000, "1,000 subsystems"),
        ("Catalogue\nPart,FIT", "P{0},{0}", 50_001, "limit of 50,000"),
    ],
)
def test_tables_past_a_projects_limits(heading, line, count, limit):
    with pytest.raises(rrap.InputError, match=limit):
        imported("\n".join([heading, *(line.format(number + 1) for number in range(count))]))


def test_a_total_does_not_count_against_the_limit():
    lines = [f"S{number},2" for number in range(1000)]
    assert len(imported("\n".join(["Subsystem,FIT", *lines, "Whole system,2000"])).given) == 1000


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Vendor list\n\nModel\tMTBF\nPX-1\t20000\n", True),
        ("Laite\tFIT\nPumppu\t20\n", True),
        ("Name\tPrice\nPump\t20\n", True),
        ("Power\nHeat\nLevel\n", False),
        ("Power supply\t20000\t12\nHeat pump\t30000\t900\n", False),
        ("12 FIT\t5 kg\n20 FIT\t3 kg\n", False),
    ],
)
def test_pasted_text_is_told_from_a_range_of_cells(text, expected):
    assert has_headings(text) == expected


def test_a_million_empty_rows_change_nothing():
    assert curves(CLEAN + ",,,,\r\n" * 1_000_000) == EXPECTED
    assert curves("\n" * 5000 + CLEAN) == EXPECTED


def test_importing_into_a_project_updates_by_id_or_name_and_keeps_the_structure():
    before = stored("pumping_station")
    result = imported("name,alpha,beta,v,w\noutlet VALVE,3e-5,,,\ncontroller,,,2,\nFan,1e-5,1,1,1\n", before)
    after = result.project.by_id
    assert (after["valve"].alpha, after["valve"].beta, after["valve"].name) == (3e-5, 1.1, "Outlet valve")
    assert (after["controller"].v, after["controller"].wv2) == (2, None)
    assert result.project.structure == before.structure
    assert result.notes == ('New, and not yet in the diagram: "Fan".',)


TEXTS = [PARTS, *(sample["text"] for sample in SAMPLES.values())]


@settings(max_examples=600)
@given(mutated([each if isinstance(each, bytes) else each.encode() for each in (*KINDS.values(), *TEXTS)]))
def test_a_damaged_table_gives_a_project_or_a_message(data):
    try:
        assert imported(data).given
    except rrap.InputError as error:
        assert str(error).encode()
