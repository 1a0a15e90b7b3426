"""Conditions made of "and" and "or", in a form that holds only the variables that matter.

The form is a reduced ordered decision diagram. This one only serves warnings, so it gives up early.
"""

from typing import NamedTuple

FAILS, WORKS = 0, 1
_MOST_STEPS = 60_000


class TooComplexError(Exception):
    pass


class _Decision(NamedTuple):
    variable: int
    if_failed: int
    if_working: int


class Logic:
    """A condition is a number, and equal conditions have the same one. The highest variable is tested first."""

    def __init__(self) -> None:
        self._decisions = [_Decision(-1, FAILS, FAILS), _Decision(-1, WORKS, WORKS)]
        self._numbers: dict[_Decision, int] = {}
        self._steps = 0

    def variable(self, number: int) -> int:
        return self._condition(_Decision(number, FAILS, WORKS))

    def both(self, first: int, second: int) -> int:
        return self._joined(first, second, decisive=FAILS)

    def either(self, first: int, second: int) -> int:
        return self._joined(first, second, decisive=WORKS)

    def variables_in(self, condition: int) -> set[int]:
        seen, pending = set(), [condition]
        while pending:
            each = pending.pop()
            if each not in seen and each not in (FAILS, WORKS):
                seen.add(each)
                pending += [self._decisions[each].if_failed, self._decisions[each].if_working]
        return {self._decisions[each].variable for each in seen}

    def _condition(self, decision: _Decision) -> int:
        if decision.if_failed == decision.if_working:
            return decision.if_failed
        if decision not in self._numbers:
            self._numbers[decision] = len(self._decisions)
            self._decisions.append(decision)
        return self._numbers[decision]

    def _cases(self, condition: int, variable: int) -> tuple[int, int]:
        """What is left of a condition if the variable fails, and if it works."""
        decision = self._decisions[condition]
        if decision.variable == variable:
            return decision.if_failed, decision.if_working
        return condition, condition

    def _joined(self, first: int, second: int, *, decisive: int) -> int:
        """`decisive` is the value that settles the result by itself."""
        known: dict[tuple[int, int], int] = {}
        pending = [(first, second)]
        while pending:
            self._steps += 1
            if self._steps > _MOST_STEPS:
                raise TooComplexError
            a, b = pending[-1]
            if decisive in (a, b):
                known[pending.pop()] = decisive
            elif a == b or min(a, b) in (FAILS, WORKS):
                known[pending.pop()] = max(a, b)
            else:
                variable = max(self._decisions[a].variable, self._decisions[b].variable)
                failed, working = zip(self._cases(a, variable), self._cases(b, variable), strict=True)
                if failed in known and working in known:
                    known[pending.pop()] = self._condition(_Decision(variable, known[failed], known[working]))
                else:
                    pending += [pair for pair in (failed, working) if pair not in known]
        return known[first, second]
