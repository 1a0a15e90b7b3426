import re

from PySide6.QtWidgets import QApplication

from rrap_desktop.files.storage import bundled


def test_the_tutorial_gives_the_result_that_it_promises(user, tmp_path):
    text = bundled("docs", "tutorial.md").read_text(encoding="utf-8")
    user.choose("New with Cost Curves")
    user.drop("subsystem", ())
    user.drop("subsystem", (), "right")
    user.drop("subsystem", (1,), "below")
    palette, (x, y) = user.workspace.block_palette, user.editor.drawing.layout.ends[1]
    user.drop_data(
        user.editor.viewport(), palette.mimeData([palette.item(0)]), user.editor.to_view((x - 15, y)).toPoint()
    )
    assert user.structure == {"series": ["1", {"parallel": ["2", "3"]}, "4"]}

    rows = [
        line.strip("| ").replace(" | ", "\t") for line in text.splitlines() if "e-" in line and line.startswith("|")
    ]
    QApplication.clipboard().setText("\n".join(rows))
    user.type_cell(0, "name", "", then="Esc")
    user.press("Ctrl+V")
    for name, limit in re.findall(r"(volume|cost|weight) (\d+)", text):
        user.fill(user.workspace.problem.limits[name], limit)
    user.optimise()
    assert f"R = {user.workspace.result.reliability.text()[2:]}, proven optimal" in text
    user.choose("Report", tmp_path / "loop.pdf")
    user.wait()
    assert (tmp_path / "loop.pdf").exists()
