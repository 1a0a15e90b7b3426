"""The page that compares the strategies."""

from ...analysis.comparison import StrategyResult, comparison_steps
from ...analysis.study import Study
from ...files.studies.comparison import present_comparison
from ...files.studies.presentation import Presentation
from ...files.wording import PAPER
from ...model.project import Project
from .search_page import SearchPage


class ComparisonPage(SearchPage[tuple[StrategyResult, ...]]):
    key = "compare"
    title = "Compare strategies"
    purpose = (
        f"The optimum under each redundancy strategy. MPI, the maximum possible improvement of {PAPER}, "
        "is the share of active redundancy's failures that a strategy removes."
    )
    action = "Compare"

    def study(self, project: Project) -> Study[tuple[StrategyResult, ...]]:
        return comparison_steps(project)

    def present(self, project: Project, result: tuple[StrategyResult, ...]) -> Presentation:
        return present_comparison(project, result)
