"""Holds what the prover claims of one drawn problem against enumeration."""

import math
import random
import traceback
from typing import NamedTuple

import numpy as np

from tests.differential.generator import draw
from tests.differential.prover import prove, treated_as_large

GAP = 1e-6
ERROR = 1e-9
"""The relative error allowed between the two evaluators."""
UNDERFLOW = 1e-305
PROOFS = ("optimal", "infeasible")


class Verdict(NamedTuple):
    seed: int
    project: dict
    faults: list
    statuses: dict  # by start

    @property
    def proven(self):
        return all(status in PROOFS for status in self.statuses.values())


class Rival(NamedTuple):
    """A design that is surely feasible; its value is infinite if none is known."""

    value: float
    design: dict | None


def sure_values(oracle, outcomes):
    return oracle.values(outcomes, over_limit=1e-13, over_hazard=-ERROR)


def best_of(oracle, outcomes):
    values = sure_values(oracle, outcomes)
    return Rival(float(values.min()), outcomes.design(values.argmin()) if values.min() < math.inf else None)


def sharpened(oracle, rival, spreads):
    """Samples cost curves ever more densely around a design."""
    if rival.design is None or all(each.parts for each in oracle.subsystems.values()):
        return rival
    for spread in spreads:
        rival = min(rival, best_of(oracle, oracle.around(rival.design, spread)), key=lambda each: each.value)
    return rival


def poor_design(rng, oracle, outcomes):
    """The worst feasible design, or any feasible one."""
    values = sure_values(oracle, outcomes).ravel()
    feasible = np.flatnonzero(values < math.inf)
    if not len(feasible):
        return None
    return outcomes.design(rng.choice([feasible[values[feasible].argmax()], rng.choice(feasible)]))


def runner_up(oracle, outcomes):
    """The best design that is clearly not optimal. From it, a bound need be only a little too high to end the proof."""
    values = sure_values(oracle, outcomes).ravel()
    values[values <= values.min() * (1 + 10 * GAP)] = math.inf
    return outcomes.design(values.argmin()) if values.min() < math.inf else None


def faults_of_design(oracle, claims):
    if not claims.feasible:
        yield "the product's own evaluator rejects its design"
    for key, subsystem in oracle.subsystems.items():
        if not subsystem.allows(claims.design[key]):
            yield f"{key} may not be built as {claims.design[key]}"
            return
    outcome = oracle.evaluate(claims.design)
    value = oracle.values(outcome, over_limit=2e-12, over_hazard=ERROR).item()
    if value == math.inf:
        yield f"its design is not feasible: {claims.design}"
    elif not math.isclose(value, claims.value, rel_tol=ERROR, abs_tol=UNDERFLOW):
        yield f"its design has the value {value!r}, not {claims.value!r}: {claims.design}"


def faults_of_proof(claims, rival):
    reached = rival.value * (1 + ERROR) + UNDERFLOW
    evidence = f"{rival.value!r} is reached by {rival.design}"
    if claims.bound is not None and not claims.bound <= reached:
        yield f"a bound was {claims.bound!r}, but {evidence}"
    if claims.status == "infeasible" and rival.design is not None:
        yield f"it says infeasible, but {evidence}"
    if claims.status == "optimal" and claims.value * (1 - GAP) > reached:
        yield f"it says optimal at {claims.value!r}, but {evidence}"
    if claims.status == "optimal" and (claims.bound is None or claims.bound < claims.value * (1 - GAP - ERROR)):
        yield f"it says optimal at {claims.value!r} with the bound {claims.bound!r}"


def check(seed, *, version=2, seconds=10):
    project, oracle, outcomes = draw(seed, version)
    rival = sharpened(oracle, best_of(oracle, outcomes), spreads=[1, 0.25, 0.05])
    starts = {"no design": None}
    if poor := poor_design(random.Random(seed), oracle, outcomes):
        starts["a poor design"] = poor
    if second := runner_up(oracle, outcomes):
        starts["the runner-up"] = second

    said, faults = {}, []
    for name, start in starts.items():
        try:
            with treated_as_large(seed % 2 == 1):
                said[name] = claims = prove(project, start, gap=GAP, seconds=seconds)
        except Exception:
            faults.append(f"From {name}: {traceback.format_exc(limit=-4, chain=False)}")
            continue
        if claims.status not in PROOFS:
            seconds /= 4  # the other starts will hardly do better, and their bounds are checked however soon they stop
        wrong = list(faults_of_design(oracle, claims)) if claims.design else []
        if start and not (claims.design and claims.value <= _value_of(oracle, start) * (1 + ERROR) + UNDERFLOW):
            wrong.append(f"it ends at {claims.value!r}, worse than its start {start}")
        faults += [f"From {name}: {fault}" for fault in wrong]
        if claims.design and not wrong:  # its neighbours, and the other start's result, must not beat a bound either
            nearby = sharpened(oracle, Rival(math.inf, claims.design), spreads=[0.01])
            rival = min(rival, nearby, key=lambda each: each.value)
    for name, claims in said.items():
        faults += [f"From {name}: {fault}" for fault in faults_of_proof(claims, rival)]
    return Verdict(seed, project, faults, {name: claims.status for name, claims in said.items()})


def _value_of(oracle, design):
    return oracle.values(oracle.evaluate(design), over_limit=2e-12, over_hazard=ERROR).item()
