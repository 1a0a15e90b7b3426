"""Regenerate the manual's screenshots and the JSON Schema. No screen is needed."""

import json
import os
import tempfile
import time
from itertools import product
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication, QWidget

from rrap_desktop.files.project_file import json_schema, load
from rrap_desktop.gui.application import configure
from rrap_desktop.gui.controls.theme import apply_theme
from rrap_desktop.gui.shell.window import MainWindow
from rrap_desktop.gui.tables.import_dialog import ImportDialog
from rrap_desktop.model.project import Project

DOCS = Path(__file__).resolve().parent.parent / "docs"
TABLE = "Plant 4\n\nStage;10^5·α;β;w·v²;w (kg);Supplier\nPump;2,330;1,5;1;7;North\nValve;1,450;1,5;2;8;South\n"


def tutorial() -> Project:
    rows = ("Controller", 2.33e-5, 7), ("Pump A", 1.45e-5, 8), ("Pump B", 5.41e-6, 8), ("Valve", 8.05e-5, 6)
    return Project.from_dict(
        {
            "mission_time": 1000,
            "limits": {"volume": 70, "cost": 140, "weight": 150},
            "subsystems": [{"id": name, "alpha": alpha, "beta": 1.5, "w": w, "wv2": 2} for name, alpha, w in rows],
            "structure": {"series": ["Controller", {"parallel": ["Pump A", "Pump B"]}, "Valve"]},
        }
    )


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
    return tutorial().replace(
        subsystems=[data[i % len(data)].replace(id=link["block"]) for i, link in enumerate(links)],
        structure={"network": links},
        limits={"volume": 260, "cost": 420, "weight": 480},
    )


def screenshots() -> None:
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)

    def wait() -> None:
        settled = time.monotonic() + 0.5
        while window.jobs.running() or time.monotonic() < settled:
            QApplication.processEvents()
            time.sleep(0.005)

    def shoot(name: str, widget: QWidget = window) -> None:
        wait()
        widget.grab().save(str(DOCS / "images" / f"{name}.png"))

    def optimise(project: Project) -> None:
        window.document.open(project.replace(solver={"seed": 1}))
        window.optimise()
        wait()

    apply_theme("light")
    for name, project, widget in (
        ("tutorial", tutorial(), window),
        ("network", network(), window.workspace.editor),
        ("window", load("example:bridge"), window),
    ):
        optimise(project)
        shoot(name, widget)
    window.show_analysis("trade_off", start=True)
    wait()
    window.analysis.page.choose(4)
    shoot("analysis")
    dialog = ImportDialog(window, TABLE.encode(), "", window.document.project)
    dialog.resize(1000, 440)
    dialog.show()
    while dialog.reading:
        QApplication.processEvents()
    shoot("import", dialog)
    dialog.close()

    apply_theme("dark")
    optimise(load("example:pumping_station"))
    window.document.select_subsystems(["controller"])
    shoot("dark")
    window.document.history.setClean()
    window.close()


def main() -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    (DOCS / "rrap.schema.json").write_text(json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n", "utf-8")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as settings:
        QStandardPaths.setTestModeEnabled(True)
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        configure(QApplication([]))
        screenshots()


if __name__ == "__main__":
    main()
