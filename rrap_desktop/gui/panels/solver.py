"""The solver's settings."""

from itertools import combinations
from typing import Any, get_args

from ...model.settings import Crossover, Mutation, SolverSettings
from ...model.units import parse_probability
from ..controls.forms import Form, Getter, Setter
from ..controls.widgets import button
from ..state.document import Document

METHOD_NAMES = {"best": "Best, with proof", "paper-ga": "Genetic algorithm alone"}
_METHOD_MEANINGS = {
    "best": "A search from the design in hand, and a proof that no design is better by more than the gap.",
    "paper-ga": "The genetic algorithm of the paper, Ardakan and Hamadani (2014), alone. It proves nothing.",
}


def _pairs(kinds: tuple[str, ...]) -> dict[Any, str]:
    options: dict[Any, str] = {None: "Chosen by structure"}
    for pair in combinations(kinds, 2):
        options[pair] = " + ".join(pair).replace("max_min", "max–min").replace("_", " ")
    return options


def change_solver(document: Document, **changes: Any) -> None:
    project = document.project
    document.edit("Change solver settings", project.replace(solver=project.solver.replace(**changes)))


class SolverPanel(Form):
    def __init__(self, document: Document) -> None:
        super().__init__()

        def general(key: str) -> tuple[Getter, Setter]:
            return lambda: getattr(document.project.solver, key), lambda value: change_solver(document, **{key: value})

        def genetic(key: str) -> tuple[Getter, Setter]:
            return (
                lambda: getattr(document.project.solver.ga, key),
                lambda value: change_solver(document, ga=document.project.solver.ga.replace(**{key: value})),
            )

        self.choice("Solver", METHOD_NAMES, *general("method"))
        self.note(lambda: _METHOD_MEANINGS[document.project.solver.method])
        self.entry("Seed", *general("seed"), "The same seed repeats a run.", blank="new each time")
        self.entry("Runs", *general("runs"), "Runs with successive seeds; the best is kept.")
        self.entry("Gap", *general("gap"), "The proof ends once no design can be better by more than this fraction.")
        self.entry("Time limit (s)", *general("time_limit"), blank="60 with proof, else none")
        self.note(lambda: "Genetic algorithm", bold=True)
        self.entry("Population", *genetic("population"))
        self.entry("Generations", *genetic("generations"))
        self.entry("Tournament size", *genetic("tournament"))
        for label, key, tip in (
            ("Crossover rate", "crossover_rate", "The share of pairs that are mated."),
            ("Mutation rate", "mutation_rate", "The share of chromosomes that are mutated."),
            ("Gene mutation", "gene_mutation", "The chance that an exposed gene changes."),
        ):
            self.entry(label, *genetic(key), tip, parse=parse_probability)
        self.entry("Penalty M", *genetic("penalty"), "Multiplies each limit's relative excess in the fitness.")
        self.choice("Crossovers", _pairs(get_args(Crossover)), *genetic("crossovers"))
        self.choice("Mutations", _pairs(get_args(Mutation)), *genetic("mutations"))
        self.row("", button("Restore Defaults", lambda: change_solver(document, **dict(SolverSettings()))))
        document.edited.connect(self.refresh)
        self.refresh()
