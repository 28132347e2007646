"""Check, read and write the solutions of any type of problem, from Python."""

from pathlib import Path
from typing import Any

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.adapters.adapter import LISTED_VIOLATIONS
from etp_exp.base import Verdict
from etp_exp.formats import AnyPath


def check(
    problem: AnyProblem, timetable: Any, *, listed: int | None = LISTED_VIOLATIONS
) -> Verdict:
    """Score a timetable.

    Args:
        problem: The problem that it solves.
        timetable: The timetable, which may be partial or have clashes. For a type of your own,
            one of its solutions.
        listed: How many violations of each constraint to name, or None for all. The counts are
            complete either way.

    Returns:
        The verdict, with each hard and soft term.

    Raises:
        InputError: If the timetable has other events, periods or rooms than the problem.

    Example:
        >>> verdict = etp_exp.check(problem, timetable)
        >>> verdict.feasible, verdict.cost, verdict.soft
    """
    return adapted(problem).check(timetable, listed)


def read_timetable(problem: AnyProblem, path: AnyPath, *, outdated: bool = False) -> Any:
    """Read a solution file.

    Args:
        problem: The problem that it solves.
        path: A file in the solution format of the problem's instance, or a college's workbook.
        outdated: The college has changed since the file was written. Events, periods and rooms
            that are gone, and events that are new, then get a warning instead of an error.

    Returns:
        The timetable, which need not be feasible.

    Raises:
        InputError: If the file cannot be read, or is not a solution of this problem.

    Example:
        >>> timetable = etp_exp.read_timetable(problem, "mine.sln")
    """
    return adapted(problem).read_solution(Path(path), outdated)


def write_timetable(problem: AnyProblem, timetable: Any, path: AnyPath) -> None:
    """Write a solution file, in the official format of the problem's instance.

    Args:
        problem: The problem that it solves.
        timetable: The timetable, which may be partial.
        path: Where to write. A file there is replaced wholly or not at all. For a college, a name
            that ends in .xlsx gives a workbook with week grids.

    Raises:
        InputError: If the file cannot be written.

    Example:
        >>> etp_exp.write_timetable(problem, result.timetable, "mine.sln")
    """
    adapted(problem).write_solution(timetable, Path(path))
