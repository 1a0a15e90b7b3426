"""Regenerate the manual's screenshots and the JSON Schema. No screen is needed."""

import json
import os
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from rrap_desktop.files.project_file import json_schema, load
from rrap_desktop.gui.application import configure
from rrap_desktop.gui.controls.theme import apply_theme
from rrap_desktop.gui.shell.window import MainWindow
from rrap_desktop.gui.tables.import_dialog import ImportDialog
from rrap_desktop.model.catalogue_edits import PartKey, with_parts
from rrap_desktop.model.project import Project, empty_paper_project

DOCS = Path(__file__).resolve().parent.parent / "docs"
TABLE = (
    "Failure rates in FIT\nComponent;Qty;Failure rate;Price (€);Weight;Lead time\n"
    "Pump;2;12000;900,00;12 kg;6\nValve;4;4500;120,00;500 g;2\nTotal;;42000;;;\n"
)


def vendor_table() -> str:
    """The tutorial's table of parts, as a spreadsheet would copy it."""
    lines = (DOCS / "tutorial.md").read_text(encoding="utf-8").splitlines()
    return "\n".join(line.strip("| ").replace(" | ", "\t") for line in lines if line.startswith("| "))


def network() -> Project:
    junctions = dict(zip(product(range(3), repeat=2), ["in", *"abcdefg", "out"], strict=True))
    pairs = [
        (name, junctions[end])
        for (r, c), name in junctions.items()
        for end in ((r, c + 1), (r + 1, c))
        if end in junctions
    ]
    links = [{"from": a, "to": b, "block": f"Line {i}", "two_way": True} for i, (a, b) in enumerate(pairs, 1)]
    data = load("example:bridge").subsystems
    return empty_paper_project().replace(
        subsystems=[data[i % len(data)].replace(id=link["block"]) for i, link in enumerate(links)],
        structure={"network": links},
        limits={"volume": 260, "cost": 420, "weight": 480},
    )


class Studio:
    """A window to take pictures of."""

    def __init__(self) -> None:
        self.window = MainWindow()
        self.window.showNormal()
        self.window.resize(1366, 768)

    def wait(self) -> None:
        settled = time.monotonic() + 0.5
        while self.window.jobs.running() or self.window.optimiser.busy or time.monotonic() < settled:
            QApplication.processEvents()
            time.sleep(0.005)

    def shoot(self, name: str, widget: QWidget | None = None) -> None:
        self.wait()
        (widget or self.window).grab().save(str(DOCS / "images" / f"{name}.png"))

    def optimise(self, project: Project) -> None:
        self.window.document.open(project.replace(solver={"seed": 1}))
        self.window.optimise()
        self.wait()


def story_pictures(studio: Studio) -> None:
    window = studio.window
    document, workspace = window.document, window.workspace
    document.open(document.project.replace(name="Cooling plant", solver={"seed": 1}))
    workspace.show_table(workspace.catalogue)
    workspace.catalogue.import_parts(vendor_table())
    for family in ("pump", "valve", "controller"):
        workspace.commands.add("subsystem", "right")
        workspace.choose_parts(family)
        if family == "controller":
            studio.shoot("candidates")
        QTest.keyClick(workspace.inspector.rows.picker.field, Qt.Key.Key_Return)
    workspace.commands.select_all()
    workspace.commands.twin()
    goal = {"kind": "min_cost", "reliability": 0.999}
    document.edit("Goal", document.project.replace(mission_time=5 * 8760, objective=goal, limits={"power": 12}))
    studio.wait()

    dearer = document.project.catalogue_by_name["Controller C-1"].replace(cost=2000)
    document.edit("Price", with_parts(document.project, {PartKey(dearer.name): dearer}))
    document.select_subsystems(["1"])
    workspace.tables.show(workspace.table)
    workspace.editor.setFocus()
    studio.shoot("story")
    window.show_analysis("front")
    studio.shoot("front")


def paper_pictures(studio: Studio) -> None:
    window = studio.window
    studio.optimise(network())
    studio.shoot("network", window.workspace.editor)
    studio.optimise(load("example:bridge"))
    studio.shoot("bridge")
    window.show_analysis("trade_off", start=True)
    studio.wait()
    window.analysis.page.choose(4)
    studio.shoot("analysis")


def import_picture(studio: Studio) -> None:
    dialog = ImportDialog(studio.window, TABLE.encode(), "", studio.window.document.project)
    dialog.resize(1000, 560)
    dialog.show()
    while dialog.reading:
        QApplication.processEvents()
    studio.shoot("import", dialog)
    dialog.close()


def dark_picture(studio: Studio) -> None:
    apply_theme("dark")
    project = load("example:data_centre")
    studio.optimise(project)
    studio.window.document.select_subsystems([project.subsystems[1].id])
    studio.shoot("dark")


def screenshots() -> None:
    apply_theme("light")
    studio = Studio()
    story_pictures(studio)
    paper_pictures(studio)
    import_picture(studio)
    dark_picture(studio)
    studio.window.document.history.setClean()
    studio.window.close()


def main() -> None:
    (DOCS / "rrap.schema.json").write_text(json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n", "utf-8")
    if "--schema" in sys.argv:
        return
    (DOCS / "images").mkdir(exist_ok=True)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as settings:
        QStandardPaths.setTestModeEnabled(True)
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        configure(QApplication([]))
        screenshots()


if __name__ == "__main__":
    main()
