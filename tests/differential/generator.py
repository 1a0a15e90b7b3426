"""Draws small odd problems from a seed, as plain file data.

To draw a further model, write one function that adds it to a project, and list it in `MODELS`.
"""

import copy
import itertools
import math
import random
from typing import NamedTuple

import numpy as np

from tests.differential.laws import MOST_WEIBULL_SPARES
from tests.differential.oracle import DEFAULTS, MOST_DESIGNS, Oracle, Outcomes
from tests.differential.shapes import SHAPES

HOURS = 1000
SWITCHES = ["bound", "continuous", "on_demand"]


class Regime(NamedTuple):
    """How often units fail: the range of log10(λt) for parts, and some (r_min, r_max) for cost curves."""

    log_ages: tuple
    bounds: list


ORDINARY = Regime((-2.5, 0), [(0.5, 0.999999), (0.5, 0.999999), (0.01, 0.999999), (0.01, 0.9), (0.7, 0.95), (0.8, 0.8)])
RELIABLE = Regime((-9, -3), [(0.999, 0.999999999999), (0.9, 0.999999999999999), (0.99999, 0.9999999)])
ALMOST_PERFECT = Regime((-100, -15), RELIABLE.bounds)
HOPELESS = Regime((0, 1.3), [(1e-9, 0.1), (1e-4, 0.5), (1e-12, 1e-3)])
REGIMES = {"weights": [12, 3, 2, 3], "population": [ORDINARY, RELIABLE, ALMOST_PERFECT, HOPELESS]}


def amount(rng):
    return rng.choice([0, rng.randint(1, 12), rng.randint(1, 12), rng.randint(1, 12), round(rng.uniform(0.1, 9), 1)])


def parts_list(rng, regime):
    """More reliable parts tend to cost more, so that there is something to choose."""
    ages = sorted((10 ** rng.uniform(*regime.log_ages) for _ in range(rng.randint(1, 3))), reverse=True)
    if rng.random() < 0.05:
        ages[-1] = 0
    costs = [amount(rng) for _ in ages]
    if rng.random() < 0.8:
        costs.sort()
    parts = [
        {"name": f"P{place}", "failure_rate": age / HOURS, "cost": cost, "weight": amount(rng), "volume": amount(rng)}
        for place, (age, cost) in enumerate(zip(ages, costs, strict=True))
    ]
    if rng.random() < 0.05:
        parts.append(parts[0] | {"name": "Same"})
    return {"parts": parts}


def long_parts_list(rng, regime):
    """Parts at odds in every resource, so that the best design is not the first that a prover tries."""
    middle = rng.uniform(*regime.log_ages)
    ages = [10 ** (middle - rng.uniform(0, 1.5)) for _ in range(rng.randint(3, 8))]
    return {
        "parts": [
            {"name": f"P{place}", "failure_rate": age / HOURS}
            | {key: rng.randint(1, 20) for key in ("cost", "weight", "volume")}
            for place, age in enumerate(ages)
        ]
    }


def cost_curve(rng, regime):
    r_min, r_max = rng.choice(regime.bounds)
    beta = rng.choice([0, 0.3, 0.8, 1.5, 1.5, 1.5, 2.5, 8, 20])
    usual_rate = -math.log(r_min) * 0.3 / HOURS
    alpha = 0 if rng.random() < 0.04 else rng.uniform(1, 12) * usual_rate**beta
    volume = {rng.choice(["v", "wv2"]): rng.randint(0, 3)}
    return {"alpha": alpha, "beta": beta, "w": amount(rng), **volume, "r_min": r_min, "r_max": r_max}


PRICINGS = [
    [parts_list],
    [long_parts_list],
    [long_parts_list],
    [parts_list, long_parts_list, cost_curve],
    [parts_list, cost_curve],
    [cost_curve],
]


def subsystem(rng, regime, pricing):
    required = rng.choice([1, 1, 1, 1, 2, 2, 3])
    n_max = required + rng.choice([0, 1, 1, 2, 2, 2, 3])
    return {
        "strategy": rng.choice(["active", "standby", "choice", "mixed"]),
        "required": required,
        "dormancy": rng.choice([0, 0, 0.3, 1]),
        "switch": {"model": rng.choice(SWITCHES), "reliability": rng.choice([0, 0.5, 0.9, 0.99, 0.99, 0.9999, 1, 1])},
        "n_min": rng.choice([1, 1, 1, rng.randint(1, n_max)]),
        "n_max": n_max,
        **pricing(rng, regime),
    }


