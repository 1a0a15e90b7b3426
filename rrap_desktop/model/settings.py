"""How to search, and what a search left behind."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from .base import Amount, Flag, FreeText, Model, Positive, Probability, real, whole

Method = Literal["best", "paper-ga"]
Crossover = Literal["double_point", "max_min", "toward_best"]
Mutation = Literal["simple", "max_min", "two_random"]
Status = Literal["optimal", "feasible", "infeasible", "none_found"]
METHODS: tuple[Method, ...] = get_args(Method)
HEADLINES: dict[Status, str] = {
    "optimal": "Proven optimal",
    "feasible": "Best design found",
    "infeasible": "Proven infeasible",
    "none_found": "No feasible design found",
}
MAX_SEED = 2**63 - 1
Seed = Annotated[int, whole(0, MAX_SEED)]
Computed = Annotated[float, Field(ge=0, strict=True)]
"""A computed number. Unlike an input it can be of any size: a steep cost curve gives huge costs."""


class GeneticSettings(Model):
    """The genetic algorithm's parameters; the defaults are the paper's."""

    population: Annotated[int, whole(2, 100_000)] = 500
    generations: Annotated[int, whole(0, 1_000_000)] = 40
    tournament: Annotated[int, whole(1, 100)] = 4
    crossover_rate: Probability = 0.8
    mutation_rate: Probability = 0.3
    gene_mutation: Probability = 0.2
    penalty: Positive = Field(default=1000, description="M in the fitness function.")
    crossovers: tuple[Crossover, Crossover] | None = Field(default=None, description="Null: chosen by structure.")
    mutations: tuple[Mutation, Mutation] | None = Field(default=None, description="Null: chosen by structure.")


class SolverSettings(Model):
    """Which solver runs, and for how long."""

    method: Method = "best"
    seed: Seed | None = Field(default=None, description="Null: a new seed for each run.")
    runs: Annotated[int, whole(1, 1000)] = 1
    gap: Annotated[float, real(1e-8, 1, below=True)] = 1e-6
    time_limit: Positive | None = Field(default=None, description="Seconds. Null: 60 for best, none for paper-ga.")
    ga: GeneticSettings = Field(default_factory=GeneticSettings)


class Trace(Model):
    """A search's progress. Values are unreliability, or cost under the objective `min_cost`."""

    generations: tuple[tuple[int, Computed | None, Computed | None], ...] = Field(
        default=(), description="(generation, best, mean) of the genetic algorithm."
    )
    proof: tuple[tuple[Amount, Computed | None, Computed | None], ...] = Field(
        default=(), description="(seconds, best, bound) after it."
    )


class RunRecord(Model):
    """The last search. It speaks for the project only while `fingerprint` matches."""

    fingerprint: FreeText = Field(description="A digest of the problem and the design when the search ended.")
    method: Method
    status: Status
    seed: Seed
    seconds: Amount
    bound: Computed | None = None
    gap: Probability | None = None
    message: FreeText = ""
    trace: Trace = Field(default_factory=Trace)
    withdrawn: Flag = Field(default=False, description="Its proof is from a release whose bound could be wrong here.")

    @model_validator(mode="after")
    def _proof_has_bound(self) -> Self:
        if self.status == "optimal" and (self.bound is None or self.gap is None):
            raise ValueError('the status "optimal" needs a bound and a gap')
        return self

    def without_proof(self) -> Self:
        """The same search, claiming no more than what it found."""
        return self.replace(
            status="feasible" if self.status in ("optimal", "feasible") else "none_found",
            bound=None,
            gap=None,
            message="An earlier release made this search, and its proof could be wrong here. Optimise to prove it.",
            trace=self.trace.replace(proof=[(seconds, best, None) for seconds, best, _ in self.trace.proof]),
        )
