"""What a file from an earlier format version needs, beyond being read."""

import numpy as np

from ..model.base import InputError
from ..model.findings import check_complete
from ..model.objective import exposure
from ..model.project import Project
from ..reliability.compiler import compile_structure


def from_version_1(project: Project) -> Project:
    """Every key means what it did. But the release that wrote this version could prove what was not so."""
    run = project.last_run
    claims_a_proof = run is not None and (run.bound is not None or run.status == "infeasible")
    if run is None or not claims_a_proof or not _proof_is_in_doubt(project):
        return project
    return project.replace(last_run=run.replace(withdrawn=True))


def _proof_is_in_doubt(project: Project) -> bool:
    if project.current_run is None:
        return True  # of a problem that the file no longer holds, and that an edit could bring back
    try:
        check_complete(project)
        return _has_extreme_numbers(project) or _has_doubtful_structure(project)
    except InputError:
        return True


def _has_extreme_numbers(project: Project) -> bool:
    """It capped costs at 1e250, let the evaluator pass r_max by 2e-16, and met a required R within 1e-12."""
    required = project.objective.reliability
    if required is not None and required < 1e-3:
        return True
    for each in project.used:
        if each.parts is None:
            least_age = exposure(each.r_max)
            log_price = -(each.beta or 0) * (np.log10(least_age) - np.log10(project.hours))
            if least_age < 1e-7 or log_price > 200:
                return True
    return False


def _has_doubtful_structure(project: Project) -> bool:
    """Its bound was wrong where a group reduces to one subsystem, and where the Q of a group underflows."""
    assert project.structure is not None
    circuit = compile_structure([project.structure], tuple(each.id for each in project.used))
    sizes = np.bincount(circuit.module_of)[circuit.module_of]
    if (circuit.alone & (sizes > 1)).any():
        return True
    if circuit.alone.all():
        return False
    least_hazards = []
    for each in project.used:
        ages = [(part.failure_rate or 0) * project.hours for part in each.candidates] or [exposure(each.r_max)]
        least_hazards.append(min(min(ages) / each.n_max, 0.1) ** each.n_max / 2)  # below any strategy's
    return bool(circuit.hazard(np.array([least_hazards]))[0] < 1e-240)
