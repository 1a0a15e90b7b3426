"""What a simulation found, its 99% confidence interval, and whether that holds the calculated value."""

import math
from dataclasses import dataclass

from ...model.units import rounded

_Z = 2.5758293035489004  # 99% of a normal distribution lies within this many standard deviations
_NONE_SEEN = 5.3  # a count with a higher mean is 0 less than once in 200
_FEWEST_FAILURES = 10
_FEWEST_OUTAGES = 30
_FEWEST_HISTORIES = 30


@dataclass(frozen=True)
class Simulation:
    """`failures` of `missions` failed. `exact` is the evaluator's Q, for comparison."""

    missions: int
    failures: int
    exact: float
    seed: int

    _symbol = "Q"

    @property
    def q(self) -> float:
        """The estimate, under either measure."""
        return self.failures / self.missions

    @property
    def unreliability(self) -> float | None:
        return self.q

    @property
    def unavailability(self) -> float | None:
        return None

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's interval."""
        n, k = self.missions, self.failures
        middle = (k + _Z**2 / 2) / (n + _Z**2)
        half = _Z * math.sqrt(k * (n - k) / n + _Z**2 / 4) / (n + _Z**2)
        low = middle - half if k > 0 else 0.0
        high = middle + half if k < n else 1.0
        return low, high

    @property
    def missions_needed(self) -> float:
        """To confirm the calculated value."""
        return _FEWEST_FAILURES / self.exact if self.exact else math.inf

    @property
    def conclusive(self) -> bool:
        """Whether the sample is large enough to confirm the calculated value, or to refute it."""
        return self.missions >= self.missions_needed or self.failures >= _FEWEST_FAILURES

    @property
    def agrees(self) -> bool:
        low, high = self.interval
        return low <= self.exact <= high

    @property
    def verdict(self) -> str:
        if not self.conclusive:
            needed = f" About {rounded(self.missions_needed, 2)} missions are needed." if self.exact else ""
            return (
                f"{self._symbol} is too small for {self.missions:,} missions to confirm: they show only that it is "
                f"below {rounded(self.interval[1], 2)}.{needed}"
            )
        if self.agrees:
            return f"The simulation agrees: the calculated {self._symbol} lies within its 99% confidence interval."
        return (
            f"The calculated {self._symbol} lies outside the 99% confidence interval. "
            "Chance does that once in 100; try another seed."
        )


def _gamma_quantile(mean: float, variance: float, deviations: float) -> float:
    """Wilson and Hilferty's: the cube root of a gamma variable is close to normal."""
    if mean == 0:
        return 0.0
    spread = variance / (9 * mean**2)
    return mean * max(1 - spread + deviations * math.sqrt(spread), 0) ** 3


@dataclass(frozen=True)
class RepairSimulation(Simulation):
    """In `hours` of operation the system went down `failures` times, and was down for `hours_down`."""

    histories: int
    hours: float
    hours_down: float
    scatter: float
    """The sum over the histories of the squared deviation of their hours down."""
    long_outage: float
    """The hours of an outage that the sample may just have missed: the longest mean time to repair."""

    _symbol = "U"

    @property
    def q(self) -> float:
        return min(self.hours_down / self.hours, 1.0)

    @property
    def unreliability(self) -> None:
        return None

    @property
    def unavailability(self) -> float:
        return self.q

    @property
    def interval(self) -> tuple[float, float]:
        """A gamma interval for the sum of the histories' downtimes, whose upper end allows for one more outage.

        It is Student's interval when outages are many, and stays wide enough when they are few or none.
        """
        freedom = self.histories - 1
        if freedom < 2:
            return 0.0, 1.0
        student = _Z + (_Z**3 + _Z) / (4 * freedom)
        variance = self.scatter * self.histories / freedom
        unseen = max(self.long_outage, variance / self.hours_down if self.hours_down else 0.0)
        low = _gamma_quantile(self.hours_down, variance, -student)
        high = _gamma_quantile(self.hours_down + unseen, variance + unseen**2, student)
        if self.failures < _FEWEST_OUTAGES:  # a system that was down throughout shows no scatter
            low = min(low, max(self.hours - _NONE_SEEN * self.hours / self.histories, 0.0))
        return low / self.hours, min(high / self.hours, 1.0)

    @property
    def missions_needed(self) -> float:
        if not self.exact:
            return math.inf
        hours_needed = _FEWEST_OUTAGES * self.long_outage / self.exact
        return self.missions * hours_needed / self.hours

    @property
    def conclusive(self) -> bool:
        enough = self.missions >= self.missions_needed or self.failures >= _FEWEST_OUTAGES
        return enough and self.histories >= _FEWEST_HISTORIES
