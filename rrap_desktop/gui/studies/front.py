"""The page of the front, from which a design is taken with a click."""

from dataclasses import replace

from ...analysis.front import Front, front_steps
from ...analysis.study import Study
from ...files.studies.front import next_step_in_words, point_in_words, present_front, proof_of_point
from ...files.studies.presentation import Presentation
from ...model.project import Project
from ..controls.widgets import Text
from .entries import ChoiceEntry, resources_to_offer
from .search_page import SearchPage


class FrontPage(SearchPage[Front]):
    key = "front"
    title = "Front"
    purpose = "Each point is the best design for what it uses. Click one to take that design; Undo gives yours back."
    action = "Draw"
    starts_itself = True
    shows_diagram = False

    def add_controls(self) -> None:
        super().add_controls()
        self.next_step = Text()
        self.remarks.addWidget(self.next_step)
        self.against = self.labelled("Against", ChoiceEntry())
        self.against.activated.connect(self.start)
        self.document.changed.connect(self._offer_resources)
        self._offer_resources()

    def _offer_resources(self) -> None:
        self.against.offer({each.id: each.label for each in resources_to_offer(self.document.project)})

    def study(self, project: Project) -> Study[Front]:
        return front_steps(project, self.against.currentData())

    def present(self, project: Project, result: Front) -> Presentation:
        if self.running or self.stopped:
            result = replace(result, note="")  # the page says so itself
        return present_front(project, result, self.document.state.evaluation)

    def display(self, presentation: Presentation | None) -> None:
        """It also chooses the present design's point, and says what the next sum buys."""
        super().display(presentation)
        self.next_step.say("")
        front, in_hand = self.result, self.document.state.evaluation
        if front is None or not front.points or in_hand is None or not self.is_current:
            return
        for row, point in enumerate(front.points):
            if point.q == in_hand.q and point.design == in_hand.design:
                self.choose(row)
        self.next_step.say(f"From the present design: {next_step_in_words(self.subject, front, in_hand)}")

    def picked(self, table: int, row: int) -> None:
        super().picked(table, row)
        if front := self.result:
            start = point_in_words(self.subject, front, front.points[row])
            self.next_step.say(f"From {start}: {next_step_in_words(self.subject, front, front.points[row])}")
            if self.variant is not None and self.is_current and (proof := proof_of_point(self.subject, front)):
                self.document.note_front_proof(self.variant, proof)

    def clicked_in_chart(self, row: int) -> None:
        """Only the design is taken: the front changes no limit or rule."""
        self.choose(row)
        in_hand = self.document.state.evaluation
        if self.result and in_hand and self.result.points[row].design == in_hand.design:
            return  # taking it again would only lose its proof
        if self.variant is not None and self.is_current:
            design = self.variant.design
            self.document.attempt("Take design from the front", lambda project: project.replace(design=design))
            self.present_again()
