"""Small odd structures. Each shape takes a random generator and `new`, which names one more subsystem.

`new(original)` names a twin of it, or where twins are not drawn, a subsystem with the same data.
"""

from tests.support.oracles import works


def link(source, target, block=None, two_way=False):
    return {"from": source, "to": target, "block": block, "two_way": two_way}


def group(rng, members):
    kind = rng.choice(["series", "parallel", "of"])
    return {"k": rng.randint(1, len(members)), "of": members} if kind == "of" else {kind: members}


def network(rng, members):
    """Links at random, so that some are one-way, some lead nowhere, and wires bypass some."""
    junctions = ["in", "out", "a", "b", "c"][: rng.randint(3, 5)]
    blocks = members + [None] * rng.choice([0, 0, 1, 2])
    while True:
        links = [link(*rng.sample(junctions, 2), block, two_way=rng.random() < 0.5) for block in blocks]
        if works({"network": [each | {"block": None} for each in links]}, set()):
            return {"network": links}


def tangle(rng, new):
    """Any groups, nested, with mirrors and twins anywhere."""
    names = [new()]
    for _ in range(rng.randint(0, 4)):
        names.append(new(rng.choice(names)) if rng.random() < 0.2 else new())

    def build(share):
        if len(share) == 1 and rng.random() < 0.9:
            return share[0]
        if len(share) > 2 and rng.random() < 0.2:
            return {"bridge": [build(share[place::5] or [rng.choice(names)]) for place in range(5)]}
        count = rng.randint(min(2, len(share)), len(share))
        members = [build(share[place::count]) for place in range(count)]
        if rng.random() < 0.25:
            members.insert(rng.randint(0, count), rng.choice(names))
        return network(rng, members) if rng.random() < 0.25 else group(rng, members)

    return build(rng.sample(names, len(names)))


def one_that_counts(rng, new):
    """Several blocks, of which the result depends on one. The others only use up the limits."""
    a, b = new(), rng.choice([new, lambda: group(rng, [new(), new()])])()
    return rng.choice(
        [
            {"series": [a, {"parallel": [a, b]}]},
            {"parallel": [a, {"series": [b, a]}]},
            {"k": 2, "of": [a, b, a]},
            {"network": [link("in", "m", a), link("m", "out", b), link("m", "out")]},
            {"network": [link("in", "out", a), link("out", "in", b)]},
            {"network": [link("in", "out", a), link("in", "nowhere", b, two_way=True)]},
        ]
    )


def nested_one_that_counts(rng, new):
    return group(rng, [one_that_counts(rng, new), rng.choice([single, pair, one_that_counts])(rng, new)])


def single(_rng, new):
    return new()


def pair(rng, new):
    first = new()
    return {"parallel": [first, new(first) if rng.random() < 0.5 else new()]}


def series(rng, new):
    return {"series": [new() for _ in range(rng.randint(1, 5))]}


def _side_by_side(rng, trains):
    members = [{"series": train} for train in trains]
    if len(trains) > 2 and rng.random() < 0.7:
        return {"k": 2, "of": members}
    return {"parallel": members}


def trains(rng, new, most=8):
    count = rng.choice([2, 2, 3])
    return _side_by_side(rng, [[new() for _ in range(rng.randint(1, most // count))] for _ in range(count)])


def twin_trains(rng, new, most=9):
    """Whole copies of the first train, or copies with some blocks of their own."""
    count, share = rng.choice([2, 2, 3]), rng.choice([1, 1, 0.6])
    first = [new() for _ in range(rng.randint(1, most // count))]
    copies = [[new(each) if rng.random() < share else new() for each in first] for _ in range(count - 1)]
    return _side_by_side(rng, [first, *copies])


def modules_in_series(rng, new):
    modules = [rng.choice([trains, twin_trains])(rng, new, most=4), rng.choice([pair, single])(rng, new)]
    if rng.random() < 0.5:
        modules.append(rng.choice([trains, twin_trains])(rng, new, most=4))
    return {"series": modules}


def mirrored_supplies(rng, new):
    """Each of two supplies feeds one side of several parallel pairs."""
    supplies = pair(rng, new)["parallel"]
    loads = [pair(rng, new)["parallel"] for _ in range(rng.randint(2, 3))]
    return {
        "series": [{"parallel": [{"series": list(fed)} for fed in zip(supplies, two, strict=True)]} for two in loads]
    }


def shared_supports(rng, new):
    """Groups in series, each of which leans on some of a few supports."""
    supports = [new() for _ in range(rng.randint(1, 3))]

    def stage():
        sides = [{"series": [new(), rng.choice(supports)]}, rng.choice([new, lambda: rng.choice(supports)])()]
        return rng.choice([{"parallel": sides}, {"k": 2, "of": [*sides, rng.choice(supports)]}])

    stages = [stage() for _ in range(rng.randint(3, 4))]
    return {"series": [*stages, {"parallel": [*supports, new()]}]}


def three_stages(rng, new):
    """With three clusters or more, even a bridge is bounded by its corners."""
    mesh = {"bridge": [new() for _ in range(5)]} if rng.random() < 0.5 else tangle(rng, new)
    return {"series": [mesh, {"parallel": [new(), new()]}, new()]}


def twins_in_series(rng, new):
    first = new()
    return {"series": [first, new(first), rng.choice([new(first), {"parallel": [new(first), new()]}])]}


def twins_in_a_bridge(rng, new):
    left, right = new(), new()
    lower = rng.sample([new(left), new(right)], 2)
    return {"bridge": [left, right, *lower, rng.choice([single, pair])(rng, new)]}


SHAPES = {
    tangle: 8,
    one_that_counts: 4,
    nested_one_that_counts: 1,
    series: 1,
    trains: 3,
    twin_trains: 3,
    modules_in_series: 2,
    mirrored_supplies: 2,
    shared_supports: 2,
    three_stages: 2,
    twins_in_series: 1,
    twins_in_a_bridge: 1,
}
"""With the weight of each in the draw."""
