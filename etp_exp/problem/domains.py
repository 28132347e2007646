"""Domains that are any set of (room, period) pairs, and not every room at every period."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Integral

import numpy as np

from etp_exp.errors import InputError, located, unknown
from etp_exp.problem.model import Bools, Domains, ProblemData


def narrowed(problem: ProblemData, places: Iterable[Sequence[int | str]]) -> Domains:
    """The domains in which each listed event keeps only its listed (event, room, period)."""
    with located(f"the domains of {problem.name}"):
        listed = _by_event(problem, places)
        old = problem.domains
        periods, rooms, pairs = old.periods.copy(), old.rooms.copy(), dict(old.pairs or {})
        for event, chosen in listed.items():
            allowed = chosen & pairs.pop(event, np.outer(periods[event], rooms[event]))
            if not allowed.any():
                raise InputError(f"{problem.label(event)} can take none of its listed places")
            periods[event], rooms[event] = allowed.any(axis=1), allowed.any(axis=0)
            if allowed.sum() < periods[event].sum() * rooms[event].sum():
                pairs[event] = allowed
    return replace(old, periods=periods, rooms=rooms, pairs=pairs) if listed else old


def _by_event(problem: ProblemData, places: Iterable[Sequence[int | str]]) -> dict[int, Bools]:
    """For each event that is listed, and its other meetings: [period, room], whether that is."""
    if isinstance(places, str) or not isinstance(places, Iterable):
        raise InputError(f"expected a list of (event, room, period), not {places!r}")
    kinds = {
        "event": problem.events.names,
        "room": problem.rooms.names,
        "period": problem.periods.names,
    }
    first, shape = problem.events.first_meeting, (len(problem.periods), len(problem.rooms))
    listed: dict[int, Bools] = {}
    for place in places:
        if problem.courses or not len(problem.rooms):
            raise InputError("only a problem with rooms and without curricula can have pairs")
        if not isinstance(place, tuple | list | np.ndarray) or len(place) != len(kinds):
            raise InputError(f"expected (event, room, period), not {place!r}")
        event, room, period = (
            _number(noun, given, names)
            for (noun, names), given in zip(kinds.items(), place, strict=True)
        )
        listed.setdefault(int(first[event]), np.zeros(shape, np.bool_))[period, room] = True
    return {event: listed[one] for event, one in enumerate(first.tolist()) if one in listed}


def _number(noun: str, given: object, names: Sequence[str]) -> int:
    if isinstance(given, str):
        if given not in names:
            raise InputError(unknown(noun, given, names))
        return names.index(given)
    if (
        isinstance(given, bool)
        or not isinstance(given, Integral)
        or int(given) not in range(len(names))
    ):
        raise InputError(f"{noun} {given!r} is no name, and no number from 0 to {len(names) - 1}")
    return int(given)
