"""The made-up tables of tests/data/tables, and what each must give."""

import tomllib
from pathlib import Path

import pytest

from rrap_desktop.files.tables.choices import Choices, NeedsChoiceError
from rrap_desktop.files.tables.importing import import_reading
from rrap_desktop.files.tables.reading import read_table

FILES = sorted((Path(__file__).parent.parent / "data" / "tables").glob("*.toml"))
SAMPLES = {name: sample for path in FILES for name, sample in tomllib.loads(path.read_text("utf-8")).items()}

OF_EACH_PART = {
    "fit": lambda part: part.failure_rate * 1e9,
    "fpmh": lambda part: part.failure_rate * 1e6,
    "mtbf": lambda part: 1 / part.failure_rate,
    "costs": lambda part: part.cost,
    "weights": lambda part: part.weight,
    "power": lambda part: part.amount("power"),
    "repair": lambda part: part.repair_time,
    "makers": lambda part: part.maker,
    "numbers": lambda part: part.part_number,
    "names": lambda part: part.name,
}
OF_THE_WHOLE = {
    "kind": lambda result: result.kind,
    "needed": lambda result: [each.required for each in result.project.subsystems],
    "subsystems": lambda result: len(result.project.subsystems),
    "mission": lambda result: result.project.mission_time,
    "limits": lambda result: result.project.limits.by_id,
}


def imported(source, into=None, choices=None, **keywords):
    return import_reading(read_table(source, choices or Choices(**keywords), into.resources if into else ()), into)


def parts_of(project):
    return [*project.catalogue, *(part for each in project.subsystems for part in each.candidates)]


def answered(source, labels):
    """The questions that came up, and the import once the answers with these labels are given; None if one is open."""
    choices, questions, labels = Choices(), [], list(labels)
    while True:
        try:
            return questions, imported(source, choices=choices)
        except NeedsChoiceError as question:
            questions.append(question)
            if not labels:
                return questions, None
            offered = {answer.label: answer for answer in question.answers}
            assert labels[0] in offered, f"{question} {list(offered)}"
            choices = choices.answered(offered[labels.pop(0)])


def check(sample, source):
    questions, result = answered(source, sample.get("answers", ()))
    assert "asks" in sample or "answers" not in sample
    if "asks" in sample:
        assert questions, f"nothing was asked: {parts_of(result.project)}"
        assert sample["asks"].lower() in str(questions[0]).lower(), str(questions[0])
        if "answers" not in sample:
            return
    assert result is not None, str(questions[-1])
    for key, expected in sample.items():
        if key in OF_EACH_PART:
            found = [OF_EACH_PART[key](part) for part in parts_of(result.project)]
            wanted = [each if isinstance(each, str) else pytest.approx(each, rel=1e-4) for each in expected]
            assert ["missing" if each is None else each for each in found] == wanted, key
        elif key in OF_THE_WHOLE:
            assert OF_THE_WHOLE[key](result) == expected, key
        elif key == "tells":
            assert expected in " ".join(result.notes)
        else:
            assert key in ("text", "asks", "answers")
