"""Evaluates and enumerates the designs of a project, given as file data. It shares no code with the product."""

import itertools
import math
from collections import Counter
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

import numpy as np

from tests.differential import laws

DEFAULTS = {
    "strategy": "standby",
    "required": 1,
    "dormancy": 0,
    "n_min": 1,
    "n_max": 10,
    "r_min": 0.5,
    "r_max": 0.999999,
    "common_cause": 0,
    "life": {"model": "exponential"},
    "overhead": {},
    "use": {},
}
MOST_DESIGNS = 150_000
MOST_RATES = 33


class Table(NamedTuple):
    """Ways to build one subsystem. Each has a design entry, and a column in each array."""

    entries: list
    chances: np.ndarray  # rows: q and r of its own units, then of its shock
    use: np.ndarray  # rows: resources


def joined(tables):
    entries = [entry for table in tables for entry in table.entries]
    return Table(entries, np.hstack([each.chances for each in tables]), np.hstack([each.use for each in tables]))


def hazard_of(typed):
    """−ln of a reliability, taken as the decimal number that was typed."""
    return float(-Decimal(repr(typed)).ln())


class Subsystem:
    """An original, with the project's catalogue and switch filled in."""

    def __init__(self, data, project, resources):
        self.data = data = DEFAULTS | data
        self.resources = resources
        self.hours = project["mission_time"]
        self.repaired = project.get("measure") == "availability"
        self.switch = {"model": "bound", "reliability": 0.99} | project.get("switch", {}) | data.get("switch", {})
        catalogue = {part["name"]: part for part in project.get("catalogue", [])}
        listed = [catalogue[each] if isinstance(each, str) else each for each in data.get("parts", [])]
        self.parts = {part["name"]: part for part in listed}

    def counts(self):
        """Every allowed (n, units running)."""
        required = self.data["required"]
        for n in range(max(self.data["n_min"], required), self.data["n_max"] + 1):
            running = {"active": {n}, "standby": {required}, "choice": {required, n}, "mixed": range(required, n + 1)}
            for each in sorted(running[self.data["strategy"]]):
                yield n, each

    def rate_range(self):
        """A bound near 1 may be read as the decimal that was typed, or as its nearest float."""
        life, r_min, r_max = self.data["life"], self.data["r_min"], self.data["r_max"]
        hazards = min(hazard_of(r_max), -math.log(r_max)), max(hazard_of(r_min), -math.log(r_min))
        return [laws.age_at(life["model"], life.get("shape", 1), each) / self.hours for each in hazards]

    def part_choices(self):
        """Every allowed (n, units running, the part of each unit)."""
        for n, running in self.counts():
            if self.data.get("mix") and running == n:
                builds = itertools.combinations_with_replacement(self.parts, n)
            else:
                builds = [(name,) * n for name in self.parts]
            for names in builds:
                yield n, running, names

    def size(self, rates):
        return len(list(self.part_choices())) if self.parts else rates * len(list(self.counts()))

    def table(self, rates):
        """Every choice, with so many rates along a cost curve."""
        if self.parts:
            return joined([self.of_parts(*choice) for choice in self.part_choices()])
        low, high = self.rate_range()
        spread = np.geomspace(low, high, (rates + 3) // 2)
        upper = np.linspace(low, high, rates - len(spread) + 2)[1:-1]
        sampled = np.unique(np.concatenate([spread, upper]).clip(low, high))
        return joined([self.on_curve(n, running, sampled) for n, running in self.counts()])

    def of_entry(self, entry):
        n, running = entry["n"], entry["active"]
        if not self.parts:
            return self.on_curve(n, running, np.array([entry["failure_rate"]]))
        return self.of_parts(n, running, tuple(Counter(entry.get("parts") or {entry["part"]: n}).elements()))

    def allows(self, entry):
        n, running = entry["n"], entry["active"]
        if self.parts:
            names = sorted(Counter(entry.get("parts") or {entry["part"]: n}).elements(), key=list(self.parts).index)
            return (n, running, tuple(names)) in self.part_choices()
        low, high = self.rate_range()
        return (n, running) in self.counts() and low * (1 - 1e-9) <= entry["failure_rate"] <= high * (1 + 1e-9)

    def of_parts(self, n, running, names):
        parts = [self.parts[name] for name in names]
        built = {"part": names[0]} if len(set(names)) == 1 else {"parts": dict(Counter(names))}
        use = [[sum((part | part.get("use", {})).get(key, 0) for part in parts)] for key in self.resources]
        chances = self._chances(running, [(part, np.array([float(part["failure_rate"])])) for part in parts])
        return Table([{"n": n, "active": running, **built}], chances, np.array(use) + self._overhead(n))

    def on_curve(self, n, running, rates):
        data, links = self.data, math.exp(n / 4)
        use = {key: n * amount for key, amount in data["use"].items()}
        use["volume"] = (data["wv2"] if "wv2" in data else data["w"] * data["v"] ** 2) * n**2
        use["weight"] = data["w"] * n * links
        if data["alpha"]:
            with np.errstate(over="ignore"):
                half_power = rates ** (-data["beta"] / 2)  # the whole power alone could overflow
                use["cost"] = data["alpha"] * half_power * half_power * (n + links)
        rows = np.array([np.broadcast_to(use.get(key, 0.0), rates.shape) for key in self.resources])
        entries = [{"n": n, "active": running, "failure_rate": rate} for rate in rates.tolist()]
        return Table(entries, self._chances(running, [({}, rates)] * n), rows + self._overhead(n))

    def _overhead(self, n):
        overhead = self.data["overhead"] if n > self.data["required"] else {}
        return np.array([[float(overhead.get(key, 0))] for key in self.resources])

    def _chances(self, running, units):
        """`units` holds a part and its rates for each unit."""
        data, common = self.data, self.data["common_cause"]
        layout = laws.Layout(
            len(units), running, data["required"], data["dormancy"], self.switch["model"], self.switch["reliability"]
        )
        if self.repaired:
            exposures = [rates * (data | part)["repair_time"] for part, rates in units]
        else:
            exposures = [laws.unit_hazard((data | part)["life"], rates * self.hours) for part, rates in units]
        shock = common * math.prod(each ** (1 / len(units)) for each in exposures)
        if not layout.spares:
            own = laws.all_running([self._block((1 - common) * each) for each in exposures], layout.required)
        elif self.repaired:
            own = laws.repaired_with_spares(layout, (1 - common) * exposures[0])
        else:
            part, rates = units[0]
            life = (data | part)["life"]
            own = laws.with_spares(life, layout, rates * self.hours * (1 - common) ** (1 / life.get("shape", 1)))
        return np.array([*own, *self._block(shock)])

    def _block(self, exposure):
        if self.repaired:
            return exposure / (1 + exposure), 1 / (1 + exposure)
        return -np.expm1(-exposure), np.exp(-exposure)


def leaves(node):
    if node is None or isinstance(node, str):
        return [node] if node else []
    if "network" in node:
        return [name for link in node["network"] for name in leaves(link.get("block"))]
    members = next(node[kind] for kind in ("series", "parallel", "of", "bridge") if kind in node)
    return [name for member in members for name in leaves(member)]


def working(node, up):
    """Whether a structure works, in many states at once. `up` has an array of booleans for each subsystem."""
    if node is None or isinstance(node, str):
        return up[node] if node else np.True_
    if "network" in node:
        links = [(link, working(link.get("block"), up)) for link in node["network"]]
        reached = {name: np.False_ for link, _ in links for name in (link["from"], link["to"])} | {"in": np.True_}
        for _, (link, live) in itertools.product(reached, links):
            reached[link["to"]] = reached[link["to"]] | (live & reached[link["from"]])
            if link.get("two_way"):
                reached[link["from"]] = reached[link["from"]] | (live & reached[link["to"]])
        return reached["out"]
    if "bridge" in node:
        a, b, c, d, e = (working(each, up) for each in node["bridge"])
        return (a & b) | (c & d) | (a & e & d) | (c & e & b)
    members = node.get("series") or node.get("parallel") or node["of"]
    needed = len(members) if "series" in node else node.get("k", 1)
    return sum(working(each, up).astype(int) for each in members) >= needed


class Outcomes(NamedTuple):
    """Every combination of the rows of some tables. Each array has an axis for each original."""

    tables: dict
    q: np.ndarray
    r: np.ndarray
    use: dict

    def design(self, flat_index):
        rows = np.unravel_index(flat_index, self.q.shape)
        return {key: table.entries[row] for (key, table), row in zip(self.tables.items(), rows, strict=True)}


class Oracle:
    def __init__(self, project):
        self.project = project
        self.resources = list(
            dict.fromkeys(["volume", "cost", "weight", *(r["id"] for r in project.get("resources", []))])
        )
        drawn, by_id = set(leaves(project["structure"])), {each["id"]: each for each in project["subsystems"]}
        self.members = {}  # the drawn subsystems that are built to each original's design
        for key, each in by_id.items():
            if key in drawn:
                self.members.setdefault(each.get("twin_of", key), []).append(key)
        self.subsystems = {key: Subsystem(by_id[key], project, self.resources) for key in self.members}
        order = [name for names in self.members.values() for name in names]
        states = np.indices([2] * len(order)).astype(bool)
        works = np.broadcast_to(working(project["structure"], dict(zip(order, states, strict=True))), states[0].shape)
        self._works = works.reshape([2 ** len(names) for names in self.members.values()])

    def size(self, rates):
        return math.prod(each.size(rates) for each in self.subsystems.values())

    def everything(self):
        """All designs, with as many rates along each cost curve as can be afforded."""
        rates = next((count for count in range(MOST_RATES, 3, -2) if self.size(count) <= MOST_DESIGNS), 3)
        return self.outcomes({key: each.table(rates) for key, each in self.subsystems.items()})

    def evaluate(self, design):
        return self.outcomes({key: each.of_entry(design[key]) for key, each in self.subsystems.items()})

    def around(self, design, spread):
        """The designs with the same counts and parts, and rates within a factor exp(spread)."""
        curves = sum(not each.parts for each in self.subsystems.values())
        steps = min(4, int((20_000 ** (1 / max(curves, 1)) - 1) / 2))
        tables = {}
        for key, each in self.subsystems.items():
            entry = design[key]
            if each.parts:
                tables[key] = each.of_entry(entry)
            else:
                rates = entry["failure_rate"] * np.exp(np.linspace(-spread, spread, 2 * steps + 1))
                tables[key] = each.on_curve(entry["n"], entry["active"], np.unique(rates.clip(*each.rate_range())))
        return self.outcomes(tables)

    def outcomes(self, tables):
        """Sums over the states of each group of twins in turn, with its shock."""
        sums = np.stack([~self._works, self._works], axis=-1).astype(float)
        for key, table in tables.items():
            q, r, shock, no_shock = table.chances
            states = itertools.product((q, r), repeat=len(self.members[key]))
            chances = np.array([no_shock * math.prod(state) for state in states])
            chances[0] += shock
            sums = np.tensordot(sums, chances, axes=(0, 0))
        with np.errstate(over="ignore"):
            use = {
                resource: reduce(np.add.outer, [len(self.members[key]) * each.use[row] for key, each in tables.items()])
                for row, resource in enumerate(self.resources)
            }
        return Outcomes(tables, sums[0], sums[1], use)

    @property
    def minimised(self):
        objective = self.project.get("objective", {})
        return objective.get("resource", "cost") if objective.get("kind") == "min_cost" else None

    def values(self, outcomes, *, over_limit, over_hazard):
        """What is minimised, or infinity where a limit or the requirement is passed by more than the given share."""
        feasible = np.ones(outcomes.q.shape, bool)
        for key, limit in self.project.get("limits", {}).items():
            feasible &= outcomes.use[key] <= limit * (1 + over_limit)
        if self.minimised is None:
            return np.where(feasible, outcomes.q, np.inf)
        allowed = hazard_of(self.project["objective"]["reliability"]) * (1 + over_hazard)
        feasible &= outcomes.q <= -math.expm1(-allowed) if allowed < 1 else outcomes.r >= math.exp(-allowed)
        return np.where(feasible, outcomes.use[self.minimised], np.inf)
