"""Seeded random gestures with the real pointer.

To add one, write a function of (pointer, window, rng) under `@gesture`. `window` is the state before it, from
`watched_window.state_of`. It must leave no button down and no dialog open.
"""

import random
from collections import Counter

import rrap_desktop as rrap
from rrap_desktop.model.project import empty_project
from tests.support.pointer import real_window

WEIGHTS = {}
MOST_BLOCKS = 14
ENDLESS_SEARCH = {"method": "paper-ga", "seed": 1, "ga": {"population": 20, "generations": 1_000_000}}
PARTS = {"Pump A": (2e5, 900), "Pump B": (6e5, 2000), "Valve A": (5e5, 200), "Valve B": (9e5, 450), "Fan": (1e5, 60)}
ENTRIES = "1", "3", "250000", "12 y", "0.5", "-1", "x", "1,250", "99%"


def first_project():
    """Keep optimised is on. Optimise itself runs until it is stopped."""
    catalogue = [{"name": name, "failure_rate": 1 / mtbf, "cost": cost} for name, (mtbf, cost) in PARTS.items()]
    return empty_project().replace(
        mission_time=8760, limits={"cost": 30000}, catalogue=catalogue, solver=ENDLESS_SEARCH
    )


def gesture(weight):
    def register(function):
        WEIGHTS[function] = weight
        return function

    return register


def point_in(box, rng, margin=0):
    left, top, right, bottom = box
    return rng.randint(left + margin, right - margin), rng.randint(top + margin, bottom - margin)


def some_block(window, rng):
    return point_in(rng.choice(window.blocks), rng) if window.blocks else point_in(window.canvas, rng, margin=20)


def some_target(window, rng):
    """A block, an empty place, a wire or open space."""
    open_space = point_in(window.canvas, rng, margin=20)
    return rng.choice([open_space, some_block(window, rng), *window.empty_places[:2], *window.wires[:2]])


def some_source(window, rng):
    """Where a drag can start: the palette, a block or a junction."""
    junctions = [each["at"] for each in window.junctions]
    return rng.choice([rng.choice([*window.palette.values()]), some_block(window, rng), *junctions[:1]])


def ready_to_search(pointer, window):
    """Fill the empty places and the networks that are only wires, and give the blocks parts."""
    for _ in range(6):
        unfilled = window.empty_places or window.wires
        if not window.problems or not unfilled:
            break
        window = pointer.drop("subsystem", unfilled[0])
    if window.problems and window.blocks:
        pointer.click(window.blocks[0][:2])
        pointer.keys("ctrl+a")
        window = pointer.type("valve", "Return")
    return not window.problems


def answer_any_question(pointer, rng):
    if pointer.look().dialog:
        pointer.until(lambda now: now.dialog_is_active)
        pointer.keys(rng.choice(["Return", "Escape"]))
        pointer.until(lambda now: now.active and not now.dialog)


@gesture(weight=6)
def drag_from_palette(pointer, window, rng):
    kind = rng.choice([*window.palette, "network", "subsystem", "subsystem", "subsystem"])
    after = pointer.drop(kind, some_target(window, rng))
    assert after.problem != window.problem or kind in ("mirror", "twin")


@gesture(weight=4)
def move_block(pointer, window, rng):
    pointer.drag(some_block(window, rng), some_target(window, rng))


@gesture(weight=3)
def draw_wire(pointer, window, rng):
    if not window.junctions:
        pointer.drop("network", some_target(window, rng))
        return
    source = rng.choice(window.junctions)
    ends = [each for each in window.junctions if each["network"] == source["network"] and each is not source]
    pointer.drag(source["at"], rng.choice(ends)["at"])


@gesture(weight=1)
def add_junction(pointer, window, rng):
    pointer.click(some_target(window, rng))
    pointer.keys("ctrl+j")


@gesture(weight=1)
def drag_anywhere(pointer, window, rng):
    pointer.drag(point_in(window.canvas, rng, margin=20), point_in(window.canvas, rng))


@gesture(weight=2)
def drop_outside(pointer, window, rng):
    pointer.carry(some_source(window, rng), some_target(window, rng))
    pointer.move(rng.choice([*window.outside, (600, 2)]))
    assert pointer.release().edits == window.edits


@gesture(weight=2)
def escape_in_mid_drag(pointer, window, rng):
    pointer.carry(some_source(window, rng), some_target(window, rng))
    pointer.keys("Escape")
    pointer.until(lambda now: not now.gesture_at and not now.dragging_from_palette)
    pointer.move(some_target(window, rng))
    assert pointer.release().edits == window.edits


@gesture(weight=1)
def edit_in_mid_drag(pointer, window, rng):
    pointer.carry(some_source(window, rng), some_target(window, rng))
    pointer.keys(rng.choice(["Delete", "ctrl+z"]))
    pointer.move(some_target(window, rng))
    pointer.release()


