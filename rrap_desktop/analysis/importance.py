"""Which subsystems matter most to a design's reliability."""

import math
from dataclasses import dataclass

import numpy as np

from ..model.project import Project
from ..reliability.arrays import unreliability_of
from ..reliability.evaluation import evaluate, event_hazards
from ..reliability.system import circuit_of

MEASURES = {
    "criticality": (
        "Criticality",
        "The chance that this subsystem is failed and decisive, given that the system fails.",
    ),
    "birnbaum": ("Birnbaum", "How much the system's Q rises for each unit of this subsystem's."),
    "raw": ("Risk achievement worth", "The factor by which Q rises if this subsystem is failed."),
    "rrw": ("Risk reduction worth", "The factor by which Q falls if this subsystem is perfect."),
}


@dataclass(frozen=True)
class Importance:
    """Ratios are infinite where they divide by 0, and NaN where they are 0/0."""

    birnbaum: float
    criticality: float
    raw: float
    rrw: float


def _ratio(above: float, below: float) -> float:
    if below:
        return above / below
    return math.inf if above else math.nan


def importance(project: Project) -> dict[str, Importance]:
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
    return {
        key: Importance(
            birnbaum=birnbaum[index],
            criticality=_ratio(birnbaum[index] * q[index], evaluation.q),
            raw=_ratio(failed[index], evaluation.q),
            rrw=_ratio(evaluation.q, perfect[index]),
        )
        for index, key in enumerate(circuit.ids)
    }
