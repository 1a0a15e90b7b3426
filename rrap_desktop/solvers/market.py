"""A good first design, and the worth of each resource, by linearisation. No proof rests on this.

Each subsystem's hazard is weighted by its importance, and each resource has a price. Every subsystem then picks
what suits it best, the prices move until the limits are just met, and the importances are worked out anew.
"""

import numpy as np

from ..reliability.arrays import TINY, Floats, Ints
from .incumbent import Incumbent
from .problem import Hazards, Problem
from .rates import tune_rates
from .runs import Runs
from .steps import Steps, quietly

_ROUNDS, _ROUNDS_IF_SMALL = 25, 8
_SETTLED = 0.02
_SOFTNESS = 0.1  # of a subsystem's share of the hazard
_PRICE_RISES = 0, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3
_MOST_OPTIONS = 100_000


class Market:
    """A price is the fall in hazard that the whole of a resource's `amounts` would buy at the margin."""

    def __init__(self, problem: Problem, options: Ints, rates: Floats) -> None:
        self._problem, self._menus = problem, Runs(problem.count)
        self._every = np.arange(len(problem.owner))
        self._rates = problem.clip(self._every, rates[problem.owner])
        self._hazards = problem.hazards(options[None], rates[None])
        self.hazard, self._importance = self._weigh()
        self.amounts = problem.budget.limits.copy()
        if (row := problem.goal.minimised_row) is not None:
            self.amounts[row] = problem.use(options[None], rates[None])[0, row]
        self._counts = np.isfinite(self.amounts) & (self.amounts > 0)
        self.prices = np.where(self._counts, self.hazard, 0.0)
        self._score, self._paid = np.zeros((2, len(self._every)))

    def _weigh(self) -> tuple[float, Hazards]:
        hazard, by = self._problem.sensitivity(self._hazards)
        return max(float(hazard[0]), TINY), Hazards(by.own[0], by.shock[0])

    def settle(self) -> Steps[None]:
        for _ in range(_ROUNDS_IF_SMALL if self._problem.is_small else _ROUNDS):
            if self._trade() < _SETTLED:
                return
            yield

    def _trade(self) -> float:
        """One round. Gives the largest relative change."""
        problem, menus, per_amount = self._problem, self._menus, np.where(self._counts, 1 / self.amounts, 0)
        by_own, by_shock = (menus.spread(each) for each in self._importance)
        hazards, slopes = problem.hazards_and_slopes(self._every, self._rates)
        share = problem.options.fixed_use.T * per_amount[:, None]
        give: Floats = np.zeros(len(self._every))
        if (row := problem.budget.spend_row) is not None:
            spend = problem.spend(self._every, self._rates) * per_amount[row]
            gain = by_own * slopes.own + by_shock * slopes.shock
            hazards, spend, give = self._move_rates(hazards, slopes, gain, spend, self.prices[row])
            share[row] += np.minimum(spend, 10)
        self._paid = (self.prices + 0.05 * self.prices.sum()) @ share
        self._score = by_own * hazards.own + by_shock * hazards.shock + self.prices @ share

        softness = _SOFTNESS * self.hazard / problem.size
        weights = np.exp(np.maximum((menus.spread(menus.least(self._score)) - self._score) / softness, -50))
        weights /= menus.spread(menus.sum(weights))
        means = menus.sum(share * weights)
        centred = share - menus.spread(means)
        response = (centred * weights) @ centred.T / softness
        if row is not None:
            response[row, row] += give @ weights
        change = self._move_prices(means.sum(axis=1), response)

        before = self.hazard
        chosen = (menus.sum(weights * each)[None] for each in hazards)
        self._hazards = Hazards(*(np.sqrt(old) * np.sqrt(new) for old, new in zip(self._hazards, chosen, strict=True)))
        self.hazard, self._importance = self._weigh()
        self.prices *= self.hazard / before  # as the importances do, and the softness
        return max(change, abs(np.log(self.hazard / before)))

    def _move_rates(
        self, hazards: Hazards, slopes: Hazards, gain: Floats, spend: Floats, price: float
    ) -> tuple[Hazards, Floats, Floats]:
        """A Newton step toward each option's best rate, as if hazards were powers of it.

        Gives the hazards and the spend after it, and how fast the spend falls as its price rises.
        """
        problem, beta = self._problem, self._problem.options.beta
        power = np.clip(slopes.total / np.maximum(hazards.total, TINY), 0.5, 500)
        balance = np.log(np.maximum(price * beta * spend, TINY)) - np.log(np.maximum(gain, TINY))
        wanted = self._rates * np.exp(np.clip(balance / (power + beta), -1.5, 1.5))
        rates = problem.clip(self._every, wanted)
        ratio = np.where(problem.free, rates / self._rates, 1)
        self._rates, spend = rates, spend * ratio**-beta
        give = np.where(rates == wanted, spend * beta / (power + beta) / max(price, TINY), 0)
        return Hazards(hazards.own * ratio**power, hazards.shock * ratio), spend, give

    def _move_prices(self, used: Floats, response: Floats) -> float:
        goal = self._problem.goal
        over = np.where(self._counts, np.log(np.maximum(used, 1e-9)), 0)
        least = 1e-3 * max(self.prices.sum(), self.hazard)
        assumed = np.diag(0.03 / (self.prices + least))
        moving = self._counts & ((self.prices > least) | (over > 0))
        step = np.zeros(len(over))
        step[moving] = np.linalg.solve((response + assumed)[np.ix_(moving, moving)], over[moving])
        step /= max(1, np.abs(step / (self.prices + 0.1 * self.prices.sum() + least)).max(initial=0) / 0.7)
        self.prices = np.maximum(self.prices + step, 0.2 * self.prices)
        change = np.abs(step).sum() / max(self.prices.sum(), TINY)

        if (row := goal.minimised_row) is not None and self._counts[row]:
            more = np.log(self.hazard / goal.allowed_hazard) * self.hazard / max(self.prices[row], self.hazard / 10)
            growth = np.exp(np.clip(more / 2, -0.5, 0.5))
            self.amounts[row] *= growth
            change = max(change, abs(more))
        return float(change)

    def designs(self) -> tuple[Ints, Floats]:
        """What is picked at these prices, and at higher ones: the first seldom just fits."""
        rises = [-rise for rise in _PRICE_RISES[2:5]] if self._problem.goal.minimised_row is not None else []
        scores = [self._score + rise * self._paid for rise in (*_PRICE_RISES, *rises)]
        options = np.unique([self._menus.position_of_most(-score) for score in scores], axis=0)
        options = options[self._problem.may_fit(options)]
        return options, self._rates[options]


def seek_by_prices(incumbent: Incumbent, options: Ints, rates: Floats) -> Steps[Floats | None]:
    """Offer the incumbent what a market settles on, from this design. Gives its prices, per unit of each resource."""
    problem = incumbent.problem
    if len(problem.owner) > _MOST_OPTIONS or not len(problem.budget.limits):
        return None
    market = yield from quietly(_settled(problem, options, rates))
    if not np.isfinite(market.prices).all():
        return None
    options, rates = market.designs()
    if len(options) and np.isfinite(rates).all():
        yield from tune_rates(incumbent, options, rates)
    return market.prices / np.where(market.amounts > 0, market.amounts, np.inf)


def _settled(problem: Problem, options: Ints, rates: Floats) -> Steps[Market]:
    market = Market(problem, options, rates)
    yield from market.settle()
    return market
