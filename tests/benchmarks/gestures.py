"""Random gestures with the real pointer. It stops at the first crash, traceback or edit that cannot be undone."""

import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.measuring import heading, row, seconds, timed
from tests.support.gestures import make_gestures

SEEDS, GESTURES_EACH = range(1, 11), 300


def main():
    heading("Seed", "Gestures", "That changed the project", "Time")
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as home:
            taken, changes = timed(partial(make_gestures, Path(home), seed, GESTURES_EACH))
        row(seed, GESTURES_EACH, changes.total(), seconds(taken))
