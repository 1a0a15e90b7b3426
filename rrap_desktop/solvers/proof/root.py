"""The first box, which holds every design."""

from dataclasses import replace

import numpy as np

from ...reliability.arrays import Floats, log_q_of
from ..goals import Question
from ..incumbent import Incumbent
from ..runs import Runs
from ..steps import Steps
from .ascent import Multipliers
from .bounding import bounded_at_hint
from .boxes import Boxes
from .diagnosis import diagnose
from .refining import can_narrow, finer_cells, narrow_ranges
from .screening import screened
from .space import NEGLIGIBLE, SUM_MARGIN, Space

_MOST_CELLS = 60_000
_WIDEST_RATIO = 8.0  # of the two ends of a range
_LOWEST_RANGE = 1e-4  # of the cutoff: a range below it is not worth dividing yet
_PASSES_OVER_COARSE_CELLS = 2


def whole_box(space: Space) -> Steps[Boxes]:
    """Every cell, with one piece for each group. It has no hint yet."""
    layout, pool = space.layout, space.pool
    cells = yield from pool.root()
    cells = cells[np.argsort(layout.group_of[pool.subsystem[cells]], kind="stable")]
    segments, pieces = Runs.of_equal(pool.subsystem[cells]), Runs(np.bincount(layout.group_of))
    return Boxes(
        cells=cells,
        segments=segments,
        pieces=pieces,
        groups=Runs(np.ones(layout.groups, int)),
        low=pieces.sum(segments.least(pool.figures.least[:, cells])) * (1 - SUM_MARGIN),
        high=pieces.sum(segments.most(pool.figures.most[:, cells])) * (1 + SUM_MARGIN),
        floor=np.zeros(1),
        hint=np.zeros((1, 0)),
    )


def first_multipliers(
    incumbent: Incumbent, space: Space, question: Question, unit_prices: Floats | None
) -> Multipliers:
    """The tangent touches at the best design so far. `unit_prices` are hazard for a unit of each resource."""
    problem, layout = space.problem, space.layout
    start = incumbent.best or incumbent.most_reliable
    options = problem.first if start is None else start.options
    rates = problem.options.rate_high[options] if start is None else start.rates
    ports = layout.port_sums(problem.hazards(options, rates))
    hazard = max(min(float(layout.system_hazard(ports[:, None])[0]), question.cutoff), NEGLIGIBLE)
    prices = hazard / 2 if unit_prices is None else unit_prices * question.limits
    return Multipliers(
        contact=log_q_of(ports[layout.in_tangent])[None],
        prices=np.where(np.isfinite(question.limits), prices, 0)[None],
        softness=np.array([0.3 * hazard / problem.size]),
        damping=np.array([1.0]),
    )


def prepared(root: Boxes, space: Space, question: Question, start: Multipliers) -> Steps[Boxes]:
    """The box made fine enough for its bound to say something. Nothing is left if it holds no answer."""
    root = replace(root, hint=start.packed())

    # A line over a wide range says nothing, so trains start with several.
    faint = space.faint_hazard(question.cutoff)
    while len(root.cells) < _MOST_CELLS:
        worth_dividing = can_narrow(root, space, faint) & (root.high >= _LOWEST_RANGE * question.cutoff)
        need = np.where(worth_dividing, root.high / np.maximum(root.low, faint) / _WIDEST_RATIO, 0)
        if need.max() <= 1:
            break
        root = screened(narrow_ranges(root, space, need, faint).boxes, space, question)
        yield
        if not len(root):
            return root

    # Very coarse cells would lead the search for prices astray.
    for _ in range(_PASSES_OVER_COARSE_CELLS if space.pool.is_coarse else 0):
        bounded = bounded_at_hint(root, space, question)
        yield
        seen = diagnose(bounded)
        yield
        allowed_error = np.maximum(seen.total_excess, 0.1 * question.cutoff / seen.gap / space.problem.size)
        root, _ = yield from finer_cells(root, space, need=seen.error / allowed_error)
    return root
