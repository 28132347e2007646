"""The unit that algorithms are made of."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from etp_exp.errors import InputError
from etp_exp.problem import Problem, Timetable
from etp_exp.search.costs import choice
from etp_exp.solver.run import Run


@dataclass(frozen=True)
class Stage(ABC):
    """A frozen dataclass of parameters that turns the timetable so far into a better one."""

    _has_own_goal: ClassVar[bool] = False  # if so, it runs even when the cost cannot fall
    _counts_iterations: ClassVar[bool] = True

    @abstractmethod
    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        """Return the best timetable found, at the latest when `run.done`."""

    def refusal(self, problem: Problem) -> str | None:
        """Why this stage cannot serve the problem, if so. It is asked before any run starts."""
        if problem.goal == "periods":
            return "it does not minimise the number of periods"
        return choice.refusal(problem)

    def require(self, condition: bool, parameter: str, rule: str) -> None:
        """Check a parameter, from `__post_init__`."""
        if not condition:
            raise InputError(f"{parameter} must be {rule}, not {getattr(self, parameter)!r}")

    def _require_positive(self, *parameters: str) -> None:
        for parameter in parameters:
            self.require(getattr(self, parameter) > 0, parameter, "positive")

    def _require_at_least(self, least: int, *parameters: str) -> None:
        for parameter in parameters:
            self.require(getattr(self, parameter) >= least, parameter, f"{least} or more")

    def _require_shares(self, *parameters: str) -> None:
        for parameter in parameters:
            self.require(0 < getattr(self, parameter) <= 1, parameter, "above 0 and at most 1")

    def _require_fractions(self, *parameters: str) -> None:
        for parameter in parameters:
            self.require(0 < getattr(self, parameter) < 1, parameter, "between 0 and 1")
