"""Look for the point of contact and the prices that give each box its highest bound.

The bound is a minimum over cells, so it has corners. A soft minimum makes it smooth, and damped Newton
steps then climb it. Only the hard bound at the multipliers found is used, so nothing here bears on the proof.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints
from ..steps import Steps
from .blend import Blend
from .relaxation import Priced, Relaxation

_EASE, _STIFFEN = 0.3, 8  # the damping, after a step that was accepted or not
_FIRST_DAMPING = 1e-2, 1  # its range at the start of a round
_WORTH_A_STEP = 0.02  # the share of the gap that a step must promise
_AS_GOOD = 0.05  # of the gap: a later point that is so near the best is taken, as it is better centred
_BEYOND_RANGE = 1.0  # in ln q
_STEPS_A_CURVATURE = 4
_PROBE_SLOTS = 300_000  # circuit slots evaluated between two chances to stop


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

    @classmethod
    def unpacked(cls, hint: Floats, contacts: int) -> "Multipliers":
        return cls(hint[:, :contacts].copy(), hint[:, contacts:-2].copy(), hint[:, -2].copy(), hint[:, -1].copy())

    def for_gap(self, gap: Floats, cutoff: float, subsystems: int) -> "Multipliers":
        """Ready for the next round: the nearer the bound is to the cutoff, the sharper the minimum."""
        softness = np.minimum(gap / (8 + 2 * np.sqrt(subsystems)), cutoff / (3 * subsystems))
        return self._replace(softness=softness, damping=np.clip(self.damping, *_FIRST_DAMPING))


class _Footing(NamedTuple):
    """The last accepted point of each box, with the smooth bound's value and local shape there."""

    contact: Floats
    prices: Floats
    value: Floats
    residual: Floats
    """How far the soft choice is from the point of contact, and from the limits."""
    response: Floats
    """How fast that choice moves as the slopes of the tangent and the prices change."""
    slope: Floats


class _Terrain(NamedTuple):
    """What changes little while a box is climbed."""

    lowest: Floats
    highest: Floats
    """The range of the point of contact."""
    curvature: Floats


def ascend(relaxation: Relaxation, start: Multipliers, most_steps: int) -> Steps[Multipliers]:
    """The multipliers that gave each box its best bound. A box rests once it reaches the cutoff, or the top."""
    terrain = _terrain(relaxation)
    best = start._replace(contact=np.clip(start.contact, terrain.lowest, terrain.highest))
    bounds = np.full(len(relaxation.boxes), -np.inf)
    index: Ints = np.arange(len(bounds))
    contact, prices, softness, damping = best.rows(index)
    footing: _Footing | None = None
    promising = np.ones(len(bounds), bool)
    for step in range(most_steps):
        yield
        priced = relaxation.price(contact, prices)
        higher = priced.bound > bounds[index]
        bounds[index] = np.fmax(bounds[index], priced.bound)
        taken = priced.bound >= bounds[index] - _AS_GOOD * np.maximum(relaxation.cutoff - bounds[index], 0)
        best.contact[index[taken]], best.prices[index[taken]] = contact[taken], prices[taken]
        going = (bounds[index] < relaxation.cutoff) & promising
        if step == most_steps - 1 or not going.any() or contact.size + prices.size == 0:
            break

        here = _survey(relaxation, priced, Multipliers(contact, prices, softness, damping))
        if footing is None:
            footing = here
        else:
            accepted = (here.value >= footing.value - 0.05 * softness) | higher
            for kept, new in zip(footing, here, strict=True):
                kept[accepted] = new[accepted]
            best.damping[index] = damping = np.clip(damping * np.where(accepted, _EASE, _STIFFEN), 1e-6, 1e6)
        if step % _STEPS_A_CURVATURE == 0:
            yield from _probe_curvature(relaxation, footing.contact, footing.slope, terrain.curvature)

        if going.mean() < 0.75:
            relaxation = relaxation.narrowed(relaxation.boxes.only(going))
            footing = _Footing._make(each[going] for each in footing)
            terrain = _Terrain._make(each[going] for each in terrain)
            index, softness, damping = index[going], softness[going], damping[going]
        yield
        moved, repriced = _newton(footing, _damped(footing, damping, relaxation.cutoff), terrain.curvature, softness)
        contact = np.clip(footing.contact + moved, terrain.lowest, terrain.highest)
        prices = np.maximum(footing.prices + repriced, 0)

        new_slopes = np.einsum("bij,bj->bi", terrain.curvature, contact - footing.contact)
        promise = (np.column_stack([new_slopes, prices - footing.prices]) * footing.residual).sum(axis=1)
        promising = np.abs(promise) > _WORTH_A_STEP * (relaxation.cutoff - bounds[index])
    return best


def _survey(relaxation: Relaxation, priced: Priced, at: Multipliers) -> _Footing:
    blend = Blend(relaxation, priced, at.softness)
    residual = _means(relaxation, blend) - np.column_stack([at.contact, np.ones(at.prices.shape)])
    response = _spread(relaxation, blend) / at.softness[:, None, None]
    return _Footing(at.contact, at.prices, priced.bound - blend.loss, residual, response, priced.tangent.slope)


