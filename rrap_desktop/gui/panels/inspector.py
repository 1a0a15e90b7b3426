"""Everything about the selection that the table keeps out of the way."""

from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ...model import edits
from ...model.base import InputError
from ...model.structure import Vote
from ...model.subsystem import STRATEGY_MEANINGS, SWITCH_MEANINGS, Subsystem, SwitchOverride
from ...model.units import RATE_HEADINGS, parse_probability
from ..controls.dialogs import accepted
from ..controls.forms import VARIES, Form, Getter, Setter, number
from ..controls.widgets import button
from ..diagram.commands import DiagramCommands
from ..diagram.palette import GROUPS, ITEMS
from ..state.document import Document
from ..tables.columns import COLUMNS
from .pricing import PartsDialog, QuotesDialog
from .problem import SWITCH_NAMES

_TIPS = {column.key: column.tip for column in COLUMNS}


def _side_by_side(*widgets: QWidget) -> QWidget:
    layout = QHBoxLayout(row := QWidget())
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return row


def _optional_probability(text: str) -> float | None:
    return parse_probability(text) if text else None


class Inspector(Form):
    """With several subsystems selected, an entry goes to all of them."""

    def __init__(self, document: Document, commands: DiagramCommands) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self._subsystems: list[Subsystem] = []
        self._project_rows()
        self._subsystem_rows()
        self._group_rows()
        self._network_rows()
        document.selection_changed.connect(self.refresh)

    def refresh(self) -> None:
        if self.isVisible():
            by_id = self._document.project.by_id
            self._subsystems = [by_id[key] for key in self._document.selected_ids]
            super().refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _project_rows(self) -> None:
        document = self._document

        def text(key: str) -> tuple[Getter, Setter]:
            return lambda: getattr(document.project, key), lambda value: document.edit(
                f"Change {key}", document.project.replace(**{key: value})
            )

        self.when = lambda: not document.selection
        self.note(lambda: "Project", bold=True)
        self.entry("Title", *text("name"), parse=str)
        self.entry("Notes", *text("notes"), parse=str)
        self.choice(
            "Show rates as",
            RATE_HEADINGS,
            lambda: document.project.view.rate_unit,
            lambda unit: document.edit(
                "Change rate unit", document.project.replace(view=document.project.view.replace(rate_unit=unit))
            ),
        )
        self.note(lambda: "Select a block to set its strategy, spares, switch, bounds and prices.")

    def _shared(self, values: list[Any]) -> Any:
        return values[0] if len(set(values)) == 1 else VARIES

    def _change(self, **changes: Any) -> None:
        ids = [each.id for each in self._subsystems]
        self._document.edit("Edit subsystem", edits.edit_subsystems(self._document.project, ids, **changes))

    def _bound(self, key: str) -> tuple[Getter, Setter]:
        default = Subsystem.model_fields[key].default
        return (
            lambda: self._shared([getattr(each, key) for each in self._subsystems]),
            lambda value: self._change(**{key: default if value is None else value}),
        )

    def _own_switch(self, key: str) -> tuple[Getter, Setter]:
        def put(value: Any) -> None:
            switches = [(each.switch or SwitchOverride()).replace(**{key: value}) for each in self._subsystems]
            changed = [
                each.replace(switch=None if switch == SwitchOverride() else switch)
                for each, switch in zip(self._subsystems, switches, strict=True)
            ]
            self._document.edit("Change switch", edits.with_subsystems(self._document.project, changed))

        return lambda: self._shared([getattr(each.switch, key, None) for each in self._subsystems]), put

    def _switch_meaning(self) -> str:
        model = self._shared([each.switch_under(self._document.project.switch).model for each in self._subsystems])
        return SWITCH_MEANINGS.get(model, "")

    def _pricing(self) -> str:
        first = self._subsystems[0]
        if any((each.parts is None) != (first.parts is None) for each in self._subsystems):
            return "Some are priced by a cost curve and some by a parts list."
        return (
            "Chooses among: " + ", ".join(part.name for part in first.parts)[:300]
            if first.parts
            else "Priced by a cost curve."
        )

    def _subsystem_rows(self) -> None:
        self.when = lambda: len(self._subsystems) == 1
        self.entry("Name", lambda: self._subsystems[0].label, lambda name: self._change(name=name or None), parse=str)
        self.when = lambda: len(self._subsystems) > 1
        self.note(lambda: f"{len(self._subsystems)} subsystems", bold=True)
        self.when = lambda: self._subsystems
        self.choice("Strategy", {name: name for name in STRATEGY_MEANINGS}, *self._bound("strategy"))
        self.note(lambda: STRATEGY_MEANINGS.get(self._bound("strategy")[0](), ""))
        self.entry("Units required", *self._bound("required"), _TIPS["required"])
        self.entry("Fewest units", *self._bound("n_min"), _TIPS["n_min"])
        self.entry("Most units", *self._bound("n_max"), _TIPS["n_max"])
        self.when = lambda: any(each.parts is None for each in self._subsystems)
        self.entry("Lowest unit r", *self._bound("r_min"), _TIPS["r_min"], _optional_probability)
        self.entry("Highest unit r", *self._bound("r_max"), _TIPS["r_max"], _optional_probability)
        self.when = lambda: self._subsystems
        self.row(
            "", _side_by_side(button("Parts List…", self.edit_parts), button("Curve from Quotes…", self.fit_quotes))
        )
        self.note(self._pricing)
        self.when = lambda: any(each.parts for each in self._subsystems)
        self.row("", button("Use a Cost Curve Instead", lambda: self._priced({})))
        self.when = lambda: any(each.strategy != "active" for each in self._subsystems)
        self.entry("Spare dormancy", *self._bound("dormancy"), _TIPS["dormancy"], _optional_probability)
        self.choice("Switch", {None: "as the project", **SWITCH_NAMES}, *self._own_switch("model"))
        self.entry("Switch ρ", *self._own_switch("reliability"), parse=_optional_probability, blank="as the project")
        self.note(self._switch_meaning)
        self.when = lambda: (
            self._subsystems and all(each.id in self._document.state.results for each in self._subsystems)
        )
        self.row(
            "",
            _side_by_side(
                button("Pin Count", lambda: self._pin(count=True)), button("Pin Rate", lambda: self._pin(count=False))
            ),
            tip="Set both bounds to the present design's value.",
        )

    def _pin(self, count: bool) -> None:
        results = self._document.state.results

        def pinned(each: Subsystem) -> Subsystem:
            if count:
                return each.replace(n_min=results[each.id].n, n_max=results[each.id].n)
            if each.parts:
                raise InputError("To pin a part, leave only that part in the list.")
            r = 1 - results[each.id].unit_q
            return each.replace(r_min=r, r_max=r)

        self._document.attempt("Pin", lambda project: edits.with_subsystems(project, map(pinned, self._subsystems)))

    def _priced(self, changes: dict[str, Any]) -> None:
        """A subsystem that leaves its parts list gets a usable curve for what `changes` does not give."""
        project = self._document.project
        start = {} if "parts" in changes else edits.starting_curve(project)
        changed = [
            edits.changed_subsystem(each, start | changes if each.parts else changes) for each in self._subsystems
        ]
        self._document.edit("Change prices", edits.with_subsystems(project, changed))

    def edit_parts(self) -> None:
        if accepted(dialog := PartsDialog(self, self._document.project, self._subsystems[0])):
            self._priced(dialog.changes)

    def fit_quotes(self) -> None:
        if accepted(dialog := QuotesDialog(self, self._subsystems[0])):
            self._priced(dialog.changes)

    def _group_rows(self) -> None:
        commands = self._commands

        def of_group(key: str) -> Getter:
            return lambda: getattr(commands.group, key)

        def set_k(k: int) -> None:
            assert commands.group is not None
            commands.change_group("Change k", k=commands.group.replace(k=k).k)  # type: ignore[attr-defined]

        self.when = lambda: commands.group
        self.choice("Group", {kind: ITEMS[kind][0] for kind in GROUPS}, of_group("kind"), commands.convert)
        self.note(lambda: ITEMS[of_group("kind")()][1])
        self.flag("Collapsed", of_group("collapsed"), lambda _: commands.toggle_collapsed())
        self.when = lambda: isinstance(commands.group, Vote)
        self.entry("Must work (k)", of_group("k"), set_k, parse=number)

    def _network_rows(self) -> None:
        commands, document = self._commands, self._document
        self.when = lambda: commands.link
        self.note(lambda: commands.link and f"Link from {commands.link.source} to {commands.link.to}", bold=True)
        self.flag("Two-way", lambda: bool(commands.link and commands.link.two_way), lambda _: commands.toggle_two_way())
        self.row("", button("Reverse", commands.reverse))
        self.when = lambda: document.selection and commands.network
        self.row(
            "", _side_by_side(button("Add Junction", commands.add_junction), button("Add Wire…", commands.add_wire))
        )
        self.note(lambda: "Drag from one junction to another to add a wire, then drop a block on it.")
        self.when = lambda: document.selection.paths and not commands.has_blocks and not commands.link
        self.note(lambda: "An empty place. Drop a block on it, or press Enter for a new subsystem.")
