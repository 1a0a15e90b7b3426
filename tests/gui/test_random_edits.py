"""Many random edits, with runs started and stopped among them."""

import itertools
import random

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QApplication

import rrap_desktop as rrap
from rrap_desktop.gui.diagram.commands import SIDES
from rrap_desktop.gui.diagram.gestures import add_wire, move
from rrap_desktop.gui.diagram.palette import ITEMS, add_from_palette
from rrap_desktop.gui.diagram.picking import spots, target_at
from rrap_desktop.gui.state.document import Selection
from rrap_desktop.gui.tables import entries
from rrap_desktop.gui.tables.model import Typed
from rrap_desktop.model.structure import Group, node_at, walk
from rrap_desktop.model.units import reliability_text
from tests.support.problems import stored

MENU_ENTRIES = (
    "Cut", "Copy", "Paste", "Paste as Mirror", "Duplicate", "Delete", "Delete", "Fill Down", "Select Enclosing Group",
    "Left", "Right", "Up", "Down", "Collapse or Expand", "Add Junction", "Two-Way Link", "Reverse Link", "Undo", "Redo",
    "Optimise", "Stop", "Add to Diagram", "Twin in Parallel", "Make Independent",
)  # fmt: skip
TEXTS = "1", "2", "3", "0,9", "1e-5", "-1", "", "x", "mixed", "active", "choice", "Float"


def random_step(user, rng):
    document, layout, actions = user.document, user.editor.drawing.layout, user.window.menus.actions
    somewhere = tuple(
        start + rng.random() * size for start, size in zip(layout.bounds[:2], layout.bounds[2:], strict=True)
    )
    if rng.random() < 0.7:
        document.select(Selection.of(list(dict.fromkeys(rng.choices(list(spots(layout)), k=rng.choice([1, 1, 1, 3]))))))
    luck, empty = rng.random(), [box.path for box in layout.boxes if box.node is None]
    if len(layout.boxes) > 30:
        actions["Delete"].trigger()
    elif empty and luck < 0.5:
        document.select(Selection.of([rng.choice(empty)]))
        user.workspace.commands.add("subsystem", rng.choice(list(SIDES)))
    elif luck < 0.15:
        add_from_palette(document, rng.choice([*ITEMS, "subsystem", "subsystem"]), target_at(layout, somewhere))
    elif luck < 0.25:
        move(document, target_at(layout, somewhere))
    elif luck < 0.32 and layout.junctions:
        source = rng.choice(layout.junctions)
        to = rng.choice([each for each in layout.junctions if each.network == source.network])
        add_wire(document, source.network, source.name, to.name)
    elif luck < 0.45 and user.project.subsystems:
        entry = Typed(rng.choice(user.project.subsystems).id, rng.choice(user.table.sheet.columns), rng.choice(TEXTS))
        document.attempt("Type", lambda project: entries.typed(project, [entry]))
    elif luck < 0.6:
        actions[rng.choice([name for name in actions if name.startswith(("Wrap in:", "Change Group to:"))])].trigger()
    else:
        actions[rng.choice(MENU_ENTRIES)].trigger()


def check_views(user):
    project, shown, boxes = user.project, user.document.shown.project, user.editor.drawing.layout.boxes
    assert shown is project or (user.window.optimiser.running and shown.replace(design=project.design) == project)

    def hidden(path):
        return any(node_at(project.structure, path[:depth]).collapsed for depth in range(len(path)))

    expected = {path: node for path, node in walk(project.structure) if node is not None and not hidden(path)}
    assert {box.path: box.node for box in boxes if box.node is not None} == expected
    solids = [QRectF(*box.rect) for box in boxes if not isinstance(box.node, Group) or box.node.collapsed]
    assert not any(a.intersects(b) for a, b in itertools.combinations(solids, 2))

    rows = [
        [user.cell(row, key).data() for key in ("name", "strategy")] for row in range(user.table.model().rowCount())
    ]
    assert rows == [[each.label, each.strategy] for each in project.resolved.values()]
    try:
        evaluation = rrap.evaluate(shown)
    except rrap.InputError:
        evaluation = None
    assert (
        user.workspace.result.reliability.text()
        == f"R {reliability_text(evaluation.unreliability) if evaluation else '–'}"
    )
    assert ("optimal" in user.workspace.result.headline.text()) <= (project.current_run is not None)
    for key, result in evaluation.subsystems.items() if evaluation else ():
        assert user.editor.drawing.state.results[key] == result
        assert user.cell(user.table.sheet.keys.index(key), "n").data().lstrip("! ") == str(result.n)


@pytest.mark.parametrize(
    ("seed", "example"), list(enumerate(["bridge", "pumping_station", "version_1", "series_parallel"]))
)
def test_the_views_always_agree_and_nothing_is_lost(user, tmp_path, seed, example):
    rng, start = random.Random(seed), stored(example).replace(view={}, solver={"ga": {"population": 30}})
    user.open(start)
    QApplication.clipboard().clear()
    runs = []
    user.window.optimiser.started.connect(lambda: runs.append(1))
    for step in range(400):
        random_step(user, rng)
        if step % 10 == 0:
            QApplication.processEvents()
        if step % 50 == 0:
            rrap.save(user.project, tmp_path / "p.rrap")
            assert rrap.load(tmp_path / "p.rrap") == user.project
            user.window.optimise()
        if step % 100 == 0:
            user.window.jobs.finish()
        check_views(user)
    user.window.jobs.finish()
    assert user.document.history.count() > 120 and runs
    user.document.history.setIndex(0)
    check_views(user)
    assert user.project == start
