"""Look for the point of contact and the prices that give each box its highest bound.

The bound is a minimum over cells, so it has corners. Replacing the minimum by a soft one makes it
smooth, and damped Newton steps then climb it. Only the hard bound at the multipliers found is used.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints
from ..problem import Steps
from .relaxation import Relaxation

_STEPS = 7
_PROBE_SLOTS = 400_000  # circuit slots evaluated between two chances to stop
_ROWS, _COLUMNS = np.triu_indices(4)
_PAIR = np.zeros((4, 4), int)
_PAIR[_ROWS, _COLUMNS] = _PAIR[_COLUMNS, _ROWS] = np.arange(len(_ROWS))


class Multipliers(NamedTuple):
    """One row for each box. `softness` is the scale of the soft minimum, in units of hazard."""

    contact: Floats
    prices: Floats
    softness: Floats
    damping: Floats

    def rows(self, index: Ints | Bools) -> "Multipliers":
        return Multipliers._make(each[index] for each in self)

    def packed(self) -> Floats:
        return np.column_stack(self)

    def for_gap(self, gap: Floats, cutoff: float, subsystems: int) -> "Multipliers":
        """Ready for the next round: the nearer the bound is to the cutoff, the sharper the minimum."""
        softness = np.minimum(gap / (8 + 2 * np.sqrt(subsystems)), cutoff / (3 * subsystems))
        return self._replace(softness=softness, damping=np.clip(self.damping, 1e-4, 1e-2))

    @classmethod
    def unpacked(cls, hint: Floats) -> "Multipliers":
        return cls(hint[:, :-5].copy(), hint[:, -5:-2].copy(), hint[:, -2].copy(), hint[:, -1].copy())


class _Footing(NamedTuple):
    """The last accepted point of each box, with the smooth bound's value and local shape there."""

    contact: Floats
    prices: Floats
    value: Floats
    residual: Floats
    spread: Floats
    """Covariances of (risk, volume, cost, weight): one for each coupled subsystem, then their total."""


