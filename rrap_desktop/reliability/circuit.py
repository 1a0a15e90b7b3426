"""A compiled structure: one flat list of two-way choices, evaluated a layer at a time.

A gate looks at one slot (`test`) and takes the value of one of two others, as the test has failed or
works. Every slot carries both Q and R, so nothing is ever subtracted. Subsystems, and the outputs of
independent modules, serve as tests.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Floats, Ints, hazard_of, unreliability_of

FAILED, WORKING, FIRST_INPUT = 0, 1, 2
_BATCH_CELLS = 2_000_000  # slots × designs held at once


@dataclass(frozen=True)
class Layer:
    """Gates that fill the slots from `start` on, and read only earlier slots."""

    start: int
    test: Ints
    if_failed: Ints
    if_working: Ints

    @cached_property
    def slots(self) -> slice:
        return slice(self.start, self.start + len(self.test))

    @cached_property
    def _routes(self) -> tuple[Ints, Ints, Ints]:
        sources = np.concatenate([self.test, self.if_failed, self.if_working])
        order = np.argsort(sources, kind="stable")
        targets, starts = np.unique(sources[order], return_index=True)
        return order, targets, starts

    def send_back(self, totals: Floats, shares: list[Floats]) -> None:
        """Add to the slots that the gates read: shares for `test`, `if_failed` and `if_working`."""
        order, targets, starts = self._routes
        totals[targets] += np.add.reduceat(np.concatenate(shares)[order], starts, axis=0)


@dataclass(frozen=True)
class Circuit:
    """The structure function. Arrays of hazards have one row for each design and one column for each input.

    The system is its `modules` in series; they share no subsystem. `module_of` gives each input's
    module, and `alone` tells whether the input is a module by itself.
    """

    ids: tuple[str, ...]
    layers: tuple[Layer, ...]
    modules: Ints
    module_of: Ints

    @cached_property
    def size(self) -> int:
        return self.layers[-1].slots.stop if self.layers else FIRST_INPUT + len(self.ids)

    @cached_property
    def inputs(self) -> slice:
        return slice(FIRST_INPUT, FIRST_INPUT + len(self.ids))

    @cached_property
    def alone(self) -> np.ndarray:
        return self.modules[self.module_of] == np.arange(self.size)[self.inputs]

    def _forward(self, hazards: Floats) -> Floats:
        """Q and R of every slot, as (slot, 2, design)."""
        values = np.empty((self.size, 2, len(hazards)))
        values[:FIRST_INPUT] = np.eye(2)[:, :, None]
        values[self.inputs, 0] = unreliability_of(hazards.T)
        values[self.inputs, 1] = np.exp(-hazards.T)
        for layer in self.layers:
            test = values[layer.test]
            values[layer.slots] = test[:, :1] * values[layer.if_failed] + test[:, 1:] * values[layer.if_working]
        return values

    def _module_hazards(self, values: Floats) -> Floats:
        outputs = values[self.modules]
        return hazard_of(outputs[:, 0], outputs[:, 1])

    def _batches(self, hazards: Floats) -> Iterator[Floats]:
        step = max(1, _BATCH_CELLS // self.size)
        return (hazards[start : start + step] for start in range(0, max(len(hazards), 1), step))

    def _each_batch(self, work: Callable[[Floats], tuple[Floats, ...]], hazards: Floats) -> tuple[Floats, ...]:
        results = [work(batch) for batch in self._batches(hazards)]
        return results[0] if len(results) == 1 else tuple(map(np.concatenate, zip(*results, strict=True)))

    def hazard(self, hazards: Floats) -> Floats:
        """−ln R of the system."""
        return np.concatenate(
            [self._module_hazards(self._forward(each)).sum(axis=0) for each in self._batches(hazards)]
        )

    def gradient(self, hazards: Floats) -> tuple[Floats, ...]:
        """Each module's hazard, and the derivative of its own module's Q by each input's q."""
        return self._each_batch(self._gradient, hazards)

    def _gradient(self, hazards: Floats) -> tuple[Floats, ...]:
        values = self._forward(hazards)
        totals = np.zeros((self.size, len(hazards)))
        totals[self.modules] = 1
        for layer in reversed(self.layers):
            own, test = totals[layer.slots], values[layer.test]
            failed, working = values[layer.if_failed], values[layer.if_working]
            # The same difference on either side; take the side whose terms are smaller.
            effect = np.where(failed[:, 0] < 0.5, failed[:, 0] - working[:, 0], working[:, 1] - failed[:, 1])
            layer.send_back(totals, [own * np.maximum(effect, 0), own * test[:, 0], own * test[:, 1]])
        return self._module_hazards(values).T, totals[self.inputs].T

    def exponents(self, hazards: Floats) -> tuple[Floats, ...]:
        """Each module's Q and R, then q·∂Q/∂q and r·∂Q/∂r for each input.

        Here a module's Q is read as a polynomial in q and r apart, whose coefficients are all positive.
        """
        return self._each_batch(self._exponents, hazards)

    def _exponents(self, hazards: Floats) -> tuple[Floats, ...]:
        values = self._forward(hazards)
        totals = np.zeros_like(values)
        totals[self.modules, 0] = 1
        for layer in reversed(self.layers):
            own, test = totals[layer.slots], values[layer.test]
            by_test = np.empty_like(own)
            by_test[:, 0] = (own * values[layer.if_failed]).sum(axis=1)
            by_test[:, 1] = (own * values[layer.if_working]).sum(axis=1)
            layer.send_back(totals, [by_test, own * test[:, :1], own * test[:, 1:]])
        outputs, weights = values[self.modules], totals[self.inputs] * values[self.inputs]
        return outputs[:, 0].T, outputs[:, 1].T, weights[:, 0].T, weights[:, 1].T
