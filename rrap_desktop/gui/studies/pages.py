"""The studies, in the order of the list and the menu."""

from .kept import DesignsPage
from .own_design import BillPage, LifePage, SimulationPage, WeakPointsPage
from .searches import ComparePage, FrontPage, RepeatsPage, TradeOffPage

PAGES = (
    BillPage,
    FrontPage,
    ComparePage,
    TradeOffPage,
    RepeatsPage,
    LifePage,
    WeakPointsPage,
    SimulationPage,
    DesignsPage,
)