def system(rng):
    """A problem of format version 1, as yet without limits. `like` marks a subsystem that copies another."""
    (regime,) = rng.choices(**REGIMES)
    pricings = rng.choice(PRICINGS)
    subsystems = {}

    def new(original=None):
        name = f"s{len(subsystems)}"
        if original:
            data = copy.deepcopy(subsystems[original])
            data.setdefault("like", original)
        else:
            data = subsystem(rng, regime if rng.random() < 0.9 else ORDINARY, rng.choice(pricings))
        subsystems[name] = data | {"id": name}
        return name

    (shape,) = rng.choices(list(SHAPES), list(SHAPES.values()))
    structure = shape(rng, new)
    return {"name": shape.__name__, "mission_time": HOURS, "structure": structure, "subsystems": [*subsystems.values()]}


def originals(project):
    return [each for each in project["subsystems"] if "twin_of" not in each]


def some(rng, items, share=0.6):
    return [each for each in items if rng.random() < share]


def resource_ids(project):
    return ["volume", "cost", "weight", *(each["id"] for each in project.get("resources", []))]


def twins(rng, project):
    subsystems = project["subsystems"]
    for place, each in enumerate(subsystems):
        if "like" in each:
            subsystems[place] = {"id": each["id"], "twin_of": each["like"]}
    for each in some(rng, originals(project), 0.1):  # its data moves to an original that is not drawn
        hidden = each | {"id": f"{each['id']} design"}
        for place, other in enumerate(subsystems):
            if each["id"] in (other["id"], other.get("twin_of")):
                subsystems[place] = {"id": other["id"], "twin_of": hidden["id"]}
        subsystems.append(hidden)


def further_resources(rng, project):
    keys = ["power", "heat", "crew"][: rng.randint(1, 3)]
    project["resources"] = [{"id": key} for key in keys]
    for each in originals(project):
        for user in each.get("parts", [each]):
            user["use"] = {key: amount(rng) for key in some(rng, keys, 0.8)}


def overhead(rng, project):
    for each in some(rng, originals(project)):
        each["overhead"] = {key: amount(rng) for key in some(rng, resource_ids(project))}


def mixed_parts(rng, project):
    for each in some(rng, originals(project), 0.8):
        if "parts" in each:
            each["mix"] = True
            each["strategy"] = rng.choice(["active", each["strategy"]])


def common_cause(rng, project):
    for each in some(rng, originals(project), 0.7):
        each["common_cause"] = rng.choice([1e-6, 0.02, 0.05, 0.1, 0.1, 0.5, 1])


def availability(rng, project):
    project["measure"] = "availability"
    for each in originals(project):
        each["repair_time"] = rng.choice([1, 24, 200, 3000])
        for part in some(rng, each.get("parts", []), 0.3):
            part["repair_time"] = rng.choice([0.5, 8, 1000])
        if each["strategy"] == "mixed":
            each["strategy"] = "choice"


def _life(rng, erlang_allowed):
    if erlang_allowed and rng.random() < 0.4:
        return {"model": "erlang", "shape": rng.choice([1, 2, 3, 5])}
    return {"model": "weibull", "shape": rng.choice([0.3, 0.5, 0.8, 1, 1.5, 2, 2.5, 4, 10])}


def wear_out(rng, project):
    for each in some(rng, originals(project)):
        erlang_allowed = not each.get("common_cause")
        each["life"] = _life(rng, erlang_allowed)
        for part in some(rng, each.get("parts", []), 0.3):
            part["life"] = rng.choice([_life(rng, erlang_allowed), {"model": "exponential"}])
        if "parts" not in each and rng.random() < 0.25:
            # Past the mean, a unit that fails sooner needs the switch sooner, while it still works: q falls with λ.
            each |= {"life": {"model": "weibull", "shape": rng.choice([6, 10])}, "strategy": "standby"}
            each |= {"switch": {"model": "continuous", "reliability": rng.choice([0.05, 0.3, 0.6])}}
            each |= {"r_min": 1e-30, "r_max": rng.choice([1e-2, 0.1, 0.9])}
        for part in each.get("parts", []):
            shape = (each | part)["life"].get("shape", 1)
            age = part["failure_rate"] * HOURS
            if shape > 1 and not 1e-3 < age < 1:  # keep its hazard about as extreme as it was
                part["failure_rate"] = age ** (1 / shape) / HOURS
        _avoid_refusals(each, project)


