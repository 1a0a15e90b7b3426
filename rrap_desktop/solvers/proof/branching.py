"""What becomes of a box that the bound could not close: finer cells, and usually two children."""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats, Ints
from ..old_resources import COST
from .ascent import Multipliers
from .boxes import Boxes
from .cells import RISK_ERROR, SPEND_ERROR, CellPool
from .relaxation import Relaxation


class Diagnosis(NamedTuple):
    """What the relaxation says of each cell. Scores are in units of `gap`."""

    gap: Floats
    """For each box, how far its bound is below the cutoff."""
    weight: Floats
    """Its share in the soft choice."""
    pull: Floats
    """Its share times its priced distance from that choice, in risk and in each resource."""
    excess: Floats
    """The scores of its two ends above the best in its segment."""
    error: Floats
    """How far its ends lie below the true curves."""
    looseness: Floats
    """Its share times what the tangent loses there."""
    extent: Floats
    """Its place along its segment, in a measure that counts all that can still matter."""


def diagnose(relaxation: Relaxation, pool: CellPool, found: Multipliers, cutoff: float, cost_limit: float) -> Diagnosis:
    boxes, points = relaxation.boxes, relaxation.points
    priced = relaxation.price(found.contact, found.prices)
    weights = relaxation.weights(priced.excess, found.softness)[0]
    centred = points - boxes.spread(relaxation.means(weights))[:, None]
    gap = np.fmax(np.fmin(cutoff - priced.bound, cutoff), 1e-10 * cutoff)
    unit = gap[boxes.box]
    prices = np.vstack([relaxation.risk_prices(priced.tangent), found.prices.T[:, boxes.box]])
    rows = pool.table[boxes.cells]
    spend_error = np.minimum(rows[:, SPEND_ERROR] / max(cost_limit, TINY), 1)
    error = prices[0] * rows[:, RISK_ERROR] + prices[1 + COST] * spend_error
    extent = (np.array([[-1], [1], [1], [1]]) * (prices / cutoff + 1e-3) * points[:, 0]).sum(axis=0)
    pull = (centred * weights).sum(axis=1) * prices
    looseness = (relaxation.looseness(found.contact, priced.tangent) * weights).sum(axis=0)
    figures = (
        gap,
        weights.sum(axis=0),
        pull / unit,
        priced.excess / unit,
        error / unit,
        looseness / unit,
        extent,
    )
    return Diagnosis._make(map(np.nan_to_num, figures))


def _running(values: Floats, starts: Ints, group: Ints) -> Floats:
    """Cumulative sums that start again with each group."""
    sums = values.cumsum(axis=-1)
    return sums - (sums - values)[..., starts][..., group]


def choose_cuts(boxes: Boxes, pool: CellPool, seen: Diagnosis, patient: Bools) -> Ints:
    """For each box, the position of the cell after which to cut it, or −1 to leave it whole.

    The bound is weak where it blends two options, where it blends two rates across a hump, and where the
    tangent is loose. A `patient` box is cut only for one of these reasons.
    """
    option = pool.option[boxes.cells]
    last = np.diff(boxes.segment, append=-1) != 0
    between = ~last & (np.diff(option, append=-1) != 0)
    before = _running(seen.weight, boxes.starts, boxes.segment)
    blend = np.abs(_running(seen.pull, boxes.starts, boxes.segment)).sum(axis=0)
    blend *= between & (before * (1 - before) > 0.05)

    opens = np.roll(last | between, 1)
    run, run_starts = opens.cumsum() - 1, np.flatnonzero(opens)
    earlier, total = _running(seen.weight, run_starts, run), np.add.reduceat(seen.weight, run_starts)[run]
    hump = 4 * earlier * (total - earlier) / np.maximum(total, TINY) * seen.excess[1] * ~(last | between)

    # Failing both, halve whatever is widest, so that every box ends as a point.
    low, high = (boxes.spread(boxes.reduce(how, seen.extent)) for how in (np.minimum, np.maximum))
    place = np.arange(len(option)) - boxes.starts[boxes.segment] + 1
    share = place / boxes.counts[boxes.segment]
    widest = (high - low + 1e-12) * np.minimum(share, 1 - share) * np.where(between, 8, 1)

    loose = boxes.spread(boxes.reduce(np.add, seen.looseness)) * 2 * np.minimum(share, 1 - share)

    first = boxes.starts[:: boxes.subsystems]
    cuts = np.full(len(boxes), -1)
    rising_priority = (
        (widest * ~patient[boxes.box], 0),
        (hump, 0.1),
        (loose, 0.05),
        (blend, 0),
        (hump, 0.4),
        (loose, 0.5),
    )
    for score, least in rising_priority:
        top = np.fmax.reduceat(score, first)
        found = np.flatnonzero(~(score < top[boxes.box]))
        cuts = np.where(top > least, found[np.searchsorted(found, first)], cuts)
    return cuts


def children(boxes: Boxes, pool: CellPool, seen: Diagnosis, cuts: Ints, stuck: Bools) -> Boxes:
    """Each box with its coarse cells halved, and cut in two where `cuts` says so."""
    allowed = np.maximum(0.3 * seen.excess.min(axis=0), 0.15 / boxes.subsystems)
    coarseness = np.where(stuck[boxes.box], 2, seen.error / allowed)
    cells, origin = boxes.cells, np.arange(len(boxes.cells))
    for threshold in (1, 4):
        cells, source = pool.halve(cells, coarseness[origin] > threshold)
        origin = origin[source]

    segment, cut = boxes.segment[origin], cuts[boxes.box[origin]]
    divided = (cut >= 0) & (segment == boxes.segment[cut])
    left, right = ~divided | (origin <= cut), (cut >= 0) & (~divided | (origin > cut))
    split = cuts >= 0
    box = boxes.box[origin][right]
    second = segment[right] + (len(boxes) + split.cumsum()[box] - 1 - box) * boxes.subsystems
    return Boxes(
        np.concatenate([cells[left], cells[right]]),
        np.concatenate([segment[left], second]),
        boxes.subsystems,
        np.concatenate([boxes.floor, boxes.floor[split]]),
        np.concatenate([boxes.hint, boxes.hint[split]]),
    )
