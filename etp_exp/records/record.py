"""The run record: everything that is known of one run. MLflow and reports derive from it."""

import hashlib
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from etp_exp.base import Rank, rank

FORMAT_VERSION = 4


@dataclass(frozen=True)
class InstanceInfo:
    dataset: str
    name: str
    hash: str  # of the content; line ends and spacing are not content
    goal: str  # "cost", "feasibility" or "periods"
    options: dict[str, Any]  # what `read` was given besides the path
    benchmark: str | None  # "dataset/instance" in the catalogue, only if the content is the same
    synthetic: bool  # made by our generators
    statistics: dict[str, Any]  # what `describe` prints, the stemming time included
    cost_divisor: int | None  # for Carter, the students by whom papers divide the total
    path: str | None = None  # from the folder where the command was given, if it lies in there
    two_level: bool = False  # whether the cost of an infeasible run counts too
    unconfirmed: bool = False  # it is taken for the `benchmark` by its name alone


@dataclass(frozen=True)
class AlgorithmInfo:
    name: str
    label: str  # for tables and legends
    hash: str  # of `stages`, `cores` and `clock`, less whatever was added and has its old value
    stages: dict[str, dict[str, Any]]  # every parameter, defaults included
    cores: int = 1  # reserved for each run
    clock: Literal["cpu", "wall"] | None = None  # what its seconds count; from format 3


@dataclass(frozen=True)
class BudgetInfo:
    """A run's limit: one of `seconds`, `itc` (a multiple of the ITC limit) and `iterations`."""

    seconds: float | None  # with `itc`: itc × allowance_seconds, on the node that did the run
    itc: float | None = None
    iterations: int | None = None
    allowance_seconds: float | None = None
    allowance_source: Literal["official", "given", "estimated"] | None = None

    @property
    def as_asked(self) -> "BudgetInfo":
        """The budget as a config gives it, without what the node made of `itc`."""
        if self.itc:
            return BudgetInfo(None, self.itc)
        return BudgetInfo(self.seconds, None, self.iterations)


@dataclass(frozen=True)
class Outcome:
    """The checker's verdict on a run's timetable, and the time and work that the run took."""

    feasible: bool
    cost: int
    unplaced: int
    distance_to_feasibility: int
    hard: dict[str, int]
    soft: dict[str, int]
    lower_bound: int
    seconds: float  # construction included; reading and compiling left out
    cpu_seconds: float  # child processes included
    starved: bool  # it had clearly less than a whole core
    seconds_to_feasible: float | None
    seconds_to_best: float | None
    iterations: int
    evaluations: int
    peak_memory_mb: float  # of the process, with what compiling or an earlier run left there
    notes: dict[str, Any]  # the stages' own facts
    solution: str  # the text of the timetable, in the dataset's official format
    solution_path: str  # where its file lies, from the experiment's folder
    wall_seconds: float | None = None  # `seconds` on the wall clock; from format 3
    solution_sha256: str | None = None  # of that file, if `solution` is left empty; from format 4

    @property
    def valid(self) -> bool:
        return not any(self.hard.values())

    @property
    def infeasibility(self) -> int:
        """The unplaced events plus all hard violations."""
        return self.unplaced + sum(self.hard.values())

    @property
    def objective(self) -> int:
        """The cost, whether or not the timetable is feasible."""
        return self.cost


@dataclass(frozen=True)
class Provenance:
    started: str  # ISO 8601, in UTC
    host: str  # a pseudonym, which tells machines apart; before format 3, the machine's name
    cpu: str
    versions: dict[str, str]  # of Python, this package and the libraries that results depend on
    commit: str | None
    code_hash: str  # of the next two; before format 3, of all source files that shape results
    used_code: str | None = None  # a hash of the user's own code, if the run used any
    revisions: str | None = None  # of the built-in methods that it used; None if it cannot say


class CodeVersion(NamedTuple):
    """The code that made a run.

    Attributes:
        revisions: Those of the built-in methods, such as "Construct 1, E2SA 2". None for a run of
            an earlier format that cannot say which code it had.
        own: A hash of the user's own code, or None if there is none. Without `revisions`, it is
            whatever hash the record has, which tells only such runs from each other.
    """

    revisions: str | None
    own: str | None

    @property
    def hash(self) -> str:
        return hashlib.sha256(f"{self.revisions} {self.own}".encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Record:
    id: str  # a hash of the instance's content and options, the stages, the budget and the seed
    experiment: str
    instance: InstanceInfo
    algorithm: AlgorithmInfo
    budget: BudgetInfo
    seed: int
    status: Literal["ok", "failed"]  # "ok" is a run that ended normally, feasible or not
    error: str | None
    outcome: Outcome | None  # None if it failed
    trajectory: dict[str, list[Any]]  # a column for each field of `solver.trace.Point`
    provenance: Provenance
    log: str | None = None  # what the run printed; if it failed, its own log and the traceback too
    format_version: int = FORMAT_VERSION

    @property
    def rank(self) -> Rank:
        """Its sort key among the runs on its instance."""
        return rank(self.outcome, self.instance.two_level)

    @property
    def code_version(self) -> CodeVersion:
        """Runs of one cell with the same version ran the same code. Other cells' may differ."""
        origin = self.provenance
        if origin.revisions is None:
            return CodeVersion(None, origin.used_code or origin.code_hash)
        return CodeVersion(origin.revisions, origin.used_code)

    @property
    def title(self) -> str:
        """Which run it is, for messages."""
        instance = self.instance
        return f"{self.algorithm.name} on {instance.dataset}/{instance.name}, seed {self.seed}"

    @property
    def cell_key(self) -> str:
        """What the runs of one cell share: the id without its seed."""
        return self.id.rpartition("-")[0]
