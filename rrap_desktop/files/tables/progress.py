"""Reading as a generator of updates, so that the window can show its progress and stop it."""

from collections.abc import Generator

from ...analysis.study import Update
from ...solvers.steps import Outcome

ReadingSteps = Generator[Update[None], None, Outcome]
ROWS_A_STEP = 500

_STAGES = {
    "cells": ("Reading the file", 0.0, 0.25),
    "rows": ("Finding the data", 0.25, 0.35),
    "values": ("Reading the values", 0.35, 0.7),
    "parts": ("Checking the parts", 0.7, 1.0),
}
"""What each stage is called, and the fractions of the whole at which it starts and ends."""


def update(stage: str, done: float, of: float) -> Update[None]:
    text, start, end = _STAGES[stage]
    return Update(start + (end - start) * min(done / max(of, 1), 1), text)