@gesture(weight=3)
def delete(pointer, window, rng):
    pointer.click(some_target(window, rng))
    pointer.keys("Delete")


@gesture(weight=2)
def undo(pointer, window, rng):
    pointer.keys("ctrl+z")
    if window.edits:
        pointer.until(lambda now: now.edits == window.edits - 1)
        if rng.random() < 0.5:
            pointer.keys("ctrl+shift+z")
            pointer.until(lambda now: now.problem == window.problem)


@gesture(weight=1)
def edit_during_a_search(pointer, window, rng):
    if not ready_to_search(pointer, window):
        return
    window = pointer.keys("F5")
    rng.choice([drag_from_palette, move_block, delete, undo, escape_in_mid_drag])(pointer, window, rng)
    pointer.keys("shift+F5")
    pointer.until(lambda now: not now.searching_on_request)


@gesture(weight=5)
def choose_parts(pointer, window, rng):
    pointer.click(some_block(window, rng))
    pointer.type(rng.choice(["pump", "valve", "fan", "a"]))
    pointer.keys(*rng.choice([["Return"], ["Return"], ["Down", "Return"], ["Escape"]]))


@gesture(weight=3)
def make_twin(pointer, window, rng):
    if rng.random() < 0.5:
        pointer.click(some_block(window, rng))
    else:
        pointer.drag(point_in(window.canvas, rng, margin=20), point_in(window.canvas, rng, margin=20))
    pointer.keys("ctrl+shift+t")


def type_into_cell(pointer, rows, rng):
    """Escape ends an entry that was refused."""
    if rows:
        pointer.click(rng.choice([*rng.choice(rows).values()]))
        pointer.type(rng.choice(ENTRIES), "Return", "Escape")


@gesture(weight=3)
def edit_catalogue(pointer, window, rng):
    type_into_cell(pointer, pointer.keys("ctrl+4").catalogue_cells, rng)


@gesture(weight=1)
def delete_part(pointer, window, rng):
    rows = pointer.keys("ctrl+4").catalogue_cells
    if len(rows) > 3:
        pointer.click(rng.choice(rows)["name"])
        pointer.keys("Delete")
        answer_any_question(pointer, rng)


@gesture(weight=2)
def edit_table(pointer, window, rng):
    type_into_cell(pointer, pointer.keys("ctrl+3").table_cells, rng)


@gesture(weight=2)
def change_goal(pointer, window, rng):
    control, text = rng.choice(
        [
            ("mission_time", "5 y"),
            ("mission_time", "x"),
            ("required", "3 nines"),
            ("required", ""),
            ("cost limit", "9000"),
        ]
    )
    pointer.fill(window.controls[control], text)
    pointer.keys("Escape")
    pointer.click(some_block(window, rng))


@gesture(weight=2)
def let_it_optimise(pointer, window, rng):
    """Unless the design is being tried by hand, a result for the project as it now is must arrive."""
    if ready_to_search(pointer, window):
        window = pointer.until(lambda now: now.claim_is_current or now.by_hand or now.searching or not now.busy)
        assert window.claim_is_current or window.by_hand or window.searching


def clear_diagram(pointer, window, rng):
    pointer.click(some_block(window, rng))
    pointer.keys("ctrl+a", "Delete")


def make_gestures(home, seed, count):
    """Make gestures in a new project, and undo them all. Gives how many of each kind left the project changed."""
    rng, changes = random.Random(seed), Counter()
    rrap.save(first_project(), home / "start.rrap")
    with real_window(home, home / "start.rrap") as pointer:
        pointer.screen.window("^start")
        first = pointer.look()
        each_once = rng.sample([*WEIGHTS], len(WEIGHTS))
        chosen = rng.choices([*WEIGHTS], [*WEIGHTS.values()], k=count - len(each_once)) + each_once
        for number, make in enumerate(chosen, 1):
            try:
                window = pointer.look()
                if not window.fitted:  # two clicks in one spot begin a renaming, which zooms in
                    window = pointer.keys("Escape", "ctrl+0")
                if len(window.blocks) + len(window.empty_places) + len(window.wires) > MOST_BLOCKS:
                    clear_diagram(pointer, window, rng)
                    window = pointer.look()
                make(pointer, window, rng)
                after = pointer.look()
                assert after.keeping and (after.claim_is_current or "optimal" not in after.headline)
                if after.project != window.project:
                    changes[make.__name__] += 1
            except AssertionError as error:
                error.add_note(f"At gesture {number} of seed {seed}: {make.__name__}")
                raise
        pointer.click(some_block(pointer.look(), rng))
        for _ in range(pointer.look().edits):
            pointer.keys("ctrl+z")
        assert pointer.until(lambda window: window.edits == 0).project == first.project
    return changes
