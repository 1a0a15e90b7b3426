"""The smallest minimal cut sets, found without listing the others."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..model.base import InputError
from ..model.project import Project
from ..reliability.arrays import TINY, unreliability_of
from ..reliability.evaluation import evaluate, event_hazards
from ..reliability.system import circuit_of
from .study import Study, Update


class _Cut(NamedTuple):
    """Cuts sort as they are listed. Joining disjoint cuts adds each field, so it keeps their order."""

    size: int
    rarity: int
    """−ln of the probability, in millionths."""
    members: int
    """A bit for each input."""

    def joined(self, other: "_Cut") -> "_Cut":
        return _Cut(self.size + other.size, self.rarity + other.rarity, self.members + other.members)


@dataclass(frozen=True)
class CutSet:
    """Subsystems and shocks whose failure together fails the system, and the probability that they all fail."""

    subsystems: tuple[str, ...]
    probability: float


def cut_set_steps(project: Project, most: int) -> Study[tuple[CutSet, ...]]:
    """Up to `most` cut sets: fewest subsystems first, and among those the likeliest.

    A gate's cuts are those it has when its test works, and each further cut that it has when the test is
    failed, joined with a cut of the test. Its first `most` cuts need only the first `most` of each list.
    """
    if not 1 <= most <= 1000:
        raise InputError(f"most: must be a whole number from 1 to 1,000, not {most}")
    q = unreliability_of(event_hazards(project, evaluate(project).subsystems)).tolist()
    circuit = circuit_of(project)
    cuts: list[list[_Cut]] = [[_Cut(0, 0, 0)], []]  # by slot, starting with FAILED and WORKING
    cuts += [[_Cut(1, round(-1e6 * math.log(max(each, TINY))), 1 << index)] for index, each in enumerate(q)]
    for layer in circuit.layers:
        for test, if_failed, if_working in zip(layer.test, layer.if_failed, layer.if_working, strict=True):
            anyway = set(cuts[if_working])
            further = [cut for cut in cuts[if_failed] if cut not in anyway]
            joined = [
                of_test.joined(other) for rank, of_test in enumerate(cuts[test], 1) for other in further[: most // rank]
            ]
            cuts.append(sorted(cuts[if_working] + joined)[:most])
            if len(cuts) % 200 == 0:
                yield Update(len(cuts) / circuit.size, "Finding cut sets")
    found = []
    for cut in sorted(each for module in circuit.modules for each in cuts[module])[:most]:
        members = [index for index in range(len(q)) if cut.members >> index & 1]
        found.append(CutSet(tuple(circuit.ids[index] for index in members), math.prod(q[index] for index in members)))
    yield Update(1, "", tuple(found))
