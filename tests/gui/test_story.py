"""From datasheets to a bill of materials, as the tutorial tells it, with the real pointer and keys."""

import csv
import itertools
import math
import re
from typing import NamedTuple

import pytest

import rrap_desktop as rrap
from rrap_desktop.files.storage import bundled
from tests.support.pointer import real_window
from tests.support.screen import needs_x

TUTORIAL = bundled("docs", "tutorial.md").read_text(encoding="utf-8")
FAMILIES = {"1": "Pump", "2": "Valve", "3": "Controller"}
HOURS, MOST_POWER, MOST_UNITS, TRAINS = 5 * 8760, 12, 10, 2
PROVEN = "✓ Proven optimal"


class Plant(NamedTuple):
    cost: float
    q: float
    power: float
    design: dict


def vendor_table():
    """The tutorial's first table, with its headings."""
    lines = re.search(r"(^\|.*\n)+", TUTORIAL, re.M)[0].splitlines()
    return [line.strip("| ").split(" | ") for line in lines if "---" not in line]


def every_plant(parts):
    """All designs within the power limit, cheapest first. `parts` has the MTBF, price and power by name."""
    choices = [
        [(name, n) for name in parts if name.startswith(family) for n in range(1, MOST_UNITS + 1)]
        for family in FAMILIES.values()
    ]
    plants = []
    for train in itertools.product(*choices):
        works = math.prod(1 - (1 - math.exp(-HOURS / parts[name][0])) ** n for name, n in train)
        cost = TRAINS * sum(n * parts[name][1] for name, n in train)
        power = TRAINS * sum(n * parts[name][2] for name, n in train)
        if power <= MOST_POWER + 1e-9:
            design = {key: {name: n} for key, (name, n) in zip(FAMILIES, train, strict=True)}
            plants.append(Plant(cost, (1 - works) ** TRAINS, power, design))
    return sorted(plants, key=lambda plant: (plant.cost, plant.q))


def front_of(plants):
    front = []
    for plant in plants:
        if not front or plant.q < front[-1].q:
            front.append(plant)
    return front


def cheapest_that_reaches(plants):
    return next(plant for plant in plants if plant.q <= 0.001)


def figure_in(text):
    return float(re.search(r"\d[\d,.]*", text)[0].replace(",", ""))


def assert_shows(window, plant):
    assert (window.headline, window.design) == (PROVEN, plant.design)
    assert window.amount.startswith("Cost") and figure_in(window.amount) == plant.cost
    assert figure_in(window.reliability) == pytest.approx(1 - plant.q, abs=1e-8)
    assert f"{plant.cost:,.0f} €" in TUTORIAL


@needs_x
def test_the_story(tmp_path):
    table = vendor_table()
    parts = {name: [float(each) for each in figures] for name, *figures in table[1:]}
    with real_window(tmp_path) as pointer:
        # 1. What has not been entered is missing.
        window = pointer.look()
        assert window.structure is None and any("mission time is missing" in each for each in window.problems)

        # 2. The vendor's table.
        pointer.copy_elsewhere("\n".join("\t".join(row) for row in table))
        pointer.click(window.controls["datasheets"])
        window = pointer.until(lambda now: len(now.catalogue_cells) == len(parts))

        # 3. One train, of one unit a block.
        pointer.drop("subsystem", window.empty_places[0])
        pointer.type("pump", "Return", "ctrl+Right")
        pointer.type("val", "Return", "ctrl+Right")
        window = pointer.type("con", "Return")
        assert window.design == {"1": {"Pump PX-100": 1}, "2": {"Valve V-10": 1}, "3": {"Controller C-1": 1}}

        # 4. Its twin.
        window = pointer.keys("ctrl+a", "ctrl+shift+t")
        assert window.structure == {"parallel": [{"series": ["1", "2", "3"]}, {"series": ["4", "5", "6"]}]}

        # 5. The goal.
        edits = window.edits
        for control, text in (("mission_time", "5 y"), ("required", "99.9%"), ("power limit", "12 kW")):
            pointer.fill(pointer.look().controls[control], text)

        # 6. The best design appears by itself, and is no undo step.
        window = pointer.at_rest()
        first = cheapest_that_reaches(every_plant(parts))
        assert_shows(window, first)
        assert window.edits == edits + 3

        # 7. Another price.
        pointer.click(window.catalogue_cells[list(parts).index("Controller C-1")]["use:cost"])
        pointer.type("2000", "Return")
        parts["Controller C-1"][1] = 2000
        plants = every_plant(parts)
        second = cheapest_that_reaches(plants)
        window = pointer.at_rest()
        assert_shows(window, second)
        assert window.changed == [key for key in FAMILIES if first.design[key] != second.design[key]] != []

        # 8. The front, and its next point.
        pointer.choose("&Solve", "&Front")
        window = pointer.until(lambda now: now.front)
        front = front_of(plants)
        position = front.index(second) + 1
        taken = front[position]
        assert figure_in(window.front["next_step"].partition("A further")[2]) == taken.cost - second.cost
        pointer.click(window.front["points"][position])
        assert pointer.at_rest().design == taken.design

        # 9. The bill and the report.
        pointer.choose("&File", "&Export", "&Bill of Materials")
        pointer.until(lambda now: now.dialog)
        pointer.screen.name_file("^Export the Bill", tmp_path / "bill.csv")
        pointer.until(lambda now: now.active)
        pointer.keys("ctrl+p")
        pointer.screen.name_file("Report", tmp_path / "report.html")
        pointer.until(lambda now: now.active)
        pointer.screen.save_as(tmp_path / "plant.rrap")

    with (tmp_path / "bill.csv").open(encoding="utf-8-sig") as file:
        *lines, total = csv.DictReader(file)
    ordered = {name: TRAINS * n for units in taken.design.values() for name, n in units.items()}
    assert {line["Part"]: int(line["Quantity"]) for line in lines} == ordered
    assert float(total["Total price (€)"]) == taken.cost
    assert float(total["Power (kW)"]) == pytest.approx(taken.power)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(words in report for words in ("Bill of materials", f"{taken.cost:,.0f}", *ordered))
    saved = rrap.load(tmp_path / "plant.rrap")
    assert [each.label for each in saved.subsystems[:3]] == list(FAMILIES.values())
    assert rrap.evaluate(saved).unreliability == pytest.approx(taken.q, rel=1e-9)
