"""Keep an error in a method that Qt calls from becoming a crash.

When such a method fails while Python has called into Qt, as during a drag, PySide adds the method's name to the
exception. But Python 3.11 makes the exception object of a built-in error only once something catches it. Until then
there is only the message, which PySide reads as if it were the object: a segmentation fault.
"""

from collections.abc import Callable, Iterator
from functools import wraps
from inspect import isfunction
from typing import Any

from shiboken6 import Shiboken

_PACKAGE = __name__.partition(".")[0]


def guard_overrides() -> None:
    """Guard every override in this package's Qt classes. Call it once they are imported, and before they are used."""
    for kind in set(_subclasses(Shiboken.Object)):
        if kind.__module__.startswith(_PACKAGE):
            for name, method in list(vars(kind).items()):
                if isfunction(method) and _is_qt_method(kind, name) and not hasattr(method, "__wrapped__"):
                    setattr(kind, name, _guarded(method))


def _subclasses(kind: type[object]) -> Iterator[type[object]]:
    for each in kind.__subclasses__():
        yield each
        yield from _subclasses(each)


def _is_qt_method(kind: type, name: str) -> bool:
    qt_bases = (base for base in kind.__mro__ if base.__module__.startswith("PySide6"))
    return not name.startswith("_") and any(hasattr(base, name) for base in qt_bases)


def _guarded(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        try:
            return method(*arguments, **keywords)
        except BaseException:  # catching it is what makes the exception object
            raise

    return guarded
