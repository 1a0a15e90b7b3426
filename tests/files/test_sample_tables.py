"""The made-up tables of tests/data/tables are read right, or asked about.

Each sample has its `text`. It must then import without a question, unless `asks` has the cell or row that the first
question names; `answers` has the labels of the answers to give. The other keys are what the import must hold, as
`OF_EACH_PART` and `OF_THE_WHOLE` in tests/support/sample_tables.py work them out, and `tells` is a text of its notes.
"""

import csv
import io
import re
import shlex

import pytest

import rrap_desktop as rrap
from rrap_desktop.cli import main
from rrap_desktop.files.tables.choices import Choices, NeedsChoiceError
from tests.support.sample_tables import SAMPLES, answered, check, imported
from tests.support.workbooks import xlsx

ASKING = [name for name, sample in SAMPLES.items() if "asks" in sample]
WITH_COMMAS = [
    name for name, each in SAMPLES.items() if not re.search(r"[;\t|]|  ", each["text"]) and "," in each["text"]
]
FILLED_IN = {"VALUE": "50", "FACTOR": "1e-6", "PERIOD": "2 years", "NAME": "Fan", "ROW": "1"}


@pytest.mark.parametrize("name", SAMPLES)
def test_sample(name):
    check(SAMPLES[name], SAMPLES[name]["text"])


@pytest.mark.parametrize("name", WITH_COMMAS)
def test_sample_as_a_spreadsheet_saves_it(name):
    def number(text):
        return float(text) if re.fullmatch(r"\d+(\.\d+)?([eE]-?\d+)?", text) else text

    rows = [list(map(number, row)) for row in csv.reader(io.StringIO(SAMPLES[name]["text"]))]
    check(SAMPLES[name], xlsx(Sheet1=rows))


@pytest.mark.parametrize("name", ASKING)
def test_each_answer_settles_its_question(name):
    text = SAMPLES[name]["text"]
    (question,), _ = answered(text, ())
    for answer in question.answers:
        if answer.blank:
            answer = answer._replace(value=answer.value.replace(answer.blank, FILLED_IN[answer.blank]))
        try:
            imported(text, choices=Choices().answered(answer))
        except NeedsChoiceError as next_question:
            assert str(next_question) != str(question) or answer.keyword == "header", answer
        except rrap.InputError as error:
            assert "no rows of data" in str(error)


@pytest.mark.parametrize("name", [name for name in ASKING if len(SAMPLES[name].get("answers", ())) == 1])
def test_the_message_spells_out_flags_and_arguments_that_work(name, tmp_path, capsys):
    path, (label,) = tmp_path / "t.csv", SAMPLES[name]["answers"]
    path.write_text(SAMPLES[name]["text"], encoding="utf-8")
    expected = answered(SAMPLES[name]["text"], [label])[1].project.replace(name="t")

    assert main(["import", str(path)]) == 2
    flag = re.search(rf"^  (--.*?)  +{re.escape(label)}$", capsys.readouterr().err, re.M)[1]
    assert main(["import", str(path), *shlex.split(flag), "-o", str(tmp_path / "t.rrap")]) == 0
    assert rrap.load(tmp_path / "t.rrap") == expected

    with pytest.raises(rrap.InputError) as raised:
        rrap.import_table(path)
    argument = re.search(rf"^  (.*)  \({re.escape(label)}\)$", str(raised.value), re.M)[1]
    assert rrap.import_table(path, **eval(f"dict({argument})")).project == expected
