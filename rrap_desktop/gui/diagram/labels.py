"""What a block says, and how much room that takes. A name is never cut short."""

import math
from functools import cache, lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF

from ...files.wording import grouped
from ...model.allocation import Allocation
from ...model.design_changes import allocation_text, parts_text
from ...model.project import Project
from ...model.subsystem import Subsystem
from ...model.units import exact, percent_text, reliability_text, rounded
from ..state.assessment import Assessment
from .geometry import BLOCK_HEIGHT, BLOCK_WIDTH, Size

LINE, PADDING, BADGE_ROOM = 17, 8, 15
NAME_PIXELS, TEXT_PIXELS = 13, 12
WRAPPED = Qt.TextFlag.TextWordWrap
_WIDEST_BLOCK = 250
_UNWRAPPED = 1e4
_SMALLEST_PIXELS = 4


@cache
def font(pixels: int, *, bold: bool = False) -> QFont:
    """It is shared, so copy it before changing it."""
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # keeps its width at every zoom
    return result


@lru_cache(maxsize=8192)
def extent(text: str, pixels: int, width: float, *, bold: bool = False) -> Size:
    """The room that a text takes when it is wrapped between words. A long word makes it wider than `width`."""
    rect = QFontMetricsF(font(pixels, bold=bold)).boundingRect(QRectF(0, 0, width, 1e5), WRAPPED, text)
    return Size(rect.width(), rect.height())


def fitting_pixels(text: str, room: Size, pixels: int, *, bold: bool = False) -> int:
    """The largest size of type, up to `pixels`, in which the whole text fits."""
    while pixels > _SMALLEST_PIXELS:
        needed = extent(text, pixels, room.width, bold=bold)
        if needed.width <= room.width and needed.height <= room.height + 1:
            break
        pixels -= 1
    return pixels


def one_line(text: str) -> str:
    return " ".join(text.split())


def name_height(subsystem: Subsystem, block_width: float) -> float:
    room = block_width - 2 * PADDING - BADGE_ROOM
    return max(math.ceil(extent(one_line(subsystem.label), NAME_PIXELS, room, bold=True).height) + 1, LINE)


def _ageing(subsystem: Subsystem) -> str:
    lives = {subsystem.life_of(part) for part in subsystem.candidates} or {subsystem.life_of(None)}
    wearing = [life for life in lives if life.distribution.wears]
    if not wearing:
        return ""
    if len(lives) == 1:
        return wearing[0].label
    titles = " and ".join(sorted({life.distribution.title for life in wearing}))
    return f"{titles} lives" if len(wearing) == len(lives) else f"some {titles} lives"


def _repair(subsystem: Subsystem, given: Allocation | None) -> str:
    parts = [part for part in subsystem.candidates if given is None or part.name in given.counts]
    times = [subsystem.repair_time_of(part) for part in parts] or [subsystem.repair_time]
    known = sorted({hours for hours in times if hours is not None})
    if not known:
        return ""
    if len(known) == 1:
        return f"repair {rounded(known[0])} h"
    return f"repair {rounded(known[0])} to {rounded(known[-1])} h"


def traits(project: Project, subsystem: Subsystem, given: Allocation | None = None) -> list[str]:
    """A line for each way in which a resolved subsystem is more than independent units of a constant rate.

    The repair time is that of the `given` parts, or else of any. A twin leaves ageing and repair to its original.
    """
    found = []
    if subsystem.twin_of is not None:
        found.append(f"twin of {one_line(project.resolved[subsystem.twin_of].label)}")
    else:
        found.append(_ageing(subsystem))
        if project.measure == "availability":
            found.append(_repair(subsystem, given))
    if subsystem.common_cause > 0:
        found.append(f"common cause {percent_text(subsystem.common_cause)}")
    return [line for line in found if line]


def part_lines(subsystem: Subsystem) -> int:
    return 2 if subsystem.mix and len(subsystem.candidates) > 1 else 1


def block_size(project: Project, subsystem: Subsystem) -> Size:
    """It has room for any of the candidates, so that the diagram stays still while a search changes the design."""
    name, remarks = one_line(subsystem.label), traits(project, subsystem)
    longest_part = max((one_line(part.name) for part in subsystem.candidates), key=len, default="")
    room_for_name = _WIDEST_BLOCK - 2 * PADDING - BADGE_ROOM
    widest = extent(name, NAME_PIXELS, room_for_name, bold=True).width + BADGE_ROOM
    for line in (f"0 × {longest_part} +", *remarks):
        widest = max(widest, min(extent(line, TEXT_PIXELS, _UNWRAPPED).width, _WIDEST_BLOCK))
    width = max(BLOCK_WIDTH, math.ceil(widest) + 2 * PADDING + 2)
    more_lines = part_lines(subsystem) - 1 + len(remarks)
    return Size(width, BLOCK_HEIGHT + name_height(subsystem, width) - LINE + more_lines * LINE)


def block_sizes(project: Project) -> dict[str, Size]:
    """Twins are as wide as their original, so that trains line up."""
    sizes = {key: block_size(project, each) for key, each in project.resolved.items()}
    widest: dict[str, float] = {}
    for each in project.subsystems:
        widest[each.original] = max(widest.get(each.original, 0), sizes[each.id].width)
    return {each.id: Size(widest[each.original], sizes[each.id].height) for each in project.subsystems}


def description(state: Assessment, key: str) -> list[str]:
    """All about a block in words, for its tooltip and for screen readers."""
    project, places = state.project, state.places.get(key, [])
    subsystem, result = project.resolved[key], state.results.get(key)
    lines = [f"{subsystem.label} (mirrored in {len(places)} places)" if len(places) > 1 else subsystem.label]
    lines += traits(project, subsystem, project.design.get(subsystem.original))
    if given := project.design.get(subsystem.original):
        running = given.running(subsystem)
        units = parts_text(given) if given.counts else f"{given.n} × unit"
        lines.append(f"{units}: {running} running, {given.n - running} spare")
    if result is not None:
        if result.failure_rate is not None:
            lines.append(f"λ = {exact(result.failure_rate)} per hour")
        words, cost = project.words, project.resource("cost").with_unit(grouped(result.cost))
        lines.append(
            f"{words.symbol} = {reliability_text(result.q, 6)}, {words.complement_symbol} = {rounded(result.q)}"
        )
        lines.append(f"Cost {cost}")
    if earlier := state.replaced.get(subsystem.original):
        lines.append(f"Changed by Keep Optimised. It was {allocation_text(earlier, subsystem)}.")
    return lines + [each.message for each in state.findings if each.subsystem == key and not each.hint]
