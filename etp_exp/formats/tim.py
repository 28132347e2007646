"""Post-enrolment course timetabling: the `.tim` files of ITC-2002 and of ITC-2007's track 2."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats import indexed
from etp_exp.formats.assembly import (
    build_graph,
    numbered,
    single_students,
    suitable_rooms,
    why_no_room,
)
from etp_exp.formats.largest import LARGEST_NUMBER, require_size
from etp_exp.formats.numbers import Numbers
from etp_exp.formats.text import integer, lines, read_text
from etp_exp.problem import Problem
from etp_exp.problem.model import Domains, Events, Periods, Relation, Rooms
from etp_exp.problem.objective import post_enrolment
from etp_exp.problem.stemming import incidence
from etp_exp.problem.timetable import Timetable

DAYS, PERIODS_PER_DAY = 5, 9
PERIODS = DAYS * PERIODS_PER_DAY
SOLUTION_SUFFIX = ".sln"

_HEADER = {"events": 1, "rooms": 1, "features": 0, "students": 0}  # with the least of each


class _Block(NamedTuple):
    """A matrix in the file."""

    name: str
    shape: tuple[int, int]
    low: int = 0
    high: int = 1


def read(path: Path) -> Problem:
    capacity, attends, offers, needs, *extension = _matrices(path)
    students, events = attends.shape
    capacity = capacity.ravel().astype(np.int64)
    size = attends.sum(axis=0, dtype=np.int64)
    domains = Domains(
        periods=extension[0] == 1 if extension else np.ones((events, PERIODS), np.bool_),
        rooms=suitable_rooms(size, needs == 1, capacity, offers == 1),
    )
    for event in np.flatnonzero(~domains.rooms.any(axis=1)):
        raise InputError(f"{path}: event {event} {why_no_room(size[event], capacity)}")
    for event in np.flatnonzero(~domains.periods.any(axis=1)):
        raise InputError(f"{path}: event {event} is available in no period")
    relations = {Relation.BEFORE: _precedences(path, extension[1])} if extension else {}
    enrolments = np.divmod(np.flatnonzero(attends.view(np.bool_)), events)
    participants = single_students(numbered(students), incidence(*enrolments, attends.shape))
    always = np.ones((len(capacity), PERIODS), np.bool_)
    return Problem(
        path.stem,
        "tim",
        Events(numbered(events), size, np.ones(events, np.int64), np.ones(events, np.bool_)),
        Periods(numbered(PERIODS), np.arange(PERIODS) // PERIODS_PER_DAY, numbered(DAYS)),
        Rooms(numbered(len(capacity)), capacity, always, features=offers.shape[1]),
        domains,
        participants,
        *build_graph(path, participants, relations),
        objective=post_enrolment(),
    )


def content(path: Path) -> Iterator[bytes]:
    """The matrices, without the two of ITC-2007 if they forbid nothing."""
    matrices = _matrices(path)
    if matrices[4:] and matrices[4].all() and not matrices[5].any():
        del matrices[4:]
    yield repr([matrix.shape for matrix in matrices]).encode()
    yield matrices[0].astype("<i4").tobytes()
    yield from (matrix.astype(np.int8).tobytes() for matrix in matrices[1:])


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    return indexed.format_timetable(timetable, " ")


parse_timetable = indexed.parse_timetable


def _matrices(path: Path) -> list[np.ndarray]:
    """The file's four matrices, or six if it goes on to availability and precedence."""
    events, rooms, features, students = _header(path)
    blocks = [
        _Block("room capacities", (rooms, 1), high=LARGEST_NUMBER),
        _Block("attendance", (students, events)),
        _Block("room features", (rooms, features)),
        _Block("event features", (events, features)),
        _Block("availability", (events, PERIODS)),
        _Block("precedence", (events, events), low=-1),
    ]
    numbers, start, matrices = Numbers(path), len(_HEADER), []
    for name, shape, low, high in blocks:
        if name == "availability" and start == numbers.count:
            break
        values = numbers.values(start, shape[0] * shape[1])
        if len(values) < shape[0] * shape[1]:
            hint = "; or else the header is wrong" if name == "availability" else ""
            raise InputError(
                f"{numbers.place(numbers.count - 1)}: the file ends early, after "
                f"{len(values):,} of the {shape[0] * shape[1]:,} values of its {name}{hint}"
            )
        if int(values.min(initial=low)) < low or int(values.max(initial=low)) > high:
            i = np.argmax((values < low) | (values > high))
            raise InputError(
                f"{numbers.place(start + int(i))}: the values of {name} must be "
                f"from {low} to {high}, not {values[i]}"
            )
        matrices.append(values.reshape(shape))
        start += len(values)
    if start < numbers.count:
        raise InputError(f"{numbers.place(start)}: more values than the header calls for")
    return matrices


def _header(path: Path) -> list[int]:
    """Read the four sizes alone, so that absurd ones are refused before the rest is touched."""
    for most in (2**16, -1):
        words = (
            (word, line)
            for line in lines(read_text(path, most), path)
            for word in line.text.split()
        )
        first = list(islice(words, len(_HEADER) + 1))
        if len(first) > len(_HEADER):
            break
    sizes = []
    for (kind, least), (word, line) in zip(_HEADER.items(), first, strict=False):
        sizes.append(integer(word, line, f"the number of {kind}", -(10**30), 10**30))
        require_size(line, kind, sizes[-1], least)
    if len(sizes) < len(_HEADER):
        raise InputError(f"{path}: the file ends before its header, `{' '.join(_HEADER)}`, does")
    return sizes


def _precedences(path: Path, matrix: np.ndarray) -> np.ndarray:
    for event in np.flatnonzero(matrix.diagonal()):
        raise InputError(f"{path}: the precedence matrix puts event {event} before itself")
    return np.concatenate([np.argwhere(matrix == 1), np.argwhere(matrix == -1)[:, ::-1]])
