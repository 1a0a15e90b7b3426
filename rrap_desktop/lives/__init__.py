"""The distributions that a unit's life can have. To add one, write its file and list it in `LIVES`.

Private: programs import from `rrap_desktop` itself.
"""

from . import erlang, exponential, weibull
from .distribution import Distribution

__all__ = ["LIVES", "Distribution"]

LIVES: dict[str, type[Distribution]] = {
    "exponential": exponential.Exponential,
    "weibull": weibull.Weibull,
    "erlang": erlang.Erlang,
}
