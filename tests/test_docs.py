"""The manual's commands, code and data are run as they stand."""

import json
import re
import shlex
from pathlib import Path

import pytest

import rrap_desktop as rrap
from rrap_desktop.cli import main
from rrap_desktop.files.project_file import from_bytes, json_schema
from rrap_desktop.files.tables.headers import read_heading

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def samples(language):
    found = [code for text in PAGES.values() for code in re.findall(rf"```{language}\n(.*?)```", text, re.S)]
    assert found
    return found


def test_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parts.csv").write_text(samples("csv")[0], encoding="utf-8")
    for line in "".join(samples("sh")).splitlines():
        program, *arguments = shlex.split(line)
        assert (program, main(arguments)) == ("rrap", 0)


@pytest.mark.parametrize("code", samples("python"), ids=lambda _: "sample")
def test_python_prints_what_its_comments_say(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", code)


def test_the_project_file():
    assert rrap.evaluate(from_bytes(samples("json")[0].encode(), "sample")).feasible


def test_the_schema_is_current():
    assert json.loads((ROOT / "docs" / "rrap.schema.json").read_text(encoding="utf-8")) == json_schema()


def test_example_headings_mean_what_their_row_says():
    section = PAGES[ROOT / "docs" / "importing.md"].partition("## Headings")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (`\w.*`) \| (.*) \|$", section, re.M)
    assert len(rows) > 5
    for fields, headings in rows:
        for heading in re.split("[,;] ", headings) if "limit" not in fields else ():
            assert f"`{read_heading(heading).field}`" in fields, heading


def test_links_lead_somewhere_and_every_public_name_is_described():
    for path, text in PAGES.items():
        assert all((path.parent / target).exists() for target in re.findall(r"\]\(([^)#]+)", text)), path
    assert all(f"`{name}" in PAGES[ROOT / "docs" / "programming.md"] for name in rrap.__all__ if name != "__version__")
