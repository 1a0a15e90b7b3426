"""A chart as plain data, so that the window and the reports draw the same thing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

TEXT_COLOUR = -1


@dataclass(frozen=True)
class ChartLine:
    """A point whose y is None is left out. `rows` gives each point's row in the table beside the chart."""

    label: str
    x: Sequence[float]
    y: Sequence[float | None]
    line: Literal["solid", "dash", "dot"] | None = "solid"
    symbol: str | None = None
    colour: int = 0
    """A place in the theme's list, or TEXT_COLOUR."""
    stepped: bool = False
    """If so, the line stays level until the next point."""
    rows: Sequence[int] = ()
    notes: Sequence[str] = ()
    """What to say of each point on hover, in place of its x."""


@dataclass(frozen=True)
class Bar:
    label: str
    value: float | None
    text: str
    row: int


@dataclass(frozen=True)
class Chart:
    """Lines, or else level bars. `marker` is a labelled upright line, and x has no ticks past `last_tick`."""

    x_label: str
    y_label: str = ""
    series: Sequence[ChartLine] = ()
    bars: Sequence[Bar] = ()
    log_x: bool = False
    log_y: bool = False
    marker: tuple[float, str] | None = None
    last_tick: float | None = None
    ceiling: float = math.inf
    """Higher points run off the top."""
    y_is_probability: bool = False
    """If so, the axis ends at 1."""
    empty: str = ""
