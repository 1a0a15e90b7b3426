"""Pure edits of the designs that a project keeps. Each goes with the strategies that it was found under."""

from .edits import apply_design, with_subsystems
from .project import Design, NamedDesign, Project


def keep(project: Project, name: str, design: Design, found_in: Project) -> Project:
    """Keep a design of `found_in`, a variant of the project. One of the same name is replaced.

    Every strategy is stored, since the project's own may change later.
    """
    strategies = {each.id: each.strategy for each in found_in.subsystems if each.id in design}
    kept = {each.name: each for each in project.designs}
    kept[name] = NamedDesign.from_dict({"name": name, "design": design, "strategies": strategies})
    return project.replace(designs=tuple(kept.values()))


def under_strategies(project: Project, kept: NamedDesign) -> Project:
    """The project with the strategies of a kept design."""
    changed = [
        each.replace(strategy=kept.strategies[each.id])
        for each in project.subsystems
        if each.twin_of is None and kept.strategies.get(each.id, each.strategy) != each.strategy
    ]
    return with_subsystems(project, changed)


def applied(project: Project, kept: NamedDesign) -> Project:
    """The project with a kept design's strategies, and with what still fits of the design."""
    return apply_design(under_strategies(project, kept), kept.design)
