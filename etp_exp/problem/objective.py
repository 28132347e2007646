"""What a search asks of an objective: which terms it has, and their tables."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from etp_exp.problem.model import Ints, Relation
from etp_exp.problem.problem import Problem
from etp_exp.problem.shapes import PeriodPairTerm, RoomTerm, Term
from etp_exp.problem.terms.post_enrolment.end_of_day import EndOfDay
from etp_exp.problem.terms.post_enrolment.single import Single
from etp_exp.problem.terms.post_enrolment.three_in_row import ThreeInRow
from etp_exp.problem.wording import listing

T = TypeVar("T", bound=Term)


def terms_of(problem: Problem, *shapes: Callable[..., T]) -> list[T]:
    """The terms of these classes, but for those of weight 0."""
    classes: Any = shapes  # callables above, since mypy allows no abstract class as a type[T]
    return [cast(T, t) for t in problem.objective if t.weight and isinstance(t, classes)]


def unpriced(problem: Problem, *shapes: type, hard: tuple[type, ...] = ()) -> str | None:
    """A refusal that names the soft terms of other `shapes`, and the hard ones outside `hard`."""
    names = {
        term.name: None
        for term in problem.objective
        if term.weight and not isinstance(term, hard if term.hard else shapes)
    }
    return f"it cannot price the {listing('term', list(names), len(names))}" if names else None


def unhonoured(problem: Problem, *relations: Relation, roomless: bool = False) -> str | None:
    """A refusal that names the other relations, or the events that take no room among rooms."""
    used = [kind for kind, pairs in problem.graph.relations.items() if len(pairs)]
    names = [kind.replace("_", " ") for kind in used if kind not in relations]
    if names:
        return f"it cannot honour the {listing('relation', names)}"
    if not roomless and len(problem.rooms) and not problem.needs_room.all():
        events = problem.label(*np.flatnonzero(~problem.needs_room))
        return f"it gives every event a room, and the rooms are none for {events}"
    return None


def summed(problem: Problem, shape: type) -> Ints:
    """The sum of the soft tables of `PeriodTerm`, `RoomTerm` or `PeriodPairTerm`."""
    rows = problem.periods if issubclass(shape, PeriodPairTerm) else problem.events
    columns = problem.rooms if issubclass(shape, RoomTerm) else problem.periods
    total = np.zeros((len(rows), len(columns)), np.int64)
    for term in terms_of(problem, shape):
        if not term.hard:
            total += term.table(problem)
    return total


def post_enrolment(end_of_day: int = 1, three_in_row: int = 1, single: int = 1) -> tuple[Term, ...]:
    """The objective of `.tim` files and colleges, with these weights."""
    return EndOfDay(weight=end_of_day), ThreeInRow(weight=three_in_row), Single(weight=single)


def post_enrolment_weights(problem: Problem) -> tuple[int, int, int] | None:
    """The weights of `post_enrolment`, if that is all of the objective that costs anything."""
    kinds = EndOfDay, ThreeInRow, Single
    own = [term for term in problem.objective if isinstance(term, kinds)]
    if not own or unpriced(problem, *kinds) or any(term.who != "students" for term in own):
        return None
    a, b, c = (sum(term.weight for term in own if isinstance(term, kind)) for kind in kinds)
    return a, b, c
