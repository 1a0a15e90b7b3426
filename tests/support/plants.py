"""Seeded problems in the shapes of plants: trains side by side, votes of trains, two supplies, and all of those."""

import random

from tests.support.problems import project_of

SWITCH = {"model": "on_demand", "reliability": 0.98}


def train(name, length):
    return {"series": [f"{name}{place}" for place in range(1, length + 1)]}


def two_trains(length=25):
    return {"parallel": [train("a", length), train("b", length)]}


def two_of_three_trains(length=10):
    return {"k": 2, "of": [train(name, length) for name in "abc"]}


def two_supplies(loads=10):
    """Each load can be fed from either supply, through a feeder of its own."""
    sides = [[{"series": [f"{side}0", f"{side}{load}"]} for side in "ab"] for load in range(1, loads + 1)]
    return {"series": [{"parallel": pair} for pair in sides]}


def plant():
    """82 subsystems: twice over, a pair of trains, a vote of three and a bridge of four, each with a header."""
    stages = []
    for half in "xy":
        stages += [{"parallel": [train(f"{half}p{each}_", 5) for each in range(2)]}, f"{half}_pair_header"]
        stages += [{"k": 2, "of": [train(f"{half}v{each}_", 5) for each in range(3)]}, f"{half}_vote_header"]
        stages += [{"bridge": [*(train(f"{half}b{each}_", 3) for each in range(4)), f"{half}_tie"]}]
        stages += [f"{half}_bridge_header"]
    return {"series": stages}


def long_series(length=1000):
    return train("s", length)


def names_in(node):
    if isinstance(node, str):
        return [node]
    members = next(value for value in node.values() if isinstance(value, list))
    return list(dict.fromkeys(name for member in members for name in names_in(member)))


def with_parts(structure, seed, hours=1000):
    """Three grades of part for each subsystem. The limits allow about two of the plainest each."""
    rng = random.Random(seed)
    subsystems = []
    for name in names_in(structure):
        rate, cost, weight = 10 ** rng.uniform(-4.7, -3.7), rng.uniform(50, 900), rng.uniform(1, 20)
        parts = [
            {
                "name": grade,
                "failure_rate": rate * 0.5**step * rng.uniform(0.8, 1.2),
                "cost": round(cost * 1.6**step * rng.uniform(0.9, 1.1), 2),
                "weight": round(weight * rng.uniform(0.7, 1.4), 1),
            }
            for step, grade in enumerate("ABC")
        ]
        subsystems.append({"id": name, "strategy": "choice", "n_max": 5, "parts": parts})
    plainest = [each["parts"][0] for each in subsystems]
    limits = {
        key: round(share * sum(part[key] for part in plainest)) for key, share in (("cost", 2.4), ("weight", 1.9))
    }
    return project_of(structure, subsystems, limits=limits, switch=SWITCH, mission_time=hours)


def with_curves(structure, seed, hours=1000):
    rng = random.Random(seed)
    subsystems = [
        {
            "id": name,
            "strategy": "choice",
            "alpha": rng.uniform(0.5, 6) * 1e-5,
            "beta": rng.uniform(1.35, 1.6),
            "w": rng.randint(4, 9),
            "wv2": rng.randint(1, 5),
        }
        for name in names_in(structure)
    ]
    count = len(subsystems)
    limits = {"volume": 22 * count, "cost": 40 * count, "weight": 36 * count}
    return project_of(structure, subsystems, limits=limits, switch=SWITCH, mission_time=hours)


def as_twins(project, common_cause=0.05):
    """The same, with every train a twin of the first. An id is its train's letter and a place."""
    data = project.model_dump(mode="json", exclude_defaults=True)
    supplies = {"east": "a0", "west": "b0"}
    first = {supplies.get(each["id"], each["id"]): each["id"] for each in data["subsystems"]}
    subsystems = []
    for each in data["subsystems"]:
        original = first["a" + supplies.get(each["id"], each["id"])[1:]]
        if each["id"] == original:
            subsystems.append(each | {"common_cause": common_cause})
        else:
            subsystems.append({"id": each["id"], "twin_of": original})
    return type(project).from_dict(data | {"subsystems": subsystems, "design": {}})


TRAINS = {"two_trains": two_trains, "two_of_three_trains": two_of_three_trains, "two_supplies": two_supplies}


def drawn(seed):
    """One problem of each shape and each kind of data, by name."""
    shapes = {name: (shape(), 1000) for name, shape in TRAINS.items()}
    shapes |= {"series_1000": (long_series(), 100), "plant": (plant(), 1000)}
    return {
        f"{name}_{kind}": build(structure, seed, hours)
        for name, (structure, hours) in shapes.items()
        for kind, build in (("parts", with_parts), ("curves", with_curves))
    }
