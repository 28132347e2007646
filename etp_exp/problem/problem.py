"""The problem that every reader returns: its data, its objective, and a user's changes to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from etp_exp.errors import InputError, unknown
from etp_exp.problem.domains import narrowed
from etp_exp.problem.model import ProblemData
from etp_exp.problem.shapes import Term
from etp_exp.problem.terms import built_in, needs_data


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem(ProblemData):
    """A timetabling problem in the stemmed form, as `etp_exp.read` returns it.

    Events, periods and rooms are numbered from 0. With the goal "periods", the cost is the number
    of periods used.

    Attributes:
        name: The instance's name.
        family: "course" or "exam".
        goal: "cost", "feasibility" or "periods".
        events: Has a `len`, and each event's students in `size` and its periods in `length`.
        periods: Has a `len`, and each period's `day`.
        rooms: Has a `len`, which may be 0, and each room's `capacity`.
        domains: `periods[event, period]` says whether the event may start there, and
            `rooms[event, room]` whether the room suits it.
        graph: Sparse arrays [event, event]: `conflicts`, for those that may not overlap, and
            `shared`, their students in common. `check` and `Search` honour any other constraints.

    Example:
        >>> problem = etp_exp.read("mine.tim")
        >>> len(problem.events), [term.name for term in problem.objective]
    """

    objective: tuple[Term, ...]  # f
    unused_terms: tuple[Term, ...] = ()  # the file has their data; its formulation omits them
    edited: tuple[str, ...] = ()  # the terms that were added or given another weight

    def with_terms(self, *terms: Term | str) -> "Problem":
        """The same problem with more cost terms.

        Args:
            *terms: Terms from `etp_exp.terms`, or names of built-in ones, which get the weight 1.

        Returns:
            A new problem. This one stays as it is.

        Raises:
            InputError: If a name is taken or unknown, a term does not apply to this problem, or
                one of its costs is not a whole number from 0 up.

        Example:
            >>> late = DayCost("late", lambda busy: sum(busy[-2:]), weight=3)
            >>> problem = problem.with_terms(late, "windows")
        """
        return _with_terms(self, terms)

    def with_weights(self, **weights: int) -> "Problem":
        """The same problem with other weights for some of its terms.

        Args:
            **weights: A whole number for each term to change, by its name. 0 turns it off.

        Returns:
            A new problem. This one stays as it is.

        Raises:
            InputError: If the problem has no such term, or a weight is not a whole number.

        Example:
            >>> problem = problem.with_weights(single=0, end_of_day=2)
        """
        return with_weights(self, weights)

    def with_domains(self, places: Iterable[Sequence[int | str]]) -> "Problem":
        """The same problem, in which some events may take only the listed rooms at listed periods.

        Args:
            places: Triples (event, room, first period), each by its name or its number from 0.
                An event that is in none keeps its domain. No event gains a place that it lacked.

        Returns:
            A new problem. This one stays as it is.

        Raises:
            InputError: If a name or number is unknown, an event is left without a place, or the
                problem has no rooms or is curriculum-based.

        Example:
            >>> problem = problem.with_domains([("Art", "Lab", "Mon 9:00"), ("Art", "Hall", 7)])
        """
        return replace(self, domains=narrowed(self, places))

    def __repr__(self) -> str:
        sizes = f"{len(self.events)} events, {len(self.periods)} periods, {len(self.rooms)} rooms"
        return f"<Problem {self.name}: {sizes}>"

    def __str__(self) -> str:
        days, students = len(self.periods.day_names), self.participants.students.sum()
        terms = (
            ", ".join(dict.fromkeys(term.name for term in self.objective if not term.hard))
            or "none"
        )
        origin = " (synthetic)" if self.synthetic else ""
        return (
            f"{self.name}: {self.family} timetabling{origin}\n"
            f"  {len(self.events)} events, {len(self.periods)} periods on {days} days, "
            f"{len(self.rooms)} rooms, {students} students\n"
            f"  goal: {self.goal}; cost terms: {terms}"
        )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What a notebook shows."""
        printer.text(str(self))


def _with_terms(problem: Problem, terms: Iterable[Term | str]) -> Problem:
    for given in terms:
        if problem.goal == "periods":
            raise InputError(f"{problem.name}: the goal is the fewest periods, which has no terms")
        term = _built_in_term(problem, given) if isinstance(given, str) else given
        if not isinstance(term, Term):
            raise InputError(f"expected a term, such as a DayCost, or a name, not {term!r}")
        _require_new(problem, term.name)
        objective = (*problem.objective, term.fitted_to(problem))
        problem = replace(problem, objective=objective, edited=(*problem.edited, term.name))
    return problem


def _built_in_term(problem: Problem, name: str) -> Term:
    _require_new(problem, name)
    for term in problem.unused_terms:
        if term.name == name:
            return term
    if name not in built_in():
        raise InputError(unknown("term", name, built_in()))
    kind = built_in()[name]
    if needs_data(kind):
        file = problem.source.name if problem.source else problem.name
        raise InputError(f"term {name}: needs figures that {file} does not have")
    return kind(name=name)


def _require_new(problem: Problem, name: str) -> None:
    if any(term.name == name for term in problem.objective):
        raise InputError(f"{problem.name} has a term {name} already; change its weight instead")


def with_weights(problem: Problem, weights: Mapping[str, int]) -> Problem:
    """`Problem.with_weights`, for a mapping from a config, whose keys may be anything."""
    names = [term.name for term in problem.objective if not term.hard]
    for name in weights:
        if name not in names and any(term.name == name for term in problem.objective):
            raise InputError(f"the weights of {problem.name}: {name} is hard, and has no weight")
        if name not in names:
            hint = "; add it to the terms first" if name in built_in() else ""
            cause = f"it has no term {name}{hint}" if hint else unknown("term", name, names)
            raise InputError(f"the weights of {problem.name}: {cause}")
    objective = tuple(
        replace(term, weight=weights[term.name]) if term.name in weights and not term.hard else term
        for term in problem.objective
    )
    edited = tuple(dict.fromkeys([*problem.edited, *weights]))
    return replace(problem, objective=objective, edited=edited)
