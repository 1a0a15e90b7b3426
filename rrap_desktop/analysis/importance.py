"""Which subsystems matter most to a design's reliability or availability."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.project import Project
from ..reliability.arrays import unreliability_of
from ..reliability.evaluation import evaluate, event_hazards
from ..reliability.system import circuit_of
from .fussell_vesely import cut_probability_steps
from .study import Study, Update, reporting


class ImportanceMeasure(NamedTuple):
    """`meaning` has {Q} for the symbol of what is minimised. `neutral` is the value of what does not matter."""

    title: str
    short_title: str
    meaning: str
    neutral: float = 0.0


MEASURES = {
    "criticality": ImportanceMeasure(
        "Criticality", "Crit.", "the chance that it is failed and decisive, given that the system is failed"
    ),
    "fussell_vesely": ImportanceMeasure(
        "Fussell–Vesely", "FV", "the chance that a minimal cut set with it is failed, given that the system is failed"
    ),
    "birnbaum": ImportanceMeasure("Birnbaum", "Birnb.", "how much the system's {Q} rises for each unit of its own"),
    "raw": ImportanceMeasure("Risk achievement worth", "RAW", "the factor by which {Q} rises if it is failed", 1.0),
    "rrw": ImportanceMeasure("Risk reduction worth", "RRW", "the factor by which {Q} falls if it is perfect", 1.0),
}


@dataclass(frozen=True)
class Importance:
    """Ratios are infinite where they divide by 0, and NaN where they are 0/0."""

    birnbaum: float
    criticality: float
    raw: float
    rrw: float
    fussell_vesely: float
    """Also NaN inside a network that is too entangled for it."""


def _ratio(above: float, below: float) -> float:
    if below:
        return above / below
    return math.inf if above else math.nan


def importance_steps(project: Project) -> Study[dict[str, Importance]]:
    """By subsystem id, for its own failures. Each shock of common cause is listed under an id of its own."""
    evaluation, circuit = evaluate(project), circuit_of(project)
    hazards = event_hazards(project, evaluation.subsystems)
    module_hazards, within_module = (each[0] for each in circuit.gradient(hazards[None]))
    others_work = np.exp(module_hazards - module_hazards.sum())
    birnbaum = (within_module * others_work[circuit.module_of]).tolist()

    def system_q_with_each_at(hazard: float) -> list[float]:
        one_changed = np.where(np.eye(len(hazards), dtype=bool), hazard, hazards)
        return unreliability_of(circuit.hazard(one_changed)).tolist()

    failed, perfect = system_q_with_each_at(math.inf), system_q_with_each_at(0.0)
    q = unreliability_of(hazards).tolist()
    meanwhile = Update[dict[str, Importance]](0.5, "Computing importance")
    cut_failed = yield from reporting(cut_probability_steps(circuit, hazards), meanwhile)
    measures = {
        key: Importance(
            birnbaum=birnbaum[index],
            criticality=_ratio(birnbaum[index] * q[index], evaluation.q),
            raw=_ratio(failed[index], evaluation.q),
            rrw=_ratio(evaluation.q, perfect[index]),
            fussell_vesely=_ratio(cut_failed[index], evaluation.q),
        )
        for index, key in enumerate(circuit.ids)
    }
    yield Update(1, "", measures)
