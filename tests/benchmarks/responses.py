"""How soon the solver answers an edit, heeds Stop, and lists a front."""

import statistics
import time

import rrap_desktop as rrap
from rrap_desktop.solvers.search import Search
from tests.benchmarks.measuring import heading, processor_timed, row, seconds
from tests.support import plants
from tests.support.problems import grid, like_the_paper, parts_14_mixed, project_of, stored


def edits_of(project):
    """A looser and a tighter limit, and a dearer second subsystem."""
    limits, (first, second, *others) = project.limits, project.subsystems
    yield project.replace(limits=limits.replace(cost=1.03 * limits.cost))
    yield project.replace(limits=limits.replace(cost=0.97 * limits.cost))
    yield project.replace(limits=limits.replace(weight=0.95 * limits.weight))
    if second.parts is None:
        dearer = second.replace(alpha=1.2 * second.alpha)
    else:
        dearer = second.replace(parts=[part.replace(cost=1.2 * part.cost) for part in second.parts])
    yield project.replace(subsystems=[first, dearer, *others])


def solving_again():
    heading("Solving again after one edit", "Median", "Longest")
    problems = {name: stored(name) for name in ("series", "series_parallel", "bridge", "overspeed", "series_50")}
    problems |= {name: each for name, each in plants.drawn(0).items() if name.startswith("two_trains")}
    for name, project in problems.items():
        solved = rrap.solve(project, seed=1).project
        runs = [processor_timed(lambda edited=edited: rrap.solve(edited, seed=1)) for edited in edits_of(solved)]
        assert all(solution.status == "optimal" for _, solution in runs)
        times = [took for took, _ in runs]
        row(name, seconds(statistics.median(times)), seconds(max(times)))


def wide(subsystems, parts, n_max, **more):
    """Each subsystem has a long list of parts, none of which beats another."""
    catalogue = [
        {"name": f"P{each}", "failure_rate": 1e-4 / (1 + each / 10), "cost": 1 + each / 7, "weight": 1 + each * 7 % 11}
        for each in range(parts)
    ]
    ids, names = [f"s{each}" for each in range(subsystems)], [part["name"] for part in catalogue]
    return project_of(
        {"series": ids},
        [{"id": key, "parts": names, "n_max": n_max, **more} for key in ids],
        catalogue=catalogue,
        limits={"cost": 12 * subsystems, "weight": 9 * subsystems},
    )


def longest_wait(project, most_seconds=8):
    """The longest step of a search, which Stop must wait for; and the time to make its result."""
    search = Search(project.replace(solver={"seed": 1, "time_limit": most_seconds}))
    longest, last = 0, time.process_time()
    for _ in search:
        now = time.process_time()
        longest, last = max(longest, now - last), now
    return longest, processor_timed(search.solution)[0]


def stopping():
    heading("Stopping", "Longest step", "Making the result")
    drawn = plants.drawn(0)
    problems = {name: drawn[name] for name in ("two_supplies_curves", "plant_parts", "plant_curves")}
    problems |= {name: drawn[name] for name in ("series_1000_parts", "series_1000_curves")}
    problems["4×4 grid network"] = like_the_paper(*grid(4, 4))
    problems["1,000 subsystems of 100 parts"] = wide(1000, 100, 10, strategy="choice")
    problems["15 subsystems of 100 parts, up to 50 units, mixed strategy"] = wide(15, 100, 50, strategy="mixed")
    problems["50 subsystems that mix 12 parts"] = wide(50, 12, 6, strategy="active", mix=True)
    for name, project in problems.items():
        row(name, *map(seconds, longest_wait(project)))


def fronts():
    heading("The whole front of", "Points", "Time")
    for title, project, against in (
        ("parts_14 mixed, against cost", parts_14_mixed(191), "cost"),
        ("parts_14 mixed, against weight", parts_14_mixed(191), "weight"),
        ("The data centre, against cost", stored("data_centre"), "cost"),
    ):
        took, front = processor_timed(lambda project=project, against=against: rrap.front(project, against))
        assert front.complete
        row(title, len(front.points), seconds(took))


def main():
    solving_again()
    stopping()
    fronts()
