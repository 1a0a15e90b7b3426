"""Reduced ordered binary decision diagrams, for groups that share subsystems."""

from ..model.base import InputError
from .circuit import FAILED, WORKING

MAX_NODES = 1_000_000
_TERMINAL_RANK = 1 << 60


def too_complex() -> InputError:
    return InputError(
        f"structure: evaluating it exactly needs more than the limit of {MAX_NODES:,} decision-diagram nodes. "
        "Split the network, or use fewer mirrored subsystems."
    )


class Diagram:
    """Nodes are numbers; `nodes[i]` is (rank of the variable, node if it failed, node if it works)."""

    def __init__(self) -> None:
        self.nodes = [(_TERMINAL_RANK, FAILED, FAILED), (_TERMINAL_RANK, WORKING, WORKING)]
        self._unique: dict[tuple[int, int, int], int] = {}
        self._known: dict[tuple[int, int, int], int] = {}

    def node(self, rank: int, if_failed: int, if_working: int) -> int:
        if if_failed == if_working:
            return if_failed
        key = (rank, if_failed, if_working)
        found = self._unique.get(key)
        if found is None:
            found = self._unique[key] = len(self.nodes)
            self.nodes.append(key)
        return found

    def choose(self, test: int, if_failed: int, if_working: int) -> int:
        """The function that is `if_working` where `test` works and `if_failed` elsewhere."""
        nodes, known = self.nodes, self._known
        results: list[int] = []
        pending = [(-1, (test, if_failed, if_working))]
        while pending:
            rank, key = pending.pop()
            if rank >= 0:
                working = results.pop()
                results[-1] = known[key] = self.node(rank, results[-1], working)
                if len(known) > MAX_NODES:
                    raise too_complex()
                continue
            t, f, w = key
            if t == FAILED or f == w:
                results.append(f)
            elif t == WORKING:
                results.append(w)
            elif key in known:
                results.append(known[key])
            else:
                (t_rank, t0, t1), (f_rank, f0, f1), (w_rank, w0, w1) = nodes[t], nodes[f], nodes[w]
                rank = min(t_rank, f_rank, w_rank)
                if t_rank != rank:
                    t0 = t1 = t
                if f_rank != rank:
                    f0 = f1 = f
                if w_rank != rank:
                    w0 = w1 = w
                pending += ((rank, key), (-1, (t1, f1, w1)), (-1, (t0, f0, w0)))
        return results[0]

    def below(self, root: int) -> list[int]:
        """The inner nodes that `root` depends on, and itself, each after those it points to."""
        seen, pending = {FAILED, WORKING}, [root]
        while pending:
            node = pending.pop()
            if node not in seen:
                seen.add(node)
                pending += self.nodes[node][1:]
        return sorted(seen - {FAILED, WORKING})
