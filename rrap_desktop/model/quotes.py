"""A cost curve from price quotes."""

import math
import statistics
from collections.abc import Sequence

from .base import LARGEST, InputError
from .subsystem import Quote


def fit_curve(quotes: Sequence[Quote]) -> tuple[float, float]:
    """(α, β) of price = α·MTBF^β, by least squares on the logarithms.

    A unit's price is the factor α·λ^(−β) of the paper's cost formula, so n units cost
    price·(n + exp(n/4)); the last term pays for interconnecting them.
    """
    lives = [math.log(each.mtbf) for each in quotes]
    if len(set(lives)) < 2:
        raise InputError("Enter at least two quotes with different MTBF.")
    beta, log_alpha = statistics.linear_regression(lives, [math.log(each.price) for each in quotes])
    if beta <= 0:
        raise InputError("These prices do not rise with MTBF, so no cost curve fits them.")
    if beta > 20 or not -600 < log_alpha < math.log(LARGEST):
        raise InputError(f"These prices rise too steeply (β = {beta:.3g}); use a parts list instead.")
    return math.exp(log_alpha), beta
