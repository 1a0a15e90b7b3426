"""The inspector's rows for the selected subsystems. With several selected, an entry goes to all of them."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ...lives import LIVES
from ...model import edits
from ...model.base import InputError
from ...model.catalogue_edits import with_arrivals
from ...model.parts import Life
from ...model.project import Project
from ...model.quantities import hours_text, life_named, parse_hours
from ...model.resources import BUILT_IN, Resource
from ...model.subsystem import STRATEGY_MEANINGS, SWITCH_MEANINGS, Subsystem, SwitchOverride
from ...model.twin_edits import made_independent
from ...model.units import parse_probability, percent_text
from ..controls.dialogs import accepted
from ..controls.forms import VARIES, Form, Getter, Setter, or_none
from ..controls.widgets import button, side_by_side
from ..state.document import Document
from ..tables.columns import COLUMNS
from .candidates import CandidatePicker
from .pricing import QuotesDialog
from .problem import SWITCH_NAMES
from .resources import AmountFields

LABELS = {
    "name": "Name",
    "strategy": "Strategy",
    "required": "Units required",
    "n_min": "Fewest units",
    "n_max": "Most units",
    "r_min": "Lowest unit r",
    "r_max": "Highest unit r",
    "dormancy": "Spare dormancy",
    "repair_time": "Repair time",
    "common_cause": "Common cause",
    "life": "Life",
}
"""The row that edits each field of a subsystem."""

_TIPS = {column.key: column.tip for column in COLUMNS}
_MTBF_IS_MEAN_LIFE = (
    "The MTBF is now read as the mean life until wear-out, with no random failures besides. "
    "A datasheet's MTBF usually counts random failures, and says nothing of that life."
)
_MORE = "Ageing, common cause and overhead"


def _shared(values: Iterable[Any]) -> Any:
    first, *others = values
    return first if all(each == first for each in others) else VARIES


class SubsystemRows:
    def __init__(self, form: Form, document: Document) -> None:
        self._form, self._document = form, document
        self._selected: list[Subsystem] = []
        self._originals: list[Subsystem] = []
        self.shows_more = False
        self.picker = CandidatePicker(document)
        self.overhead = self._amount_fields("overhead", "Overhead, such as a switch or a voter:")
        self.use = self._amount_fields("use", "One unit also uses:")
        self._naming_rows()
        self._part_rows()
        self._redundancy_rows()
        self._model_rows()
        self._pricing_rows()

    def follow_selection(self) -> None:
        project, ids = self._document.project, self._document.selected_ids
        by_id = project.by_id
        self._selected, self._originals = [by_id[key] for key in ids], edits.originals_of(project, ids)

    # Reading and writing

    def _any(self, holds: Callable[[Subsystem], object]) -> Getter:
        return lambda: any(holds(each) for each in self._originals)

    def _all(self, holds: Callable[[Subsystem], object]) -> Getter:
        return lambda: bool(self._originals) and all(holds(each) for each in self._originals)

    def _change_each(self, change: Callable[[Subsystem], Subsystem]) -> None:
        project = self._document.project
        current = edits.originals_of(project, (each.id for each in self._selected))
        self._document.edit("Edit subsystem", edits.with_subsystems(project, map(change, current)))

    def _value_of(self, key: str) -> Any:
        return _shared(getattr(each, key) for each in self._originals)

    def _access(self, key: str) -> tuple[Getter, Setter]:
        """A field that is left blank goes back to its default."""

        def put(value: Any) -> None:
            if value is None:
                value = Subsystem.model_fields[key].default
            self._change_each(lambda each: each.replace(**{key: value}))

        return partial(self._value_of, key), put

    def _entry(self, key: str, **options: Any) -> None:
        self._form.entry(LABELS[key], *self._access(key), tip=_TIPS[key], **options)

    def _amount_fields(self, key: str, title: str) -> AmountFields:
        def put(resource: str, amount: float | None) -> None:
            def changed(subsystem: Subsystem) -> Subsystem:
                amounts = {**getattr(subsystem, key), resource: amount}
                return subsystem.replace(**{key: {each: value for each, value in amounts.items() if value}})

            self._change_each(changed)

        return AmountFields(
            title, lambda resource: _shared(getattr(each, key).get(resource) for each in self._originals), put
        )

    # The rows

    def _naming_rows(self) -> None:
        form, document = self._form, self._document

        def rename(name: str) -> None:
            document.edit("Rename", edits.renamed_subsystems(document.project, {self._selected[0].id: name or None}))

        form.when = lambda: len(self._selected) == 1
        form.entry(LABELS["name"], lambda: self._selected[0].label, rename, parse=str)
        form.when = lambda: len(self._selected) > 1
        form.note(lambda: f"{len(self._selected)} subsystems", bold=True)
        form.when = self._kinship
        form.note(self._kinship)

    def _kinship(self) -> str:
        if len(self._selected) != 1:
            return ""
        subsystem = self._selected[0]
        if subsystem.twin_of is not None:
            return f"A twin of {self._originals[0].label}. What you enter here changes both."
        twins = [each.label for each in self._document.project.subsystems if each.twin_of == subsystem.id]
        return f"Built alike: {', '.join(twins)[:200]}." if twins else ""

    def _part_rows(self) -> None:
        form = self._form
        form.when = self._all(lambda each: each.parts is not None)
        form.row("", self.picker, self.picker.refresh)
        form.when = self._all(lambda each: each.mix or len(each.parts or ()) > 1)
        form.flag("Parts may be mixed", *self._access("mix"), tip="Units that all run can then be of different parts.")

    def _redundancy_rows(self) -> None:
        form = self._form
        form.when = lambda: self._originals
        form.choice(LABELS["strategy"], {name: name for name in STRATEGY_MEANINGS}, *self._access("strategy"))
        form.note(lambda: STRATEGY_MEANINGS.get(self._value_of("strategy"), ""))
        for key in ("required", "n_min", "n_max"):
            self._entry(key)
        form.when = self._any(lambda each: each.parts is None)
        for key in ("r_min", "r_max"):
            self._entry(key, parse=or_none(parse_probability))
        form.when = self._any(lambda each: each.strategy != "active")
        self._entry("dormancy", parse=or_none(parse_probability))
        form.choice("Switch", {None: "as the project", **SWITCH_NAMES}, *self._own_switch("model"))
        form.entry(
            "Switch ρ", *self._own_switch("reliability"), parse=or_none(parse_probability), blank="as the project"
        )
        form.note(self._switch_meaning)

    def _own_switch(self, key: str) -> tuple[Getter, Setter]:
        def changed(subsystem: Subsystem, value: Any) -> Subsystem:
            switch = (subsystem.switch or SwitchOverride()).replace(**{key: value})
            return subsystem.replace(switch=None if switch == SwitchOverride() else switch)

        return (
            lambda: _shared(getattr(each.switch, key, None) for each in self._originals),
            lambda value: self._change_each(partial(changed, value=value)),
        )

    def _switch_meaning(self) -> str:
        model = _shared(each.switch_under(self._document.project.switch).model for each in self._originals)
        return SWITCH_MEANINGS.get(model, "")

    def _model_rows(self) -> None:
        """Each is there only where it is used, or once the user has asked for more."""
        form, document = self._form, self._document

        def used(key: str) -> Getter:
            return self._any(lambda each: self.shows_more or getattr(each, key))

        form.when = self._any(lambda each: each.repair_time or document.project.measure == "availability")
        self._entry("repair_time", parse=or_none(parse_hours), blank="as its parts", write=hours_text)
        form.when = lambda: self._originals
        form.flag(_MORE, lambda: self.shows_more, self.show_more)
        form.when = used("life")
        titles = {model: kind.title for model, kind in LIVES.items()}
        form.choice(LABELS["life"], titles, self._life_model, self._choose_life)
        form.note(self._life_meaning)
        form.when = lambda: self._life_model() in LIVES and LIVES[self._life_model()].shapes
        form.entry("Shape", lambda: _shared(each.life_of(None).shape for each in self._originals), self._set_shape)
        form.when = self._any(self._wears_out_in_a_mission)
        form.note(lambda: _MTBF_IS_MEAN_LIFE, tone="warning")
        form.when = used("common_cause")
        self._entry("common_cause", parse=or_none(parse_probability), write=percent_text)
        form.when = used("overhead")
        form.row("", self.overhead, lambda: self.overhead.offer(document.state.resources))
        form.when = self._all(lambda each: each.parts is None and self._further())
        form.row("", self.use, lambda: self.use.offer(self._further()))

    def show_more(self, wanted: bool) -> None:
        self.shows_more = wanted
        self._form.refresh()

    def _further(self) -> list[Resource]:
        return [each for each in self._document.state.resources if each.id not in BUILT_IN]

    def _life_model(self) -> Any:
        return _shared(each.life_of(None).model for each in self._originals) if self._originals else None

    def _wears_out_in_a_mission(self, subsystem: Subsystem) -> bool:
        """With repair only the mean of a life matters, and a cost curve has no datasheet."""
        wears_out = (subsystem.life_of(None).shape or 1) > 1
        return wears_out and bool(subsystem.parts) and self._document.project.measure == "reliability"

    def _life_meaning(self) -> str:
        meaning = LIVES[self._life_model()].meaning if self._life_model() in LIVES else ""
        if any(each.parts for each in self._originals):
            return f"{meaning} A part can have a life of its own, with η or B10, in the catalogue."
        return meaning

    def _choose_life(self, model: str) -> None:
        def changed(subsystem: Subsystem) -> Subsystem:
            life = life_named(model, subsystem.life)
            return subsystem.replace(life=None if life == Life() else life)

        self._change_each(changed)

    def _set_shape(self, shape: float | None) -> None:
        self._change_each(lambda each: each.replace(life=each.life_of(None).replace(shape=shape)))

    def _pricing_rows(self) -> None:
        form, document = self._form, self._document
        form.when = lambda: self._selected and all(each.id in document.state.results for each in self._selected)
        self._pin_rate = button("Pin Rate", self.pin_rate)
        form.row(
            "",
            side_by_side(button("Pin Count", self.pin_count), self._pin_rate),
            lambda: self._pin_rate.setVisible(all(each.parts is None for each in self._originals)),
            tip="Set both bounds to the present design's value.",
        )
        form.when = self._any(lambda each: each.parts is None)
        form.row("", side_by_side(button("Use Parts", self.use_parts), button("Curve from Quotes…", self.fit_quotes)))
        form.when = self._all(lambda each: each.parts is not None)
        form.row("", side_by_side(button("Use a Curve", self.use_curve), button("Curve from Quotes…", self.fit_quotes)))
        form.when = lambda: any(each.twin_of for each in self._selected)
        form.row("", button("Make Independent", self.make_independent), tip="It keeps a copy of its original's data.")

    # Buttons

    def _attempt_each(self, title: str, change: Callable[[Subsystem], Subsystem]) -> None:
        self._document.attempt(title, lambda project: edits.with_subsystems(project, map(change, self._originals)))

    def pin_count(self) -> None:
        design = self._document.project.design
        self._attempt_each("Pin", lambda each: each.replace(n_min=design[each.id].n, n_max=design[each.id].n))

    def pin_rate(self) -> None:
        def pinned(subsystem: Subsystem) -> Subsystem:
            if self._document.project.measure != "reliability":
                raise InputError("A rate is pinned by its reliability over the mission: enter equal bounds on r.")
            r = 1 - (self._document.state.results[subsystem.id].unit_q or 0)
            return subsystem.replace(r_min=r, r_max=r)

        self._attempt_each("Pin", pinned)

    def use_parts(self) -> None:
        self._attempt_each("Use parts", lambda each: edits.changed_subsystem(each, {"parts": each.parts or ()}))
        self.picker.begin("", return_to=None)

    def use_curve(self, changes: dict[str, Any] | None = None) -> None:
        """A subsystem that leaves its parts gets a usable curve for what `changes` does not give."""

        def priced(project: Project) -> Project:
            own = [part for each in self._originals for part in each.candidates]
            project, _ = with_arrivals(project, own)  # or their figures would be lost
            changed = []
            for each in self._originals:
                curve = {} if each.parts is None else edits.starting_curve(project)
                changed.append(edits.changed_subsystem(each, curve | (changes or {})))
            return edits.with_subsystems(project, changed)

        self._document.attempt("Change prices", priced)

    def fit_quotes(self) -> None:
        if accepted(dialog := QuotesDialog(self._form, self._originals[0])):
            self.use_curve(dialog.changes)

    def make_independent(self) -> None:
        ids = [each.id for each in self._selected]
        self._document.attempt("Make independent", lambda project: made_independent(project, ids))
