"""Subsystems with cold spares whose units wear out: the paper's Eq. 3–6 for any life.

Either one unit is required, or exactly the required units run. Each of those places calls for spares by itself,
and the subsystem lasts while the switch serves every call.
"""

from collections.abc import Generator, Iterator

import numpy as np

from .arrays import MOST_HAZARD, TINY, Floats, Ints
from .laws import Family, Law
from .renewal import Calls, calls_of, last_age
from .tabulated import MARGIN, Tabulated, grid

INTEGRATION_ERROR = 1e-9
"""Allowed for in a bound, relative to q. Measured errors are below a tenth of it."""

_MOST_HALVINGS = 6
_TERMS_A_STEP = 150_000
_LEAST_CHECKED = np.log(1e-260)
_LEAST_RELIABILITY = 1e-11  # less is lost in the error of q, and counts as 0


def _add_counts(first: Floats, second: Floats) -> Floats:
    """The convolution along the first axis, cut to its length."""
    total = np.zeros_like(first)
    for count in range(len(first)):
        total[count:] += first[count] * second[: len(first) - count]
    return total


def _more_calls_than(one_place: Floats, places: int) -> Floats:
    """Row j: the probability of more than j calls from all the places, given that from one."""
    exactly = np.maximum(-np.diff(one_place, axis=0, prepend=1), 0)
    total = one_place
    for _ in range(places - 1):
        total = one_place + _add_counts(exactly, total)
    return total


def _sum_of_places(one_place: Floats, places: int) -> Floats:
    """The distribution of the calls from several places, by doubling."""
    if places == 1:
        return one_place
    half = _sum_of_places(one_place, places // 2)
    both = _add_counts(half, half)
    return _add_counts(both, one_place) if places % 2 else both


def _lost_to_ageing(law: Law, calls: Calls, x: Floats, rho: Floats) -> Floats:
    """Row s − 1: the probability that s spares would do, but that the switch is dead at the last call."""
    rule = calls.rule(law.spares, for_running_totals=law.required > 1)
    last = calls.last_at_nodes(law.spares, x, rule)
    if law.required > 1:
        # The last call comes from any one place, when the others have made all of theirs.
        none = np.broadcast_to(np.exp(-law.life.hazard(x))[:, None], last.shape[1:])
        done = np.concatenate([none[None], np.maximum(last[:-1] @ rule.running_total, 0)])
        last = law.required * _add_counts(last, _sum_of_places(done, law.required - 1))
    dead = -np.expm1(np.log(np.maximum(rho, TINY))[:, None] * np.exp(rule.log_before))
    return (last * dead).sum(axis=2).cumsum(axis=0)


def _by_spares(law: Law, calls: Calls, x: Floats, rho: Floats) -> Floats:
    more_than = _more_calls_than(calls.at_least(law.spares, x), law.required)
    run_out = more_than[1:]
    if law.switch == "on_demand":
        served = rho ** np.arange(law.spares + 1)[:, None]
        return ((1 - rho) * served[:-1] * more_than[:-1]).cumsum(axis=0) + served[1:] * run_out
    if law.switch == "bound" or law.rho in (0, 1):
        return (1 - rho) * more_than[0] + rho * run_out
    return run_out + _lost_to_ageing(law, calls, x, rho)


def unreliability_steps(law: Law, x: Floats, rho: Floats) -> Generator[None, None, Floats]:
    """q at each age, with its own reliability of the switch. Row s − 1 is for s spares, up to the law's."""
    calls = calls_of(law.life, law.active if law.required == 1 else 1)
    yield from calls.prepare(law.spares)
    ages = np.minimum(x, last_age(law.life))
    rule = calls.rule(law.spares, for_running_totals=law.required > 1 and law.switch == "continuous")
    size = max(1, _TERMS_A_STEP // (law.spares * len(rule.weights)))
    q = np.empty((law.spares, len(x)))
    for start in range(0, len(x), size):
        piece = slice(start, start + size)
        q[:, piece] = _by_spares(law, calls, ages[piece], rho[piece])
        yield
    q[:, x >= last_age(law.life)] = 1  # or the error of integration would leave some subsystems working for ever
    return np.where(x > 0, np.minimum(q, 1), 0)


def hazard_from(q: Floats) -> Floats:
    return np.where(q < 1 - _LEAST_RELIABILITY, -np.log1p(-np.minimum(q, 1 - _LEAST_RELIABILITY)), MOST_HAZARD)


class WearingStandby(Family):
    """The laws differ only in their spares. Single ages are integrated; a range is tabulated as ln q over ln x."""

    def prepare(self) -> Iterator[None]:
        self._largest = max(self.laws, key=lambda law: law.spares)
        self._row = np.array([law.spares - 1 for law in self.laws])
        self._units = np.array([law.units for law in self.laws])
        self._table: Tabulated | None = None
        self.error[:] = INTEGRATION_ERROR
        if (self.ages.low < self.ages.high).any():
            yield from self._tabulate()
        else:
            ages, column = np.unique(self.ages.low, return_inverse=True)
            q = yield from self._integrate(ages)
            self._at_own_age = hazard_from(q[self._row, column])

    def _integrate(self, x: Floats) -> Generator[None, None, Floats]:
        return (yield from unreliability_steps(self._largest, x, np.full(len(x), self._largest.rho)))

    def _tabulate(self) -> Iterator[None]:
        """Halve the step until the table foretells the values between its points."""
        life = self._largest.life
        self._youngest = max(self.ages.low.min(), TINY)
        low, high = np.log([self._youngest, max(self.ages.high.max(), TINY)])
        step = 0.25 * min(life.width, 1)
        points = grid(low - step * MARGIN, high + step * MARGIN, step)
        values = np.log(np.maximum((yield from self._integrate(np.exp(points))), TINY))
        for _ in range(_MOST_HALVINGS):
            middles = (points[:-1] + points[1:]) / 2
            found = np.log(np.maximum((yield from self._integrate(np.exp(middles))), TINY))
            foretold = Tabulated(points, values)(np.tile(middles, (len(values), 1)), np.arange(len(values))[:, None])
            checked = (np.maximum(found, foretold) > _LEAST_CHECKED) & (middles > low - step) & (middles < high + step)
            error = np.abs(foretold - found)[checked].max(initial=0)
            between = np.arange(1, len(points))
            points, values = np.insert(points, between, middles), np.insert(values, between, found, axis=1)
            if error < INTEGRATION_ERROR:  # and the table that is kept has half that step
                break
        self.error[:] = max(INTEGRATION_ERROR, error)
        self._table = Tabulated(points, values)

    def hazard(self, law: Ints, x: Floats) -> Floats:
        if self._table is None:
            return self._at_own_age[law]
        log_q = self._table(np.log(np.maximum(x, self._youngest)), self._row[law])
        return hazard_from(np.where(x > 0, np.exp(log_q), 0))

    def bend(self, law: Ints, x: Floats) -> Floats:
        return self._units[law] * self._largest.life.bend(x)
