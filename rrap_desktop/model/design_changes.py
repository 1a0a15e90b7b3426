"""How a design differs from the one before it, and an allocation in words."""

from .allocation import Allocation, Design
from .project import Project
from .subsystem import Subsystem
from .units import rounded

_SAME_RATE = 1e-3


def parts_text(given: Allocation) -> str:
    """Such as `2 × PX-200 + 1 × PX-100`."""
    if not given.counts:
        return f"{given.n} × λ {rounded(given.failure_rate)} /h"
    return " + ".join(f"{count} × {name}" for name, count in given.counts.items())


def allocation_text(given: Allocation, subsystem: Subsystem) -> str:
    """The same, with any spares: `3 × PX-200 (1 waiting)`."""
    waiting = given.n - given.running(subsystem)
    return f"{parts_text(given)} ({waiting} waiting)" if waiting else parts_text(given)


def changes_text(project: Project, replaced: Design) -> str:
    """Such as `Pump: 3 × PX-100 → 2 × PX-200`, for each earlier allocation."""
    changes = []
    for key, old in replaced.items():
        subsystem, new = project.resolved[key], project.design[key]
        changes.append(f"{subsystem.label}: {allocation_text(old, subsystem)} → {allocation_text(new, subsystem)}")
    return "; ".join(changes)


def replaced_allocations(before: Project, after: Project) -> Design:
    """The earlier allocation of each subsystem that now has other units. A rate must differ enough to see."""
    replaced = {}
    for key, old in before.design.items():
        new, subsystem = after.design.get(key), after.resolved.get(key)
        if new is None or subsystem is None:
            continue
        same_units = (old.n, old.counts, old.running(subsystem)) == (new.n, new.counts, new.running(subsystem))
        old_rate, new_rate = old.failure_rate or 0, new.failure_rate or 0
        if not same_units or (not new.counts and abs(new_rate - old_rate) > _SAME_RATE * old_rate):
            replaced[key] = old
    return replaced


def allocations_of_lost_parts(before: Project, after: Project) -> Design:
    """The earlier allocations that used a part which is no longer a candidate. A renamed part is not lost."""
    lost = {}
    for key, old in before.design.items():
        if key in after.design:
            earlier = {part.name for part in before.resolved[key].candidates}
            left = {part.name for part in after.resolved[key].candidates}
            if left < earlier and not left.issuperset(old.counts):
                lost[key] = old
    return lost


def is_tried_by_hand(before: Project, after: Project) -> bool:
    """Whether an edit chose other units, and did not just carry the design over to a changed problem."""
    if before.design == after.design:
        return False
    if before.subsystems == after.subsystems and before.catalogue == after.catalogue:
        return True
    for key, old in before.design.items():
        new = after.design.get(key)
        if new is None or new == old or after.misfit(key, old):
            continue
        if (old.n, old.counts) != (new.n, new.counts) or (not new.counts and old.failure_rate != new.failure_rate):
            return True
    return False
