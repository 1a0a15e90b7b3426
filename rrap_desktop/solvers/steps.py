"""Long work as a generator that yields often, so that its caller can stop it."""

from collections.abc import Generator
from typing import TypeVar

import numpy as np

Outcome = TypeVar("Outcome")
Steps = Generator[None, None, Outcome]


def run_steps(steps: Generator[object, None, Outcome]) -> Outcome:
    """Take all the steps at once, whatever they report on the way."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def quietly(steps: Steps[Outcome]) -> Steps[Outcome]:
    """The same work without numpy's warnings, for searches whose wild trials may overflow and are then rejected."""
    while True:
        with np.errstate(all="ignore"):
            try:
                next(steps)
            except StopIteration as end:
                return end.value
        yield