def _damped(footing: _Footing, damping: Floats, cutoff: float) -> Floats:
    """Near a corner the soft choice seems not to respond at all. Assume a response to relative changes."""
    usual_price = footing.prices.sum(axis=1, keepdims=True) / max(footing.prices.shape[1], 1)
    slopes = np.abs(footing.slope) + 1e-3 * cutoff
    prices = 5 * (footing.prices + 0.2 * usual_price + 0.01 * cutoff)
    assumed = damping[:, None] / np.column_stack([slopes, prices])
    return footing.response + assumed[:, :, None] * np.eye(assumed.shape[1])


def _of_contacts(relaxation: Relaxation, of_ports: Floats) -> Floats:
    """(box, coupled port) from (side, group of a box)."""
    return relaxation.boxes.by_box(of_ports).swapaxes(0, 1)[:, relaxation.space.layout.in_tangent]


def _terrain(relaxation: Relaxation) -> _Terrain:
    groups, (low, high) = relaxation.boxes.groups, relaxation.range_log_q
    # A train's best choice can lie outside its range. A point of contact out there then draws it back.
    low = np.where(relaxation.chorded, low - _BEYOND_RANGE, low)
    high = np.where(relaxation.chorded, np.minimum(high + _BEYOND_RANGE, high / 2), high)
    lowest, highest = _of_contacts(relaxation, groups.least(low)), _of_contacts(relaxation, groups.most(high))
    curvature = np.zeros((*lowest.shape, lowest.shape[1]))
    return _Terrain(lowest, highest, curvature)


def _means(relaxation: Relaxation, blend: Blend) -> Floats:
    sides = relaxation.space.layout.sides
    shares = relaxation.boxes.by_box(blend.group_means[sides:]).sum(axis=-1).T
    return np.column_stack([_of_contacts(relaxation, blend.group_means[:sides]), shares])


def _spread(relaxation: Relaxation, blend: Blend) -> Floats:
    """For each box, the covariance matrix of the coupled ports' ln q and the resources' shares."""
    layout, boxes = relaxation.space.layout, relaxation.boxes
    sides, contacts = layout.sides, layout.contacts
    of_groups = boxes.by_box(blend.covariances).transpose(2, 0, 1, 3)  # (box, feature, feature, group)
    size = contacts + len(relaxation.share)
    spread = np.zeros((len(boxes), size, size))
    spread[:, contacts:, contacts:] = of_groups[:, sides:, sides:].sum(axis=-1)
    side, group = np.nonzero(layout.in_tangent)
    with_shares = of_groups.transpose(0, 1, 3, 2)[:, side, group, sides:]
    spread[:, :contacts, contacts:], spread[:, contacts:, :contacts] = with_shares, with_shares.swapaxes(1, 2)
    first, second = layout.contacts_in_one_group
    spread[:, first, second] = of_groups[:, side[first], side[second], group[first]]
    return spread


def _probe_curvature(relaxation: Relaxation, contact: Floats, slope: Floats, curvature: Floats) -> Steps[None]:
    width = max(1, _PROBE_SLOTS // (relaxation.space.layout.circuit.size * len(contact)))
    for first in range(0, contact.shape[1], width):
        columns = slice(first, first + width)
        curvature[:, :, columns] = relaxation.space.tangents.curvature(contact, relaxation.cutoff, slope, columns)
        yield


def _newton(footing: _Footing, response: Floats, curvature: Floats, softness: Floats) -> tuple[Floats, Floats]:
    """The changes of contact and prices that would cancel the residuals, keeping prices at 0 or more."""
    contacts, size = footing.contact.shape[1], response.shape[1]
    prices = footing.prices
    identity = np.eye(size)
    matrix = np.concatenate([response[:, :, :contacts] @ curvature, response[:, :, contacts:]], axis=2)
    matrix[:, :contacts] += identity[:contacts]

    target = footing.residual.copy()
    held = (prices <= 0) & (target[:, contacts:] <= 0)
    for _ in range(3):
        matrix[:, contacts:] = np.where(held[:, :, None], identity[contacts:], matrix[:, contacts:])
        target[:, contacts:] = np.where(held, -prices, target[:, contacts:])
        change = _solve(matrix, target)
        negative = ~held & (prices + change[:, contacts:] < 0)
        if not negative.any():
            break
        held |= negative
    change = np.where(np.isfinite(change), change, 0)

    # The tangent changes exponentially with the contact, so steps are kept short where they count.
    counts = np.minimum(np.abs(np.einsum("bii->bi", curvature)) / softness[:, None], 1)
    change /= np.maximum((counts * np.abs(change[:, :contacts])).max(axis=1, initial=0), 1)[:, None]
    return np.clip(change[:, :contacts], -3, 3), change[:, contacts:]


def _solve(matrices: Floats, targets: Floats) -> Floats:
    """Solve each system; a singular one gives no step."""
    try:
        return np.linalg.solve(matrices, targets[:, :, None])[:, :, 0]
    except np.linalg.LinAlgError:
        if len(targets) == 1:
            return np.zeros_like(targets)
        half = len(targets) // 2
        return np.concatenate([_solve(matrices[:half], targets[:half]), _solve(matrices[half:], targets[half:])])
