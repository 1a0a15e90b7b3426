"""The studies, in the order of the list and the menu."""

from typing import Any

from .bill import BillPage
from .comparison import ComparisonPage
from .front import FrontPage
from .kept import KeptDesignsPage
from .life import LifePage
from .page import StudyPage
from .repeats import RepeatsPage
from .simulation import SimulationPage
from .trade_off import TradeOffPage
from .weak_points import WeakPointsPage

PAGES: tuple[type[StudyPage[Any]], ...] = (
    BillPage,
    FrontPage,
    ComparisonPage,
    TradeOffPage,
    RepeatsPage,
    LifePage,
    WeakPointsPage,
    SimulationPage,
    KeptDesignsPage,
)
