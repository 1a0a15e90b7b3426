"""What a project's figures take for granted. Only the models that it uses are mentioned."""

from ...model.project import Project
from ...model.subsystem import STRATEGY_MEANINGS, SWITCH_MEANINGS, Subsystem
from ...model.units import exact
from ..summary import Table
from ..wording import PAPER, mission_in_words, objective_in_words

_REPAIR = (
    "Each failed unit is repaired by itself, in an exponential time with the stated mean. "
    "The unavailability is the long-run fraction of time that the system is down, and a year has 8760 h."
)
_SWITCH_UNDER_REPAIR = (
    "A switch-over fails with probability 1 − ρ. The subsystem is then down, and none of its units fails, "
    "until the next repair ends."
)
_COMMON_CAUSE = (
    "The beta-factor model. A unit fails by itself with (1 − c) of its hazard. One shock, with c of it, fails "
    "every unit of the subsystem and of its twins; with mixed parts it takes the geometric mean over the units."
)
_TWINS = "A twin is separate hardware built to its original's design. It uses its own resources and fails by itself."
_MIXING = "Where mixing is allowed, units that all run can be of different parts. Waiting spares are of one part."
_OVERHEAD = "A subsystem's overhead is used once if it has more units than it requires."
_CURVES = f"As in {PAPER}, n units cost α·λ^(−β)·(n + exp(n/4)), weigh w·n·exp(n/4) and fill w·v²·n²."


def _redundancy_rows(project: Project, subsystems: list[Subsystem]) -> list[list[str]]:
    strategies = {each.strategy for each in subsystems}
    rows = [[f"Strategy: {name}", text] for name, text in STRATEGY_MEANINGS.items() if name in strategies]
    with_spares = [each for each in subsystems if each.strategy != "active"]
    models = {each.switch_under(project.switch).model for each in with_spares}
    if project.measure == "reliability":
        rows += [[f"Switch: {name}", text] for name, text in SWITCH_MEANINGS.items() if name in models]
    elif with_spares:
        rows.append(["Switch", _SWITCH_UNDER_REPAIR])
    if any(each.dormancy for each in with_spares):
        rows.append(["Dormancy", "A waiting spare fails at this fraction of a running unit's rate."])
    return rows


def _life_rows(project: Project, subsystems: list[Subsystem]) -> list[list[str]]:
    lives = [each.life_of(part).distribution for each in subsystems for part in each.candidates or [None]]
    wearing = {life.title: life.meaning for life in lives if life.wears}
    if not wearing:
        return [["Lives", "Exponential: each unit has a constant failure rate."]]
    text = "Exponential unless the inputs name another life. The failure rate λ is always 1 / mean life. "
    if project.measure == "reliability":
        text += "Every unit is new at the start, and a cold spare does not age while it waits."
    else:
        text += "A repaired unit is as good as new, so only the mean of its life matters."
    return [["Lives", text], *([f"Life: {title}", meaning] for title, meaning in wearing.items())]


def assumptions_table(project: Project) -> Table:
    subsystems = project.originals
    goal = f"Within the limits, {objective_in_words(project)}"
    if project.measure == "reliability":
        goal += f", over a mission of {mission_in_words(project)}"
    rows = [["Objective", f"{goal}."], *_redundancy_rows(project, subsystems), *_life_rows(project, subsystems)]
    if any(each.common_cause for each in subsystems):
        rows.append(["Common cause", _COMMON_CAUSE])
        rows.append(["Independence", "But for those shocks, units, switches and subsystems fail independently."])
    else:
        rows.append(["Independence", "Units, switches and subsystems fail independently; there are no common causes."])
    rows.append(["Repair", _REPAIR if project.measure == "availability" else "Nothing is repaired during the mission."])
    if any(each.twin_of for each in project.used):
        rows.append(["Twins", _TWINS])
    if any(each.mix for each in subsystems):
        rows.append(["Mixed parts", _MIXING])
    if any(each.overhead for each in subsystems):
        rows.append(["Overheads", _OVERHEAD])
    if any(each.parts is None for each in subsystems):
        rows.append(["Cost curves", _CURVES])
        if project.measure == "availability":
            rows.append(["r min, r max", f"They bound a unit's chance of lasting {exact(project.mission_time)} h."])
    return Table("Assumptions", (), rows)
