"""All that the harness may ask of a problem."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

from etp_exp.base import BaseProblem, Rank, Verdict, rank
from etp_exp.errors import InputError
from etp_exp.formats.output import write_text
from etp_exp.formats.text import read_text
from etp_exp.problem import Goal, Problem

AnyProblem = Problem | BaseProblem

LISTED_VIOLATIONS = 20
"""How many violations of each constraint a verdict names, unless all are asked for."""


class Adapter(ABC):
    """One problem. Its solutions are opaque: never compare them, or test their truth."""

    problem: Any
    name: str
    source: Path | None  # the file or folder that it was read from
    goal: Goal
    synthetic: bool
    two_level: bool
    solution_suffix: str

    @abstractmethod
    def empty(self) -> Any:
        """The solution that the first stage is given."""

    @abstractmethod
    def copy(self, solution: Any) -> Any:
        """A copy that a stage may change."""

    @abstractmethod
    def is_same(self, solution: Any, other: Any) -> bool:
        """Whether the two are known to be equal, which saves checking the second."""

    @abstractmethod
    def check(self, solution: Any, listed: int | None = LISTED_VIOLATIONS) -> Verdict:
        """The verdict, with at most `listed` violations of each constraint named."""

    @abstractmethod
    def format_solution(self, solution: Any) -> str:
        """The text of a solution's file."""

    @abstractmethod
    def parse_solution(self, text: str, source: object = "the timetable") -> Any:
        """The reverse of `format_solution`. Messages say that the text came from `source`."""

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """Its sizes as a flat JSON object, with at least `name`, `format` and `synthetic`."""

    @abstractmethod
    def files(self) -> list[Path]:
        """The files that it was read from."""

    @abstractmethod
    def copy_instance(self, folder: Path) -> Path:
        """Put the instance in `folder` for an external solver, and return its path there."""

    @abstractmethod
    def write_view(self, solution: Any, page: Path) -> bool:
        """Write the HTML page that shows a solution. Returns False if this type has none."""

    def read_solution(self, path: Path, outdated: bool = False) -> Any:
        """Read a solution's file. `etp_exp.read_timetable` says what `outdated` means."""
        if outdated:
            raise self.only_for_problem("outdated")
        return self.parse_solution(read_text(path), path)

    def write_solution(self, solution: Any, path: Path) -> None:
        write_text(path, self.format_solution(solution))

    def rank(self, verdict: Verdict) -> Rank:
        return rank(verdict, self.two_level)

    def stemmed(self, feature: str) -> Problem:
        """The `Problem` itself, for a `feature` that no other type has."""
        if not isinstance(self.problem, Problem):
            raise self.only_for_problem(feature)
        return self.problem

    def only_for_problem(self, feature: str) -> InputError:
        return InputError(f"{feature} does not apply to the type {type(self.problem).__name__}")