def ascend(relaxation: Relaxation, start: Multipliers, cutoff: float, slots: int) -> Steps[tuple[Floats, Multipliers]]:
    """Each box's best bound and the multipliers that gave it. A box rests once it reaches the cutoff."""
    boxes, coupled = relaxation.boxes, relaxation.tangents.coupled
    risk = relaxation.points[0]
    lowest = boxes.reduce(np.minimum, risk.min(axis=0))[:, coupled]
    highest = boxes.reduce(np.maximum, risk.max(axis=0))[:, coupled]
    best = start._replace(contact=np.clip(start.contact, lowest, highest))
    bounds = np.full(len(boxes), -np.inf)

    index: Ints = np.arange(len(boxes))
    contact, prices, softness, damping = best.rows(index)
    breadth = _shape(relaxation, np.tile(0.5 / boxes.counts[boxes.segment], (2, 1)), contact)[1]
    footing: _Footing | None = None
    curvature: Floats = np.zeros((len(boxes), len(coupled), len(coupled)))
    for step in range(_STEPS):
        priced = relaxation.price(contact, prices)
        higher = priced.bound > bounds[index]
        rows = index[higher]
        bounds[rows], best.contact[rows], best.prices[rows] = (
            priced.bound[higher],
            contact[higher],
            prices[higher],
        )
        going = bounds[index] < cutoff
        if step == _STEPS - 1 or not going.any():
            break

        weights, loss = relaxation.weights(priced.excess, softness)
        here = _Footing(contact, prices, priced.bound - loss, *_shape(relaxation, weights, contact))
        if footing is None:
            footing = here
        else:
            accepted = here.value >= footing.value - 0.05 * softness
            for kept, new in zip(footing, here, strict=True):
                kept[accepted] = new[accepted]
            best.damping[index] = damping = np.clip(damping * np.where(accepted, 0.2, 10), 1e-9, 1e3)
        if step % 4 == 0 and len(coupled):
            width = max(1, _PROBE_SLOTS // (slots * len(index)))
            for first in range(0, len(coupled), width):
                columns = slice(first, first + width)
                curvature[:, :, columns] = relaxation.tangents.curvature(contact, priced.tangent.slope, columns)
                yield

        if going.mean() < 0.75:
            fewer, cells, _ = relaxation.boxes.keep(going[relaxation.boxes.box])
            relaxation = relaxation.narrowed(fewer, cells)
            footing = _Footing._make(each[going] for each in footing)
            index, softness, damping = index[going], softness[going], damping[going]
            breadth, curvature, lowest, highest = breadth[going], curvature[going], lowest[going], highest[going]
        spread = footing.spread + damping[:, None, None, None] * breadth
        moved, repriced = _newton(footing, spread, curvature, softness)
        contact, prices = (
            np.clip(footing.contact + moved, lowest, highest),
            np.maximum(footing.prices + repriced, 0),
        )
        yield
    return bounds, best


def _shape(relaxation: Relaxation, weights: Floats, contact: Floats) -> tuple[Floats, Floats]:
    """How far the soft choice is from the point of contact and from the limits, and its covariances."""
    boxes, coupled = relaxation.boxes, relaxation.tangents.coupled
    means = relaxation.means(weights)
    centred = relaxation.points - boxes.spread(means)[:, None]
    weighted = centred * weights
    products = np.empty((len(_ROWS), len(boxes.cells)))
    for row, (a, b) in enumerate(zip(_ROWS, _COLUMNS, strict=True)):
        np.einsum("ec,ec->c", weighted[a], centred[b], out=products[row])
    moments = boxes.reduce(np.add, products)
    moments = np.concatenate([moments[:, :, coupled], moments.sum(axis=2, keepdims=True)], axis=2)
    residual = np.column_stack([means[0][:, coupled] - contact, means[1:].sum(axis=2).T - 1])
    return residual, moments.transpose(1, 2, 0)[:, :, _PAIR]


def _newton(footing: _Footing, spread: Floats, curvature: Floats, softness: Floats) -> tuple[Floats, Floats]:
    """The changes of contact and prices that would cancel the residuals, keeping prices at 0 or more."""
    size = footing.contact.shape[1]
    curvature = curvature / softness[:, None, None]
    prices = footing.prices / softness[:, None]
    cross = spread[:, :-1, 0, 1:]
    matrix = np.empty((len(prices), size + 3, size + 3))
    matrix[:, :size, :size] = np.eye(size) + spread[:, :-1, 0, :1] * curvature
    matrix[:, :size, size:] = cross
    matrix[:, size:, :size] = cross.transpose(0, 2, 1) @ curvature
    matrix[:, size:, size:] = spread[:, -1, 1:, 1:] * (1 + 1e-9 * np.eye(3)) + 1e-24 * np.eye(3)
    target = footing.residual.copy()
    held = (prices <= 0) & (target[:, size:] <= 0)
    for _ in range(3):
        matrix[:, size:] = np.where(held[:, :, None], np.eye(size + 3)[size:], matrix[:, size:])
        target[:, size:] = np.where(held, -prices, target[:, size:])
        change = _solve(matrix, target)
        negative = ~held & (prices + change[:, size:] < 0)
        if not negative.any():
            break
        held |= negative
    change = np.where(np.isfinite(change), change, 0)
    # The tangent changes exponentially with the contact, so steps are kept short where they count.
    counts = np.minimum(np.abs(np.einsum("bii->bi", curvature)), 1)
    change /= np.maximum((counts * np.abs(change[:, :size])).max(axis=1, initial=0), 1)[:, None]
    return np.clip(change[:, :size], -3, 3), change[:, size:] * softness[:, None]


def _solve(matrices: Floats, targets: Floats) -> Floats:
    """Solve each system; a singular one gives no step."""
    try:
        return np.linalg.solve(matrices, targets[:, :, None])[:, :, 0]
    except np.linalg.LinAlgError:
        if len(targets) == 1:
            return np.zeros_like(targets)
        half = len(targets) // 2
        return np.concatenate([_solve(matrices[:half], targets[:half]), _solve(matrices[half:], targets[half:])])
