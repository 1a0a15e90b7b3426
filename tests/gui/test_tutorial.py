"""The tutorial's second part. Its first is in test_story.py."""

from PySide6.QtWidgets import QApplication

from rrap_desktop.files.storage import bundled
from tests.support.problems import stored


def test_the_bridge_gives_the_result_that_the_tutorial_promises(user):
    user.open("bridge")
    user.optimise()
    promise = f"R = {user.workspace.result.reliability.text()[2:]}, proven optimal"
    assert promise in bundled("docs", "tutorial.md").read_text(encoding="utf-8")


def test_a_problem_of_the_paper_takes_one_paste_and_one_key(user):
    series = stored("series")
    user.choose("New with Cost Curves")
    user.drop("subsystem", ())
    rows = [f"{each.id}\t{each.alpha}\t{each.beta}\t{each.w}\t\t{each.wv2}" for each in series.subsystems]
    QApplication.clipboard().setText("\n".join(rows))
    user.select_cell(0, "name")
    user.press("Ctrl+V")
    user.optimise()
    pasted = user.workspace.result.reliability.text()
    user.open("series", "Discard")
    user.optimise()
    assert user.workspace.result.reliability.text()[:8] == pasted[:8]
