"""What every model class shares: immutability, checked numbers and readable errors."""

import difflib
import json
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, NoReturn, Self, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

MAX_SUBSYSTEMS = 1_000
MAX_UNITS = 50
MAX_PARTS = 100
MAX_CATALOGUE = 50_000
MAX_NESTING = 50
LARGEST = 1e30  # keeps every sum and product of inputs far from overflow
UNION_TAG = "either:"  # marks the steps of an error's path that pydantic adds for a union
NODE_TAG = UNION_TAG + "node:"

Key = TypeVar("Key")
Value = TypeVar("Value")


class InputError(ValueError):
    """Something the user gave cannot be used. The message names the place and the cause."""

    def __init__(self, message: str, cause: str | None = None) -> None:
        super().__init__(message)
        self.cause = cause or message  # for editors that already show the place


def quoted(value: object) -> str:
    """A value as it would stand in a project file, cut short for use in a message."""
    value = int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
    text = json.dumps(value, ensure_ascii=False, default=str).encode(errors="replace").decode()
    return text if len(text) <= 60 else text[:57] + "…"


class FrozenDict(dict[Key, Value]):
    """A mapping that cannot be changed. `|` gives an ordinary dict to change."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("a project cannot be changed in place; use replace() to get a changed copy")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


Frozen = AfterValidator(lambda mapping: FrozenDict(mapping))


def _check_number(value: object, allowed: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"must be {allowed}, not {quoted(value)}")
    return value


def real(low: float, high: float = LARGEST, *, above: bool = False, below: bool = False) -> Any:
    """Annotation for a number in a range, with an error that states the whole range."""
    if high == LARGEST:
        allowed = f"a number above {low:g}" if above else f"a number, {low:g} or more"
    elif above or below:
        start = f"above {low:g}" if above else f"at least {low:g}"
        allowed = f"a number {start} and {'below' if below else 'at most'} {high:g}"
    else:
        allowed = f"a number from {low:g} to {high:g}"

    def check(value: object) -> float:
        number = _check_number(value, allowed)
        if high == LARGEST and number > high:
            raise ValueError(f"is too large: the most is {high:g}")
        if not (low < number if above else low <= number) or not (number < high if below else number <= high):
            raise ValueError(f"must be {allowed}, not {quoted(value)}")
        return float(number)

    limits: dict[str, Any] = {"gt" if above else "ge": low, "lt" if below else "le": high}
    return BeforeValidator(check, json_schema_input_type=Annotated[float, Field(**limits)])


def whole(low: int, high: int) -> Any:
    """Annotation for a whole number in a range; 3.0 counts as 3."""
    allowed = f"a whole number from {low:,} to {high:,}"

    def check(value: object) -> int:
        number = _check_number(value, allowed)
        if not low <= number <= high or number != int(number):
            raise ValueError(f"must be {allowed}, not {quoted(value)}")
        return int(number)

    return BeforeValidator(check, json_schema_input_type=Annotated[int, Field(ge=low, le=high)])


def _check_text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"must be text in quotes, not {quoted(value)}")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ValueError("holds a broken Unicode character") from None
    return value


def _check_label(value: object) -> str:
    text = _check_text(value)
    if not text.strip():
        raise ValueError("must not be empty")
    return text


FreeText = Annotated[str, BeforeValidator(_check_text)]
Label = Annotated[str, BeforeValidator(_check_label)]
Flag = Annotated[bool, Field(strict=True)]
Amount = Annotated[float, real(0)]
Positive = Annotated[float, real(0, above=True)]
Probability = Annotated[float, real(0, 1)]
OpenProbability = Annotated[float, real(0, 1, above=True, below=True)]
UnitCount = Annotated[int, whole(1, MAX_UNITS)]


def suggestion(word: str, known: list[str]) -> str:
    """A hint at the known word that `word` is probably a misspelling of, or nothing."""
    spellings = {each.lower(): each for each in known}
    close = difflib.get_close_matches(word[:60].lower(), spellings, n=1)
    return f" (did you mean {quoted(spellings[close[0]])}?)" if close else ""


class Model(BaseModel):
    """Frozen data that is valid by construction."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known:
                    raise ValueError(f"unknown key {quoted(key)}{suggestion(str(key), known)}")
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Build from data laid out as in a project file. Raises InputError."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            faults = list(_faults(error, data))
            lines = [f"{place}: {cause}" if place else cause for place, cause in faults[:5]]
            if len(faults) > 5:
                lines.append(f"and {len(faults) - 5} more")
            raise InputError("\n".join(lines), faults[0][1]) from None

    def replace(self, /, **changes: Any) -> Self:
        """A validated copy with some fields changed. Raises InputError."""
        fields = type(self).model_fields
        values = {name: getattr(self, name) for name in fields} | changes
        file_keys = {name: field.alias for name, field in fields.items() if field.alias}
        return self.from_dict({file_keys.get(name, name): value for name, value in values.items()})


_CAUSES = {
    "model_type": "must be an object in { }",
    "dict_type": "must be an object in { }",
    "tuple_type": "must be a list in [ ]",
    "bool_type": "must be true or false",
    "float_type": "must be a number",
}


def _faults(error: ValidationError, data: object) -> Iterator[tuple[str, str]]:
    for fault in error.errors():
        kind, context = fault["type"], fault.get("ctx", {})
        if kind == "recursion_loop" or sum(str(step).startswith(NODE_TAG) for step in fault["loc"]) > MAX_NESTING + 1:
            yield "structure", f"is nested deeper than the limit of {MAX_NESTING} levels"
            return
        if kind == "value_error":
            cause = str(context["error"])
        elif kind == "missing":
            cause = "is required but missing"
        elif kind == "literal_error":
            cause = f"must be {context['expected']}, not {quoted(fault['input'])}"
        elif kind in _CAUSES:
            cause = f"{_CAUSES[kind]}, not {quoted(fault['input'])}"
        else:
            cause = fault["msg"]
        yield _place(fault["loc"], data), cause


def _place(path: tuple[int | str, ...], data: Any) -> str:
    """A path such as `subsystems[2] ("pump").alpha`."""
    place = ""
    for step in path:
        if isinstance(step, str) and step.startswith(UNION_TAG):
            continue
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if isinstance(step, int):
            label = data.get("id", data.get("name")) if isinstance(data, dict) else None
            place += f"[{step}] ({quoted(label)})" if label else f"[{step}]"
        else:
            place += f".{step}" if place else step
    return place.encode(errors="replace").decode()