def _avoid_refusals(wearing, project):
    if project.get("measure") == "availability":
        wearing["strategy"] = "active"
    if wearing["strategy"] == "mixed" and wearing["required"] > 1:
        wearing["strategy"] = "choice"
    if wearing["strategy"] != "active":
        wearing["dormancy"] = 0
        wearing["n_max"] = min(wearing["n_max"], wearing["required"] + MOST_WEIBULL_SPARES)
        wearing["n_min"] = min(wearing["n_min"], wearing["n_max"])


def catalogue(rng, project):
    """Parts move to the catalogue, and other subsystems that can take them as they are list them too."""
    project["catalogue"] = []
    listing = [each for each in originals(project) if "parts" in each]
    for each in listing:
        for place, part in enumerate(each["parts"]):
            if isinstance(part, dict) and rng.random() < 0.6:
                name = each["parts"][place] = f"{each['id']} {part['name']}"
                project["catalogue"].append(part | {"name": name, "maker": "Made up"})
                other = rng.choice(listing)
                if other is not each and "life" not in part and other.get("life") == each.get("life"):
                    other["parts"].append(name)


def least_of_any_resource(rng, project):
    project["objective"] = {"kind": "min_cost", "resource": rng.choice(resource_ids(project))}


MODELS = {
    twins: 0.7,
    further_resources: 0.3,
    overhead: 0.3,
    mixed_parts: 0.35,
    common_cause: 0.45,
    availability: 0.25,
    wear_out: 0.35,
    catalogue: 0.2,
    least_of_any_resource: 0.2,
}
"""What format version 2 adds, with the share of problems that get each. They are applied in this order."""


def shrink(rng, project):
    """Takes choices away until every design can be enumerated. False if even one choice for each is too many."""
    subsystems = Oracle(project).subsystems
    by_id = {each["id"]: each for each in project["subsystems"]}
    rates, tries = 9 if len(subsystems) <= 3 else 3, itertools.count()
    while math.prod(sizes := [each.size(rates) for each in subsystems.values()]) > MOST_DESIGNS:
        if next(tries) > 1000:
            return False
        largest = list(subsystems.values())[sizes.index(max(sizes))]
        data = by_id[largest.data["id"]]
        fewest = max(data["n_min"], data["required"])
        if len(largest.parts) > 1 and (rng.random() < 0.4 or data["n_max"] == fewest):
            data["parts"].pop()
            largest.parts.popitem()
        elif data["n_max"] > fewest:
            data["n_max"] -= 1
        else:
            data["strategy"] = "active"
        largest.data = DEFAULTS | data
    return True


def set_demands(rng, project, outcomes):
    """The limits are what some design uses, often exactly, and the requirement is near what it reaches."""
    samples = [rng.randrange(outcomes.q.size) for _ in range(rng.choice([1, 3, 8]))]
    sample = min(samples, key=lambda index: sum(use.flat[index] for use in outcomes.use.values()))
    factors = rng.choice([[1], [1], [1, 1, 1.3], [1, 1.1, 2], [1, 1.3, 0.8, 1 - 1e-9]])
    used = {key: float(use.flat[sample]) for key, use in outcomes.use.items()}
    project["limits"] = {
        key: min(used[key] * rng.choice(factors), 1e30) for key in some(rng, used, rng.choice([0.6, 1]))
    }
    objective = project.pop("objective", {"kind": "min_cost"} if rng.random() < 0.3 else None)
    if objective:
        q, r = float(outcomes.q.flat[sample]), float(outcomes.r.flat[sample])
        hazard = -math.log1p(-q) if q < 0.5 else -math.log(max(r, 1e-300))
        required = math.exp(-hazard * rng.choice([0.3, 0.9, 1.000001, 1.000001, 1.5, 3]))
        project["objective"] = objective | {"reliability": float(np.clip(required, 1e-300, 1 - 1e-15))}


class Drawn(NamedTuple):
    project: dict
    oracle: Oracle
    outcomes: Outcomes


def draw(seed, version=2):
    rng = random.Random(seed)
    project = {"format": "rrap-project", "version": version, **system(rng)}
    if version > 1:
        for add, share in MODELS.items():
            if rng.random() < share:
                add(rng, project)
    for each in project["subsystems"]:
        each.pop("like", None)
    if not shrink(rng, project):
        return draw(seed + 10**9, version)
    oracle = Oracle(project)
    outcomes = oracle.everything()
    set_demands(rng, project, outcomes)
    return Drawn(project, oracle, outcomes)
