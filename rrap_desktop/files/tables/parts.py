"""Parts from records, and what the subsystems that hold them are given: lists of alternatives, or a bill's lines."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ...model.base import MAX_PARTS, MAX_UNITS, InputError, quoted
from ...model.parts import Part
from ...model.resources import BUILT_IN
from ...model.units import exact
from .choices import Answer, NeedsChoiceError, skip_answer
from .figures import quantity_in_name
from .notes import Notes
from .progress import ROWS_A_STEP, ReadingSteps, update
from .reading import Reading
from .records import Record, at
from .vocabulary.fields import FIELDS, LIMIT_FIELDS, SUBSYSTEM_FIELDS
from .vocabulary.words import NOT_FITTED

PART_KEYS = ("failure_rate", "life", "repair_time", "maker", "part_number", "source")
_ROOM_FOR_SPARES = 9


def resources_in(reading: Reading) -> list[str]:
    """The ids of those that have a column."""
    columns = [each for each in reading.columns if each.dimension == "amount" and each.field not in LIMIT_FIELDS]
    return list(dict.fromkeys(each.resource for each in columns))


def part_data(record: Record, amounts: dict[str, float | None]) -> dict[str, Any]:
    """As a project file has it, but for the name."""
    data = {key: record.values[key] for key in PART_KEYS if key in record.values}
    data |= {key: amount for key, amount in amounts.items() if key in BUILT_IN}
    return data | {"use": {key: amount for key, amount in amounts.items() if key not in BUILT_IN}}


def note_missing(record: Record, part: Part, resources: Sequence[str], notes: Notes) -> None:
    if part.failure_rate is None:
        notes.about(record.row.number, "no failure rate; it is left missing.")
    for resource in resources:
        if part.amount(resource) is None:
            notes.about(record.row.number, f"no {resource}; it is left missing.")


def _part(record: Record, name: str, resources: Sequence[str], notes: Notes) -> Part:
    if "wv2" in record.values:
        raise InputError("w·v² belongs to a cost curve; a part has a volume")
    part = Part.from_dict({"name": name, **part_data(record, dict.fromkeys(resources) | record.amounts)})
    note_missing(record, part, resources, notes)
    return part


def _label(record: Record) -> dict[str, Any]:
    return {key: record.values[key] for key in ("id", "name") if key in record.values}


def _key(label: dict[str, Any]) -> tuple[str, ...]:
    return tuple(each.casefold() for each in label.values())


def _rules(record: Record) -> dict[str, Any]:
    return {key: record.values[key] for key in SUBSYSTEM_FIELDS if record.values.get(key) is not None}


def _check_some(entries: list[Record]) -> list[Record]:
    if not entries:
        raise InputError("lists no parts")
    return entries


def alternatives_steps(reading: Reading, records: list[Record], notes: Notes) -> ReadingSteps[list[Record]]:
    """One entry for each subsystem. A row that names none continues the one above."""
    if not reading.having("id", "name"):
        notes.add("No column names a subsystem, so all parts went into one list.")
    resources, entry = resources_in(reading), None
    lists: dict[str, Record] = {}
    for position, record in enumerate(records):
        label = _label(record)
        if label or entry is None:
            key = next(iter(label.values()), "").casefold()
            entry = lists.setdefault(key, record._replace(values={**label, "parts": []}, amounts={}))
        with at(record):
            _add_rules(entry, record)
            if record.is_part:
                parts = entry.values["parts"]
                if len(parts) == MAX_PARTS:
                    raise InputError(f"the subsystem has more than the limit of {MAX_PARTS} parts")
                name = record.values.get("part") or record.values.get("part_number") or _unused_name(parts)
                parts.append(_part(record, name, resources, notes))
        if position % ROWS_A_STEP == 0:
            yield update("parts", position, len(records))
    for each in lists.values():
        if not each.values["parts"]:
            notes.skip(each.row, "which has no parts")
    return _check_some([each for each in lists.values() if each.values["parts"]])


def _unused_name(parts: list[Part]) -> str:
    taken = {part.name for part in parts}
    return next(name for number in range(1, len(parts) + 2) if (name := f"Part {number}") not in taken)


def _add_rules(entry: Record, record: Record) -> None:
    rules = _rules(record)
    if quantity := record.values.get("quantity"):
        rules.setdefault("required", quantity)
    for key, value in rules.items():
        if entry.values.setdefault(key, value) != value:
            raise InputError(f"{FIELDS[key].label} differs from the one given above for this subsystem")


def bill_entries(reading: Reading, records: list[Record], notes: Notes) -> list[Record]:
    """One entry for each row, whose units are all needed. Rows of one assembly get its name before theirs."""
    lines: list[tuple[Record, dict[str, Any]]] = []
    label: dict[str, Any] = {}
    for record in records:
        label = _label(record) or label
        if record.values.get("quantity") == 0:
            notes.skip(record.row, "whose quantity is 0")
        elif any(text.lower() in NOT_FITTED for text in record.row.texts):
            notes.skip(record.row, "which is not fitted")
        elif record.is_part:
            lines.append((record, label))
        elif not reading.having("part"):
            notes.skip(record.row, "which has no parts")
    rows_of = Counter(_key(label) for _, label in lines)
    names: Counter[str] = Counter()
    entries = []
    for record, label in lines:
        own = record.values.get("part") or record.values.get("part_number") or ""
        if not label or rows_of[_key(label)] > 1:
            label = {"name": ": ".join(each for each in (label.get("name", label.get("id")), own) if each) or "Part"}
        elif own and "name" not in label:
            label = {**label, "name": own}
        if "name" in label:
            names[label["name"].casefold()] += 1
            if (count := names[label["name"].casefold()]) > 1:
                label = {**label, "name": f"{label['name']} ({count})"}
        with at(record):
            line = _bill_line(reading, record, own or record.values.get("name") or "Part 1", notes)
        entries.append(record._replace(values={**label, **line}, amounts={}))
    notes.add("It was read as a bill of materials: each row is a subsystem, and all its units are needed.")
    return _check_some(entries)


def _bill_line(reading: Reading, record: Record, name: str, notes: Notes) -> dict[str, Any]:
    quantity, rules = _quantity(reading, record), _rules(record)
    part = _part(record, name, resources_in(reading), notes)
    if quantity > MAX_UNITS and "required" not in rules:
        part, quantity = _as_one(part, quantity), 1
        notes.about(
            record.row.number, f"more than {MAX_UNITS} units, so they became one part with their summed figures."
        )
    n_max = min(quantity + _ROOM_FOR_SPARES, MAX_UNITS)
    return {"required": quantity, "n_max": n_max, **rules, "parts": [part], "quantity": quantity}


def _quantity(reading: Reading, record: Record) -> int:
    if not reading.having("quantity"):
        in_name = quantity_in_name(record.values.get("part") or record.values.get("name", ""))
        each = in_name or _count_designators(record.values.get("designators", ""))
        return each * int(record.values.get("quantity", 1))
    quantity = record.values.get("quantity")
    if quantity is not None and quantity > 0 and float(quantity).is_integer():
        return int(quantity)
    index, number = reading.having("quantity")[0], record.row.number
    address = reading.sheet.address(number, index)
    cause = "it has no quantity" if quantity is None else f"a quantity must be a whole number, not {exact(quantity)}"
    answers = [Answer("One is needed", "cells", "1", address), Answer("Enter it", "cells", "VALUE", address, "VALUE")]
    question = f"{record.place}, column {quoted(reading.columns[index].heading)}: {cause} (cell {address})."
    raise NeedsChoiceError(question, [*answers, skip_answer(number)], row=number, column=index)


def _count_designators(text: str) -> int:
    """ "R1, R2, R5-R7" names five parts."""
    spans = re.findall(r"[A-Za-z]+(\d{1,5})(?:\s*(?:-|–|\.\.+)\s*[A-Za-z]*(\d{1,5}))?", text)
    return sum(max(int(last or first) - int(first), 0) + 1 for first, last in spans) or 1


def _as_one(part: Part, quantity: int) -> Part:
    """Units of constant rate that are all needed fail as one unit does whose rate is the sum."""
    if part.life is not None and part.life.distribution.wears:
        raise InputError(f"a subsystem can have {MAX_UNITS} units that wear out, not {quantity}; split the row")

    def summed(figure: float | None) -> float | None:
        return None if figure is None else figure * quantity

    figures = {key: summed(getattr(part, key)) for key in ("failure_rate", *BUILT_IN)}
    use = {key: summed(amount) for key, amount in part.use.items()}
    return part.replace(name=f"{quantity} × {part.name}", use=use, **figures)
