"""Slow, plain answers that share no code with the product."""

import itertools
import math
from fractions import Fraction

import mpmath


def works(node, up):
    """Whether a structure, as written in a file, works when the subsystems in `up` do."""
    if node is None:
        return True
    if isinstance(node, str):
        return node in up
    if "series" in node:
        return all(works(each, up) for each in node["series"])
    if "parallel" in node:
        return any(works(each, up) for each in node["parallel"])
    if "of" in node:
        return sum(works(each, up) for each in node["of"]) >= node["k"]
    if "bridge" in node:
        a, b, c, d, e = (works(each, up) for each in node["bridge"])
        return (a and b) or (c and d) or (a and e and d) or (c and e and b)
    live = [link for link in node["network"] if works(link.get("block"), up)]
    reached = {"in"}
    for _ in live:
        reached |= {link["to"] for link in live if link["from"] in reached}
        reached |= {link["from"] for link in live if link.get("two_way") and link["to"] in reached}
    return "out" in reached


def failed_states(structure, ids):
    """Every set of failed subsystems that fails the system."""
    subsets = (set(c) for size in range(len(ids) + 1) for c in itertools.combinations(ids, size))
    return [down for down in subsets if not works(structure, set(ids) - down)]


def enumerated_q(structure, q):
    """System unreliability as an exact fraction, from all states."""
    q = {name: Fraction(value) for name, value in q.items()}
    states = failed_states(structure, list(q))
    return sum(math.prod(q[name] if name in down else 1 - q[name] for name in q) for down in states)


def markov_q(n, active, required, dormancy, model, rho, x):
    """A subsystem's unreliability from the matrix exponential of its chain, in 60 digits."""
    with mpmath.workdps(60):
        rho, x = mpmath.mpf(rho), mpmath.mpf(x)
        if model == "bound":
            unaided = markov_q(active, active, required, 0, "on_demand", 1, x)
            return (1 - rho) * unaided + rho * markov_q(n, active, required, dormancy, "on_demand", 1, x)
        ageing = model == "continuous" and rho > 0
        states = list(itertools.product(range(required, active + 1), range(n - active + 1), {True, not ageing}))
        index = {state: position for position, state in enumerate([*states, "failed"])}
        rates = mpmath.zeros(len(index))

        def move(source, target, rate):
            rates[index[source], index[target]] += rate
            rates[index[source], index[source]] -= rate

        for state in states:
            running, spares, alive = state
            if running > required:
                move(state, (running - 1, spares, alive), running * x)
            elif spares and alive:
                success = 1 if ageing else rho
                move(state, (running, spares - 1, alive), running * x * success)
                move(state, "failed", running * x * (1 - success))
            else:
                move(state, "failed", running * x)
            if spares:
                move(state, (running, spares - 1, alive), spares * x * dormancy)
            if alive and ageing:
                move(state, (running, spares, False), -mpmath.log(rho))
        return mpmath.expm(rates)[index[active, n - active, True], index["failed"]]


def repaired_q(n, required, dormancy, rho, load):
    """A subsystem's unavailability from the generator matrix of its chain, solved in 120 digits."""
    with mpmath.workdps(120):
        states = list(itertools.product(range(n + 1), (False, True)))
        states.remove((0, True))
        flows = mpmath.zeros(len(states))
        for source, (failed, stuck) in enumerate(states):
            running = min(required, n - failed)
            waiting = n - failed - running
            success = mpmath.mpf(rho if waiting else 1)
            rates = {(failed - 1, False): failed}
            if not stuck:
                rates[failed + 1, False] = (running * success + waiting * mpmath.mpf(dormancy)) * load
                rates[failed + 1, True] = running * (1 - success) * load
            for target, rate in rates.items():
                if rate:
                    flows[states.index(target), source] += rate
                    flows[source, source] -= rate
        flows[0, :] = mpmath.ones(1, len(states))  # one balance is redundant; the shares add up to 1
        shares = mpmath.lu_solve(flows, [1] + [0] * (len(states) - 1))
        return sum(shares[i] for i, (failed, stuck) in enumerate(states) if stuck or n - failed < required)
