"""The class from which a new type of timetabling problem derives."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, Self

from etp_exp.base.verdict import Verdict


class BaseProblem(ABC):
    """A type of problem of your own. Five methods make it work in every command.

    Write it as a frozen dataclass, with whatever fields an instance needs. A solution is any value
    that can be pickled.

    Attributes:
        two_level: Whether the cost of an infeasible solution counts too. Runs are then ranked by
            the pair (infeasibility, cost), and tables show that pair.
        solution_suffix: How the name of a solution's file ends.
        auto_stage: The stage that the algorithm `auto` runs on this type, as "module.Class".

    Example:
        >>> @dataclass(frozen=True)
        ... class Invigilation(BaseProblem):
        ...     duties: tuple[int, ...]
        ...
        ...     @classmethod
        ...     def read(cls, path):
        ...         return cls(tuple(map(int, path.read_text().split())))
    """

    two_level: ClassVar[bool] = False
    solution_suffix: ClassVar[str] = ".sln"
    auto_stage: ClassVar[str | None] = None

    @classmethod
    @abstractmethod
    def read(cls, path: Path, *args: Any, **options: Any) -> Self:
        """Read an instance. Raise `InputError`, with the file and the place, if it is malformed.

        Args:
            path: The instance's file.
            **options: The `options` of a dataset's config.

        Returns:
            The problem.
        """

    @abstractmethod
    def empty(self) -> Any:
        """The solution that the first stage is given. It need not be feasible."""

    @abstractmethod
    def check(self, solution: Any) -> Verdict:
        """Score a solution from the problem's definition. Every reported cost comes from here.

        Args:
            solution: Any solution, however bad.

        Returns:
            Its hard and soft terms, each a whole number from 0 up.
        """

    @abstractmethod
    def format_solution(self, solution: Any) -> str:
        """A solution as the text of its file."""

    @abstractmethod
    def parse_solution(self, text: str) -> Any:
        """The reverse of `format_solution`. Raise `InputError` if the text is malformed."""

    def describe(self) -> Mapping[str, int | float | str | None]:
        """Optional: the sizes that `etp-exp describe` prints and that each record keeps."""
        return {}

    @classmethod
    def instances_in(cls, path: Path) -> Sequence[str] | None:
        """Optional: the names of the instances in a file that holds several.

        Args:
            path: A file of this type.

        Returns:
            The names, or None if every file of this type is one instance. Where there are several,
            `read` gets one of them as its option `instance`. A lone one is named after its file.
        """
        return None

    def format_instance(self) -> str | None:
        """Optional: the text that an external solver gets, in place of a copy of the file."""
        return None

    def format_view(self, solution: Any) -> str | None:
        """Optional: an HTML page that shows a solution. Commands write it beside the solution."""
        return None
