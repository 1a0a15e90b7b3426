"""Which subsystems matter most to a design's reliability."""

import math
from dataclasses import dataclass

import numpy as np

from ..model.project import Project
from ..reliability.arrays import unreliability_of
from ..reliability.evaluation import circuit_of, evaluate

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
    return above / below if below else math.inf if above else math.nan


def importance(project: Project) -> dict[str, Importance]:
    evaluation, circuit = evaluate(project), circuit_of(project)
    q = np.array([each.unreliability for each in evaluation.subsystems.values()])
    hazards, within = (each[0] for each in circuit.gradient(q[None]))
    birnbaum = (within * np.exp(hazards - hazards.sum())[circuit.module_of]).tolist()
    diagonal, whole = np.eye(len(q), dtype=bool), evaluation.unreliability
    failed, perfect = (unreliability_of(circuit.hazard(np.where(diagonal, state, q))).tolist() for state in (1.0, 0.0))
    return {
        key: Importance(
            birnbaum[i],
            _ratio(birnbaum[i] * float(q[i]), whole),
            _ratio(failed[i], whole),
            _ratio(whole, perfect[i]),
        )
        for i, key in enumerate(evaluation.subsystems)
    }
