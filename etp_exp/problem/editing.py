"""Problems derived from other problems."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.problem.model import Domains, Events, Ints, Problem, Rooms
from etp_exp.problem.shapes import Term
from etp_exp.problem.stemming import connect
from etp_exp.problem.terms import built_in, needs_data
from etp_exp.problem.timetable import UNPLACED, Timetable


def with_terms(problem: Problem, terms: Iterable[Term | str]) -> Problem:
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
    if needs_data(kind := built_in()[name]):
        file = problem.source.name if problem.source else problem.name
        raise InputError(f"term {name}: needs figures that {file} does not have")
    return kind(name=name)


def _require_new(problem: Problem, name: str) -> None:
    if any(term.name == name for term in problem.objective):
        raise InputError(f"{problem.name} has a term {name} already; change its weight instead")


def with_weights(problem: Problem, weights: Mapping[str, int]) -> Problem:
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


def with_surplus(problem: Problem, timetable: Timetable) -> tuple[Problem, Timetable, Ints]:
    """Append an event for each surplus lecture of a timetable, so that the checker scores it.

    The third result has, for each event, the original that it is or copies.
    """
    original, events, courses = np.arange(len(problem.events)), problem.events, problem.courses
    if not (timetable._surplus and courses):
        return problem, timetable, original
    copied, period, room = np.array(timetable._surplus).T
    kept, people = np.append(original, copied), problem.participants
    groups = replace(problem.groups, attendance=problem.groups.attendance[:, kept])
    names = (*events.names, *(f"{courses.names[c]}#extra" for c in courses.of_event[copied]))
    larger = replace(
        problem,
        events=Events(names, events.size[kept], events.length[kept], events.exclusive[kept]),
        domains=Domains(problem.domains.periods[kept], problem.domains.rooms[kept]),
        participants=replace(people, attendance=people.attendance[:, kept]),
        groups=groups,
        graph=connect(groups, problem.graph.relations),
        objective=tuple(term.for_events(kept) for term in problem.objective),
        courses=replace(courses, of_event=courses.of_event[kept]),
    )
    longer = Timetable(np.append(timetable.period, period), np.append(timetable.room, room))
    return larger, longer, kept


def with_rooms(problem: Problem, room_indices: Sequence[int] | Ints) -> Problem:
    """The problem with only these rooms: its room i is `room_indices[i]` of the original.

    An event may be left without a suitable room.
    """
    kept, rooms = np.asarray(room_indices, np.int64), problem.rooms
    if len(rooms) and not len(kept):
        raise ValueError("keep at least one room: a problem without rooms needs none")
    named, pairs = problem.domains.named_rooms, problem.domains.pairs
    names = tuple(rooms.names[r] for r in kept)
    return replace(
        problem,
        rooms=Rooms(names, rooms.capacity[kept], rooms.open[kept], rooms.features),
        domains=replace(
            problem.domains,
            rooms=problem.domains.rooms.take(kept, axis=1),
            named_rooms=None if named is None else named[:, kept],
            pairs=pairs and {event: allowed[:, kept] for event, allowed in pairs.items()},
        ),
        objective=tuple(term.for_rooms(kept) for term in problem.objective),
        unused_terms=tuple(term.for_rooms(kept) for term in problem.unused_terms),
    )


def into_rooms(timetable: Timetable, kept: Ints) -> Timetable:
    """The timetable for `with_rooms(problem, kept)`. Events in other rooms become unplaced."""
    inside = np.isin(timetable.room, kept)
    period = np.where(inside | (timetable.room == UNPLACED), timetable.period, UNPLACED)
    return Timetable(period, np.where(inside, np.searchsorted(kept, timetable.room), UNPLACED))


def out_of_rooms(timetable: Timetable, kept: Ints) -> Timetable:
    """The inverse of `into_rooms`."""
    inside = timetable.placed & (timetable.room != UNPLACED)
    return Timetable(timetable.period, np.where(inside, kept[timetable.room], UNPLACED))
