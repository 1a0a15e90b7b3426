"""The course of one search."""

import math

from ...model.project import Project
from ...model.settings import Trace
from ..charts import Chart, ChartLine
from ..wording import minimised_heading

_DEEPEST_BOUND = 1e-2  # of the best value; an earlier bound would flatten the rest of the plot
_CEILING = 1.5  # times the worst of the best values; early means would flatten it too


def _bound_line(trace: Trace, places: list[float], notes: list[str], least_value: float) -> ChartLine:
    floor = _DEEPEST_BOUND * least_value
    bounds = [bound if bound and bound > floor else None for _, _, bound in trace.proof]
    drawn = len(bounds) - bounds.count(None)
    symbol = "o" if drawn < 3 else None  # a proof that closes at once has no line to show
    return ChartLine("Bound", places, bounds, line="dash", symbol=symbol, colour=2, notes=notes)


def convergence_chart(project: Project, trace: Trace) -> Chart:
    """The best and mean design by generation. The proof's steps follow the last generation, evenly spaced."""
    generations = [float(number) for number, _, _ in trace.generations]
    generation_notes = [f"Generation {number:.0f}" for number in generations]
    last = max(generations, default=0)
    step_count = len(trace.proof)
    room_for_proof = max(last / 2, 1) if generations else step_count
    steps = [last + room_for_proof * number / step_count for number in range(1, step_count + 1)]
    step_notes = [f"Proof, at {seconds:.3g} s" for seconds, _, _ in trace.proof]

    best = [value for _, value, _ in (*trace.generations, *trace.proof)]
    known_best = [value for value in best if value]
    lines = [ChartLine("Best", generations + steps, best, notes=generation_notes + step_notes)]
    if generations:
        means = [mean for _, _, mean in trace.generations]
        lines.append(ChartLine("Mean", generations, means, line="dot", colour=1, notes=generation_notes))
    if steps:
        lines.append(_bound_line(trace, steps, step_notes, least_value=min(known_best, default=0)))
    return Chart(
        "Steps of the proof" if steps and not generations else "Generation",
        minimised_heading(project),
        lines,
        log_y=True,
        marker=(last, "proof") if steps and generations else None,
        last_tick=(last if generations else step_count) or 0.5,
        ceiling=_CEILING * max(known_best, default=math.inf),
        empty="Press Optimise to watch the search",
    )
