"""List the ways to take one entry from each of several lists whose excesses add up to less than a ceiling."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints
from ..runs import Runs, ranges
from ..steps import Steps

SAME_SHARE = 1e-13
"""Sums that are closer than this can be merged."""

_WORTH_MERGING = 1000
_LOWERING = 0.8
SAFETY = 1e-8  # lists may hold too much, but never too little


def sort_key(list_of: Ints, excess: Floats) -> Floats:
    """Orders by list, and then by an excess from 0 to 1. Its rounding is far below SAFETY."""
    return 2 * list_of + excess


class Lists(NamedTuple):
    """Entries of many lists, sorted by list and then by excess. Excesses lie between 0 and 1."""

    list_of: Ints
    excess: Floats
    sums: Floats
    """(column, entry): figures that add up."""


@dataclass
class Ceilings:
    """Everything below an account's ceiling is listed. The ceiling falls if the account's list grows too long."""

    heights: Floats
    most_entries: int


class Merging(NamedTuple):
    """Combinations of one owner that agree in the `alike` columns may be merged into one that is as good as each."""

    alike: Ints
    allowed: Bools
    """For each owner."""
    greatest_from: int
    """A merged combination has the least of their sums in the columns before this, and the greatest from it on."""


class Combinations:
    """For each owner, the combinations of one entry from each of its lists.

    Each is the owner's best entries with some departures from them. It is stored as one departure added to an
    earlier combination, so that they form a tree.
    """

    def __init__(self, lists: Lists, owners: Runs, start: Floats, account: Ints, ceilings: Ceilings) -> None:
        """`owners` are runs of lists. Each owner has an excess to `start` from, and an account."""
        self._lists, self._owners, self._account, self._ceilings = lists, owners, account, ceilings
        self._sizes = np.bincount(lists.list_of, minlength=owners.items)
        self._best = self._sizes.cumsum() - self._sizes
        self.owner = np.flatnonzero(owners.least(self._sizes) > 0)
        self._best = np.minimum(self._best, len(lists.excess) - 1)
        self.excess = (start + owners.sum(lists.excess[self._best]))[self.owner] if len(self.owner) else np.zeros(0)
        self.sums = np.zeros((len(lists.sums), len(self.owner)))
        """Over the lists that have been taken in."""
        self._node = np.arange(len(self.owner))
        self._parents, self._entries = [np.full(len(self.owner), -1)], [np.full(len(self.owner), -1)]
        self._nodes = len(self.owner)
        self.keep(self.excess < self._heights)

    @property
    def _heights(self) -> Floats:
        return self._ceilings.heights[self._account[self.owner]] + SAFETY

    def keep(self, wanted: Bools) -> None:
        self.owner, self.excess, self.sums = self.owner[wanted], self.excess[wanted], self.sums.compress(wanted, axis=1)
        self._node = self._node[wanted]

    def grow(self, merging: Merging) -> Steps[None]:
        """Take in each owner's lists one after another, those with the cheapest departures first."""
        lists, owners = self._lists, self._owners
        if not len(self.owner):
            return
        departure = lists.excess - lists.excess[self._best[lists.list_of]]
        keys = sort_key(lists.list_of, departure)
        cheapest = np.where(self._sizes > 1, departure[np.minimum(self._best + 1, len(departure) - 1)], np.inf)
        order = np.lexsort((cheapest, owners.run_of))
        waiting = np.ones(owners.items, bool)
        worth_merging = _WORTH_MERGING if merging.allowed.any() else math.inf
        for turn in range(owners.sizes.max()):
            has_a_list = turn < owners.sizes
            taken = order[owners.starts + np.where(has_a_list, turn, 0)]
            price = np.where(has_a_list, cheapest[taken], np.inf)
            rows = np.flatnonzero(self.excess + price[self.owner] < self._heights)
            if not len(rows):
                break
            list_of = taken[self.owner[rows]]
            counts = self._counts_within_ceilings(rows, list_of, keys)
            usual = np.where(has_a_list, lists.sums[:, self._best[taken]], 0)
            self._depart(rows.repeat(counts), ranges(self._best[list_of] + 1, counts), departure, usual)
            waiting[taken[has_a_list]] = False
            if (before := len(self.owner)) > worth_merging:
                self._merge(merging)
                worth_merging = len(self.owner) * (1.3 if len(self.owner) < 0.9 * before else 4)
            yield
        self.sums += owners.sum(np.where(waiting, lists.sums[:, self._best], 0)).take(self.owner, axis=1)

    def _counts_within_ceilings(self, rows: Ints, list_of: Ints, keys: Floats) -> Ints:
        """How many of its list's departures each row can afford, after lowering the ceilings as far as need be."""
        ceilings, account = self._ceilings, self._account[self.owner]
        while True:
            heights = self._heights
            room = np.maximum(heights[rows] - self.excess[rows], 0)
            counts = np.maximum(np.searchsorted(keys, sort_key(list_of, room)) - self._best[list_of] - 1, 0)
            if len(self.owner) + counts.sum() <= ceilings.most_entries:
                return counts
            entries = np.bincount(account, self.excess < heights, len(ceilings.heights))
            entries += np.bincount(account[rows], counts, len(entries))
            too_long = entries > ceilings.most_entries
            if not too_long.any():
                return counts
            # Toward the account's least excess; with many equal ones, past it, so that none is listed.
            least = np.full(len(entries), np.inf)
            np.minimum.at(least, account, self.excess)
            above = (ceilings.heights - least)[too_long]
            ceilings.heights[too_long] = least[too_long] + np.where(above > SAFETY, _LOWERING * above, -2 * SAFETY)

    def _depart(self, rows: Ints, entries: Ints, departure: Floats, usual: Floats) -> None:
        """Add a combination for each of the rows with its entry. Those that there are take their `usual` entry."""
        departed = self.sums.take(rows, axis=1) + self._lists.sums.take(entries, axis=1)
        self.sums = np.concatenate([self.sums + usual.take(self.owner, axis=1), departed], axis=1)
        self._parents.append(self._node[rows])
        self._entries.append(entries)
        self._node = np.concatenate([self._node, self._nodes + np.arange(len(rows))])
        self._nodes += len(rows)
        self.owner = np.concatenate([self.owner, self.owner[rows]])
        self.excess = np.concatenate([self.excess, self.excess[rows] + departure[entries]])
        within = self.excess < self._heights
        if not within.all():
            self.keep(within)

    def _merge(self, merging: Merging) -> None:
        """With whole numbers for data, many combinations use exactly the same."""
        keys = np.vstack([self.owner, np.rint(self.sums[merging.alike] / SAME_SHARE)])
        scrambled = np.sqrt(np.arange(len(keys)) + 0.1) @ keys + self.owner / SAME_SHARE
        order = np.argsort(scrambled)  # equal keys come together, and this is far quicker than sorting by each
        keys = keys.take(order, axis=1)
        differs = (keys[:, 1:] != keys[:, :-1]).any(axis=0) | ~merging.allowed[self.owner[order[1:]]]
        equal = Runs.of_equal(np.concatenate([[0], differs.cumsum()]))
        lowest, highest = np.split(self.sums.take(order, axis=1), [merging.greatest_from])
        self.sums = np.concatenate([equal.least(lowest), equal.most(highest)])
        best = order[equal.position_of_most(-self.excess[order])]
        self.owner, self.excess, self._node = self.owner[best], self.excess[best], self._node[best]

    def entries_of(self, rows: Ints) -> tuple[Ints, Ints]:
        """The entries of some combinations, one for each list of its owner, and for each the position in `rows`."""
        owner = self.owner[rows]
        own_lists = Runs(self._owners.sizes[owner])
        entries = self._best[self._owners.items_of(owner)]
        shift = own_lists.starts - self._owners.starts[owner]
        parents, departures = np.concatenate(self._parents), np.concatenate(self._entries)
        node = self._node[rows]
        while len(node):
            departs = parents[node] >= 0
            node, shift = node[departs], shift[departs]
            entries[shift + self._lists.list_of[departures[node]]] = departures[node]
            node = parents[node]
        return entries, own_lists.run_of
