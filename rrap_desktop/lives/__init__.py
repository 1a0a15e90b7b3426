"""The distributions that a unit's life can have. To add one, write its file and import its class here.

Private: programs import from `rrap_desktop` itself.
"""

from .distribution import Distribution as Distribution
from .erlang import Erlang as Erlang
from .exponential import Exponential as Exponential
from .weibull import Weibull as Weibull


def _place_in_menus(kind: type[Distribution]) -> tuple[bool, bool]:
    """The constant rate comes first, and lives with whole shapes last."""
    return kind.shapes is not None, kind.shapes is not None and kind.shapes.whole


LIVES = {kind.__name__.lower(): kind for kind in sorted(Distribution.__subclasses__(), key=_place_in_menus)}
"""By the name that project files use: that of the class, in lower case."""
