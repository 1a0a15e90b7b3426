"""Problems for tests and benchmarks: stored ones, and seeded random ones."""

import csv
import math
import random
from pathlib import Path

import rrap_desktop as rrap
from rrap_desktop.model.findings import findings
from rrap_desktop.model.project import overridden
from tests.support.oracles import works

DATA = Path(__file__).parent.parent / "data"
BEST_KNOWN = list(csv.DictReader((DATA / "best_known.csv").read_text(encoding="utf-8").splitlines()))


def stored(name, strategy=None, switch=None):
    path = DATA / f"{name}.rrap"
    return overridden(rrap.load(path if path.exists() else f"example:{name}"), strategy, switch)


def parts_14_mixed(weight):
    project = stored("parts_14")
    subsystems = [each.replace(mix=True) for each in project.subsystems]
    return project.replace(subsystems=subsystems, limits=project.limits.replace(weight=weight), design={})


def curve(name, **more):
    return {"id": name, "alpha": 2e-5, "beta": 1.5, "w": 7, "wv2": 2, **more}


def project_of(structure, subsystems, **more):
    return rrap.Project.from_dict({"mission_time": 1000, "subsystems": subsystems, "structure": structure, **more})


def blocks(structure, q):
    """A project whose subsystems are single units that fail with the given probabilities."""
    subsystems = [{"id": name, "parts": [{"name": "A", "failure_rate": -math.log1p(-q[name]) / 1000}]} for name in q]
    return project_of(structure, subsystems, design={name: {"n": 1, "part": "A"} for name in q})


def grid(rows, columns):
    """A grid of two-way links from one corner to the opposite one, and its blocks' ids."""
    names = {(0, 0): "in", (rows - 1, columns - 1): "out"}
    points = [(r, c) for r in range(rows) for c in range(columns)]
    pairs = [((r, c), other) for r, c in points for other in ((r, c + 1), (r + 1, c)) if other in points]
    links = [
        {
            "from": names.get(a, f"{a[0]}.{a[1]}"),
            "to": names.get(b, f"{b[0]}.{b[1]}"),
            "block": str(i),
            "two_way": True,
        }
        for i, (a, b) in enumerate(pairs, 1)
    ]
    return {"network": links}, [link["block"] for link in links]


def nested(ids, kind="series"):
    """Alternating series and parallel groups of up to four members."""
    if len(ids) == 1:
        return ids[0]
    step = math.ceil(len(ids) / 4)
    other = "parallel" if kind == "series" else "series"
    return {kind: [nested(ids[start : start + step], other) for start in range(0, len(ids), step)]}


def like_the_paper(structure, ids, seed=0, strategy="standby"):
    """Random data in the ranges of the paper's tables, with limits scaled from its own."""
    rng = random.Random(seed)
    subsystems = [
        curve(
            name,
            alpha=rng.uniform(0.5, 8) * 1e-5,
            w=rng.randint(6, 9),
            wv2=rng.randint(1, 4),
            strategy=strategy,
        )
        for name in ids
    ]
    return project_of(
        structure,
        subsystems,
        limits={"volume": 22 * len(ids), "cost": 35 * len(ids), "weight": 40 * len(ids)},
    )


def random_structure(rng, ids, mirrors=0.25):
    """Any kind of group, nested, over all of `ids`; some appear twice."""

    def build(names):
        if len(names) == 1 and rng.random() < 0.9:
            return names[0]
        kind = rng.choice(
            ["series", "parallel", "of", "bridge", "network"] if len(names) > 2 else ["series", "parallel"]
        )
        count = 5 if kind == "bridge" else rng.randint(min(2, len(names)), len(names))
        shares = [names[i::count] or [rng.choice(ids)] for i in range(count)]
        members = [build(share) for share in shares]
        if kind != "bridge" and rng.random() < mirrors:
            members.insert(rng.randint(0, count), rng.choice(ids))
        if kind == "of":
            return {"k": rng.randint(1, len(members)), "of": members}
        return {"network": wire(members)} if kind == "network" else {kind: members}

    def wire(members):
        junctions = ["in", "out", "a", "b", "c"][: rng.randint(3, 5)]
        while True:
            links = [
                dict(
                    zip(("from", "to"), rng.sample(junctions, 2), strict=True),
                    block=each,
                    two_way=rng.random() < 0.5,
                )
                for each in members + [None] * (rng.random() < 0.2)
            ]
            if works({"network": [{**each, "block": None} for each in links]}, set()):
                return links

    return build(rng.sample(ids, len(ids)))


def random_subsystem(rng, name, n_max):
    required = rng.choice([1, 1, 1, 2])
    subsystem = {
        "id": name,
        "strategy": rng.choice(["active", "standby", "choice", "mixed"]),
        "required": required,
        "dormancy": rng.choice([0, 0, 0.3, 1]),
        "switch": {
            "model": rng.choice(["bound", "continuous", "on_demand"]),
            "reliability": rng.choice([0, 0.5, 0.9, 0.99, 0.99, 0.9999, 1]),
        },
        "n_max": rng.randint(required, n_max) if rng.random() < 0.3 else n_max,
    }
    if rng.random() < 0.25:
        rates = [10 ** rng.uniform(-5.5, -3) * (rng.random() > 0.03) for _ in range(rng.randint(1, 4))]
        parts = [
            {
                "name": f"P{i}",
                "failure_rate": rate,
                "cost": rng.randint(1, 15),
                "weight": rng.randint(0, 12),
                "volume": rng.randint(0, 6),
            }
            for i, rate in enumerate(rates)
        ]
        return subsystem | {"parts": parts}
    beta = rng.choice([0.3, 0.8, 1.5, 1.5, 2.5])
    r_min, r_max = rng.choice(
        [(0.01, 0.999999), (0.01, 0.9), (0.5, 0.999999), (0.5, 0.999999), (0.7, 0.95), (0.8, 0.8)]
    )
    alpha = rng.uniform(1, 12) * 2e-4**beta
    return subsystem | {
        "alpha": alpha,
        "beta": beta,
        "w": rng.randint(1, 9),
        "wv2": rng.randint(1, 4),
        "r_min": r_min,
        "r_max": r_max,
    }


def random_problem(seed, most=4, n_max=3):
    """Any models and either objective. The limits are what a random design uses, often exactly."""
    rng = random.Random(seed)
    ids = [f"s{i}" for i in range(rng.randint(max(1, most - 2), most))]
    subsystems = [random_subsystem(rng, name, n_max) for name in ids]
    if len(ids) > 1 and rng.random() < 0.2:
        subsystems[1] = subsystems[0] | {"id": ids[1]}
    project = project_of(random_structure(rng, ids), subsystems)
    assert not any(each.blocking for each in findings(project))
    design = {}
    for each in project.subsystems:
        n = rng.randint(each.fewest_units, each.n_max)
        if each.parts:
            design[each.id] = {"n": n, "part": rng.choice(each.parts).name}
        else:
            r = rng.uniform(each.r_min, min(each.r_max, 0.97))
            design[each.id] = {"n": n, "failure_rate": -math.log(r) / 1000}
    sample = rrap.evaluate(project.replace(design=design))
    limits = {key: used * rng.choice([1, 1, 1.3, 0.8]) for key, used in sample.use.items() if rng.random() < 0.85}
    project = project.replace(limits=limits)
    required = 1 - sample.unreliability * rng.choice([0.3, 1, 2])
    if rng.random() < 0.35 and 0 < required < 1:
        project = project.replace(objective={"kind": "min_cost", "reliability": required})
    return project
