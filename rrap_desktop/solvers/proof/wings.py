"""The least score of a cluster whose wings share a few hubs. See "Hubs and wings" in docs/proof.md.

In each state of the hubs, the wings' hazards add up to one number, and the cluster's hazard is concave in it. Over
a region of those sums it lies above a plane, and under a plane each wing can choose its best corner by itself.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Floats, Ints, unreliability_of

_PASSES = 10
_SPLITS_A_PASS = 50
_WORTH_SPLITTING = 0.3  # a region's loss, as a share of how far its score is above the least
_NEGLIGIBLE_LOSS = 1e-7  # of the least score
_ROUNDING = 1e-13
_MOST_Q = 1 - 1e-6

USUAL_REGIONS = 200


class WingChoices(NamedTuple):
    """What the hubs and the wings can choose from. A corner that does not exist has an infinite price."""

    chances: Floats
    """(box, corner of the hubs, state of the hubs). In the first state they all work."""
    hubs_paid: Floats
    """(box, corner of the hubs)."""
    hazard: Floats
    """(box, state of the hubs, wing, corner of the wing)."""
    wings_paid: Floats
    """(box, wing, corner of the wing)."""


class Excesses(NamedTuple):
    least: Floats
    """For each box."""
    of_hubs: Floats
    """(box, corner of the hubs): how far the least score with that corner lies above `least`."""
    of_wings: Floats
    """(box, wing, corner of the wing)."""
    summable: Floats
    """As much of that as can be added up over the wings."""


class _Regions(NamedTuple):
    """A corner of the hubs, and for each state but the first a range of the sum. Arrays are (box, region, ...)."""

    corner: Ints
    low: Floats
    high: Floats

    @property
    def width(self) -> Floats:
        return np.maximum(self.high - self.low, TINY)


class _Scored(NamedTuple):
    """Regions, with the least score under the plane of each."""

    corner: Ints
    low: Floats
    high: Floats
    score: Floats
    reached: Floats
    """The sums of the corners that the wings choose."""
    loss: Floats
    """About how far the plane lies below the hazard there, through each state."""

    @property
    def regions(self) -> _Regions:
        return _Regions(self.corner, self.low, self.high)

    def taken(self, regions: Ints) -> "_Scored":
        """`regions` has a row for each box."""
        box = np.arange(len(regions))[:, None]
        return _Scored._make(each[box, regions] for each in self)

    def halves(self) -> _Regions:
        """Each is split in the state where it loses most, at the sum that its wings reach."""
        splits = np.arange(self.loss.shape[2]) == self.loss.argmax(axis=2)[:, :, None]
        middle = np.clip(self.reached, self.low, self.high)
        return _Regions(
            corner=np.concatenate([self.corner, self.corner], axis=1),
            low=np.concatenate([self.low, np.where(splits, middle, self.low)], axis=1),
            high=np.concatenate([np.where(splits, middle, self.high), self.high], axis=1),
        )


class Wings:
    """One cluster, in a batch of boxes."""

    def __init__(self, choices: WingChoices) -> None:
        self._chances, self._hubs_paid = choices.chances[:, :, 1:], choices.hubs_paid
        self._box = np.arange(len(choices.hazard))[:, None]
        self._exists = np.isfinite(choices.wings_paid)
        self._base = choices.hazard[:, 0] + choices.wings_paid
        """What a wing's corner scores whatever the hubs do."""
        self._extra = np.maximum(choices.hazard[:, 1:] - choices.hazard[:, :1], 0)
        """The hazard that it has besides, in each state but the first."""

    def bound(self, enough: Floats) -> Excesses:
        """A region whose score has reached its box's `enough` is left as it is."""
        scored = self._scored(self._whole_regions())
        for _ in range(_PASSES):
            least = scored.score.min(axis=1, keepdims=True)
            need = scored.loss.sum(axis=2) / (scored.score - least + _NEGLIGIBLE_LOSS * np.abs(least) + TINY)
            need[scored.score >= enough[:, None]] = 0
            count = min(_SPLITS_A_PASS, (need > _WORTH_SPLITTING).sum(axis=1).max())
            if not count:
                break
            order = np.argsort(-need, axis=1)
            others, halves = scored.taken(order[:, count:]), self._scored(scored.taken(order[:, :count]).halves())
            scored = _Scored._make(np.concatenate(pair, axis=1) for pair in zip(others, halves, strict=True))
        return self._excesses(scored, enough, with_summable=True)

    def estimate(self, enough: Floats) -> Excesses:
        """Much quicker, but no bound: each plane touches at about the sums that the wings choose."""
        whole = self._whole_regions()
        reached = self._scored(whole._replace(high=whole.low)).reached
        return self._excesses(self._scored(_Regions(whole.corner, reached, reached)), enough, with_summable=False)

    def _whole_regions(self) -> _Regions:
        """One for each corner of the hubs."""
        exists = self._exists[:, None]
        low = np.where(exists, self._extra, np.inf).min(axis=3).sum(axis=2) * (1 - _ROUNDING)
        high = np.where(exists, self._extra, 0).max(axis=3).sum(axis=2) * (1 + _ROUNDING)
        boxes, corners = self._hubs_paid.shape
        corner = np.tile(np.arange(corners), (boxes, 1))
        return _Regions(corner, low[:, None].repeat(corners, axis=1), high[:, None].repeat(corners, axis=1))

    def _under_planes(self, regions: _Regions) -> tuple[Floats, Floats]:
        """Each plane's offset with the price of the hubs, and the scores as (box, region, wing, corner of the wing)."""
        chances = self._chances[self._box, regions.corner]
        least_q = np.minimum((chances * unreliability_of(regions.low)).sum(axis=2), _MOST_Q) * (1 - _ROUNDING)
        chord = np.exp(-regions.low) * unreliability_of(regions.width) / regions.width
        slope = chances * chord / (1 - least_q[:, :, None]) * (1 - _ROUNDING)
        offset = -np.log1p(-least_q) - (slope * regions.low).sum(axis=2) * (1 + _ROUNDING)

        boxes, states, wings, corners = self._extra.shape
        scores = (slope @ self._extra.reshape(boxes, states, -1)).reshape(boxes, -1, wings, corners)
        scores += self._base[:, None]
        return offset + self._hubs_paid[self._box, regions.corner], scores

    def _scored(self, regions: _Regions) -> _Scored:
        offset, scores = self._under_planes(regions)
        best = scores.argmin(axis=3)
        score = offset + np.take_along_axis(scores, best[..., None], axis=3).sum(axis=(2, 3))
        reached = self._extra[self._box[:, :, None], :, np.arange(best.shape[2]), best].sum(axis=2)

        width = regions.width
        along = np.clip(reached - regions.low, 0, width)
        weight = self._chances[self._box, regions.corner] * np.exp(-regions.low)
        rise = weight * unreliability_of(along)
        loss = rise - weight * unreliability_of(width) * along / width + rise**2 / 2
        return _Scored(*regions, score, reached, loss)

    def _excesses(self, scored: _Scored, enough: Floats, *, with_summable: bool) -> Excesses:
        least = scored.score.min(axis=1)
        excess = scored.score - least[:, None]
        of_hubs = np.full(self._hubs_paid.shape, np.inf)
        np.minimum.at(of_hubs, (self._box, scored.corner), excess)

        # Only the lowest regions are looked into. In the others, every corner has at least their excess.
        order = np.argsort(excess, axis=1)
        count = max(1, (scored.score < enough[:, None]).sum(axis=1).max())
        of_others = excess[self._box, order[:, count:]].min(axis=1, initial=np.inf)[:, None, None]
        _, scores = self._under_planes(scored.taken(order[:, :count]).regions)
        above_best = np.subtract(scores, scores.min(axis=3, keepdims=True), out=scores)
        wings, of_region = scores.shape[2], excess[self._box, order[:, :count], None, None]
        whole = np.minimum((above_best + of_region).min(axis=1), of_others)
        if not with_summable:
            return Excesses(least, of_hubs, whole, np.zeros(whole.shape))
        summable = np.minimum((above_best + of_region / wings).min(axis=1), of_others / wings)
        return Excesses(least, of_hubs, whole, summable)
