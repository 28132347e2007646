"""The harness's view of a `BaseProblem`. It calls the user's methods, and checks their answers."""

import copy
import shutil
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

from etp_exp.adapters.adapter import LISTED_VIOLATIONS, Adapter
from etp_exp.base import BaseProblem, Verdict
from etp_exp.errors import InputError, located
from etp_exp.formats.output import write_text
from etp_exp.formats.text import normalised
from etp_exp.problem import Goal

_ORIGIN = "_etp_exp_origin"  # the attribute of a problem that holds its `ReadFrom`


class ReadFrom(NamedTuple):
    """What the harness knows of an instance, so that the user's class needs no field for it."""

    name: str
    source: Path | None = None
    goal: Goal = "cost"

    def attach_to(self, problem: BaseProblem) -> None:
        object.__setattr__(problem, _ORIGIN, self)  # the class may be frozen


class BrokenTypeError(InputError):
    """A method of a problem type raised an exception, or gave an answer that it must not."""


@contextmanager
def calling(kind: type, method: str) -> Iterator[None]:
    """Name the type and the method in any exception. An `InputError` is meant for the user."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raise BrokenTypeError(
            f"{kind.__name__}.{method} raised {type(error).__name__}: {error} "
            f"({Path(frame.filename).name}, line {frame.lineno})"
        ) from error


class OwnTypeAdapter(Adapter):
    problem: BaseProblem
    synthetic = False

    def __init__(self, problem: BaseProblem) -> None:
        self.problem, self._kind = problem, type(problem)
        origin = getattr(problem, _ORIGIN, None) or ReadFrom(self._kind.__name__)
        self.name, self.source, self.goal = origin
        self.two_level = bool(problem.two_level)
        self.solution_suffix = problem.solution_suffix

    def empty(self) -> Any:
        return self._call("empty")

    def copy(self, solution: Any) -> Any:
        return copy.deepcopy(solution)

    def is_same(self, solution: Any, other: Any) -> bool:
        return False

    def check(self, solution: Any, listed: int | None = LISTED_VIOLATIONS) -> Verdict:
        verdict = self._call("check", solution, returns=Verdict)
        verdict = replace(
            verdict,
            hard=self._terms("hard", verdict.hard),
            soft=self._terms("soft", verdict.soft),
            unplaced=self._count("unplaced", verdict.unplaced),
        )
        return verdict if listed is None else _abridged(verdict, listed)

    def format_solution(self, solution: Any) -> str:
        """The text is read back and checked, since a record's cost must be that of its file."""
        text = self._call("format_solution", solution, returns=str)
        lost = (
            f"a solution does not survive {self._kind.__name__}.format_solution and "
            f"{self._kind.__name__}.parse_solution"
        )
        before = self.check(solution, listed=0)
        try:
            after = self.check(self.parse_solution(text, "its text"), listed=0)
        except InputError as error:
            raise BrokenTypeError(f"{lost}: {error}") from error
        if _terms_of(before) != _terms_of(after):
            raise BrokenTypeError(f"{lost}: {_terms_of(before)} became {_terms_of(after)}")
        return text

    def parse_solution(self, text: str, source: object = "the timetable") -> Any:
        with located(source):
            return self._call("parse_solution", normalised(text))

    def describe(self) -> dict[str, Any]:
        own = self._call("describe", returns=Mapping)
        sizes = {str(key): _plain(value) for key, value in own.items()}
        return {"name": self.name, "format": self._kind.__name__, "synthetic": False} | sizes

    def files(self) -> list[Path]:
        return [self.source] if self.source else []

    def copy_instance(self, folder: Path) -> Path:
        assert self.source
        file = folder / self.source.name
        text = self._call("format_instance")
        if text is None:
            shutil.copyfile(self.source, file)
        else:
            write_text(file, text)
        return file

    def write_view(self, solution: Any, page: Path) -> bool:
        text = self._call("format_view", solution)
        if text is None:
            return False
        from etp_exp.formats.week_view import PAGE_MARKER

        write_text(page, text if PAGE_MARKER in text else f"{text}\n<!-- {PAGE_MARKER} -->\n")
        return True

    def _call(self, method: str, *arguments: Any, returns: type = object) -> Any:
        with calling(self._kind, method):
            answer = getattr(self.problem, method)(*arguments)
        if not isinstance(answer, returns):
            raise BrokenTypeError(
                f"{self._kind.__name__}.{method} must return a {returns.__name__}, "
                f"not a {type(answer).__name__}"
            )
        return answer

    def _terms(self, side: str, terms: object) -> dict[str, int]:
        if not isinstance(terms, Mapping):
            raise BrokenTypeError(
                f"{self._kind.__name__}.check must give `{side}` as a dict of terms by name, "
                f"not as a {type(terms).__name__}"
            )
        return {str(name): self._count(f"{side} term {name!r}", n) for name, n in terms.items()}

    def _count(self, what: str, value: object) -> int:
        """The value as a plain integer. NumPy's numbers, and 3.0, are as good as 3."""
        number = _plain(value)
        is_whole = isinstance(number, Integral) or (isinstance(number, Real) and number % 1 == 0)
        if not is_whole or number < 0:
            fault = "negative" if is_whole else "not a whole number"
            raise BrokenTypeError(
                f"{self._kind.__name__}.check gave {number!r} for the {what}, which is {fault}; "
                "costs are whole numbers from 0 up, and less is better"
            )
        return int(number)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value


def _terms_of(verdict: Verdict) -> dict[str, dict[str, int]]:
    hard = {"unplaced": verdict.unplaced, **verdict.hard}
    sides = {"hard": hard, "soft": verdict.soft}
    return {side: {name: n for name, n in terms.items() if n} for side, terms in sides.items()}


def _abridged(verdict: Verdict, listed: int) -> Verdict:
    seen: Counter[str] = Counter()
    kept = []
    for violation in verdict.violations:
        seen[violation.constraint] += 1
        if seen[violation.constraint] <= listed:
            kept.append(violation)
    longer = [name for name, count in seen.items() if count > listed]
    return replace(verdict, violations=tuple(kept), abridged=(*verdict.abridged, *longer))
