"""What the views need to know about a project."""

from collections import defaultdict
from functools import cached_property

from ...model.base import InputError
from ...model.cautions import cautions
from ...model.findings import Finding, findings
from ...model.project import Design, Project, fingerprint
from ...model.resource_edits import resources_in_play
from ...model.resources import Resource
from ...model.settings import RunRecord
from ...model.structure import Path, walk
from ...reliability.evaluation import Evaluation, broken_bounds, evaluate
from ...reliability.subsystems import SubsystemResult, subsystem_results
from ...reliability.system import circuit_of


class Assessment:
    """Each part is worked out when it is first asked for.

    `by_hand` says that its design is being tried by hand.
    `replaced` has the allocations that Keep optimised just replaced.
    `earlier` has the figures of the last result before the edits that Keep optimised has just followed.
    """

    def __init__(
        self,
        project: Project,
        *,
        by_hand: bool = False,
        replaced: Design | None = None,
        earlier: Evaluation | None = None,
    ) -> None:
        self.project = project
        self.by_hand = by_hand
        self.replaced = replaced or {}
        self.earlier = earlier

    @cached_property
    def findings(self) -> list[Finding]:
        found = [*findings(self.project), *cautions(self.project)]
        if not any(each.blocking for each in found):
            try:
                circuit_of(self.project)
            except InputError as error:
                return [Finding(str(error).replace("structure:", "The diagram:", 1), blocking=True, path=()), *found]
        return found

    @property
    def solvable(self) -> bool:
        return not any(each.blocking for each in self.findings)

    @cached_property
    def evaluation(self) -> Evaluation | None:
        if not self.solvable or any(each.id not in self.project.design for each in self.project.originals):
            return None
        try:
            return evaluate(self.project)
        except InputError:  # a design by hand that is beyond the evaluator; `results` leaves it out too
            return None

    @cached_property
    def results(self) -> dict[str, SubsystemResult]:
        known = self.evaluation.subsystems if self.evaluation else {}
        unknown = {each.original for each in self.project.subsystems if each.id not in known}
        others = {key: each for key, each in self.project.design.items() if key in unknown}
        return known | subsystem_results(self.project, others)

    @cached_property
    def broken_bounds(self) -> dict[str, dict[str, str]]:
        """By subsystem and then by field, why the design is outside its bounds."""
        if self.evaluation is not None and self.evaluation.feasible and len(self.places) == len(self.results):
            return {}
        resolved = self.project.resolved
        return {key: broken_bounds(self.project, resolved[key], result) for key, result in self.results.items()}

    @cached_property
    def resources(self) -> list[Resource]:
        return resources_in_play(self.project)

    @cached_property
    def places(self) -> dict[str, list[Path]]:
        """Where each drawn subsystem is."""
        found = defaultdict(list)
        for path, node in walk(self.project.structure):
            if isinstance(node, str):
                found[node].append(path)
        return dict(found)

    @cached_property
    def twinned(self) -> set[str]:
        """The subsystems that have twins."""
        return {each.twin_of for each in self.project.subsystems if each.twin_of is not None}

    @cached_property
    def run(self) -> RunRecord | None:
        return self.project.current_run

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.project)
