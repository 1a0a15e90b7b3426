"""Read a table of parts into a project's catalogue."""

import re

from ...model.base import InputError
from ...model.parts import Part
from ...model.project import Project
from ...model.resources import Resource
from .importing import Imported, _at, _failure_rate
from .reading import Choices, read_table
from .records import records

_AMOUNTS = {"cost": "cost", "w": "weight", "v": "volume"}


def import_catalogue(source: bytes | str, project: Project, choices: Choices | None = None) -> Imported:
    """Add the parts in a file's bytes, or in pasted text, to the catalogue; those of a known name are updated.

    Raises NeedsChoiceError for a question that `choices` can answer, and InputError for a fault.
    """
    reading = read_table(source, choices or Choices())
    notes, catalogue = list(reading.notes), project.catalogue_by_name
    resources = {each.id: each for each in project.resources}
    for column in reading.columns:
        if column.field == "power":
            unit = re.search(r"[(\[](.*)[)\]]", column.heading)
            resources.setdefault("power", Resource(id="power", unit=unit[1] if unit else ""))
    for place, values in records(reading, notes):
        with _at(place):
            name = values.get("part") or values.get("name")
            if not name:
                raise InputError("the part has no name")
            part = catalogue.get(name) or Part(name=name, failure_rate=None, cost=None)
            part = part.replace(failure_rate=_failure_rate(values, project))
            for key, resource in (_AMOUNTS | {"power": "power"}).items():
                if key in values:
                    part = part.with_amount(resource, values[key])
            catalogue[name] = part
    return Imported(project.replace(catalogue=[*catalogue.values()], resources=[*resources.values()]), tuple(notes))
