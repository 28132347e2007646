"""The unit that algorithms are made of."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

from etp_exp.errors import InputError
from etp_exp.problem import Problem
from etp_exp.search.costs import choice
from etp_exp.solver.run import Run


@dataclass(frozen=True)
class Stage(ABC):
    """A frozen dataclass of parameters that turns the timetable so far into a better one.

    Attributes:
        solves: The type of problem that it serves, or a tuple of them. By default `Problem`.

    Example:
        >>> @dataclass(frozen=True)
        ... class Threshold(Stage):
        ...     first: float = 10.0
        ...
        ...     def __call__(self, problem, timetable, run):
        ...         search = Search(problem, timetable, run)
        ...         while not run.done:
        ...             search.step(self.first * (1 - run.progress))
        ...             search.account(1)
        ...         return search.best()
    """

    solves: ClassVar[type | tuple[type, ...]] = Problem

    _keeps_own_clock: ClassVar[bool] = False  # if so, its budget is on the wall clock
    _has_own_goal: ClassVar[bool] = False  # if so, it runs even when the cost cannot fall
    _counts_iterations: ClassVar[bool] = True

    @abstractmethod
    def __call__(self, problem: Any, timetable: Any, run: Run, /) -> Any:
        """Search, at the longest until `run.done`.

        Args:
            problem: The problem, which must not be changed.
            timetable: What the stage before returned; for the first, the start or an empty one.
            run: The budget and the random numbers.

        Returns:
            The best timetable found.
        """

    def refusal(self, problem: Any) -> str | None:
        """Say why this stage cannot serve a problem. It is asked before any run starts.

        Args:
            problem: The problem.

        Returns:
            The reason, or None. Of a `Problem` it refuses by default the goal "periods", and any
            term that `Search` cannot price.
        """
        if not isinstance(problem, Problem):
            return None
        if problem.goal == "periods":
            return "it does not minimise the number of periods"
        return choice.refusal(problem)

    def require(self, condition: bool, parameter: str, rule: str) -> None:
        """Check a parameter, from `__post_init__`.

        Args:
            condition: Whether its value is allowed.
            parameter: Its name.
            rule: What it must be, such as "1 or more".

        Raises:
            InputError: Unless `condition` holds.
        """
        if not condition:
            raise InputError(f"{parameter} must be {rule}, not {getattr(self, parameter)!r}")

    def _serving(self, kind: type) -> "Stage":
        """The stage that does this one's work on a type of problem. Only `auto` names another."""
        return self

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
