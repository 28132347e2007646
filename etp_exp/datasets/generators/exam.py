"""ITC-2007 exam instances with every constraint and cost, around a planted feasible timetable."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.random import Generator

from etp_exp.datasets.generators.planting import enrol_in_exams, ordered_pairs, require_sizes
from etp_exp.formats import indexed
from etp_exp.formats.output import write_text
from etp_exp.problem import Ints, Timetable

_FIRST_DAY = date(2007, 6, 4)
_TIMES = ("09:00:00", "13:00:00", "16:30:00")
_MINUTES = np.array([90, 120, 180])
_SPARE_SEATS = 1.15


@dataclass
class Sizes:
    events: int = 80
    rooms: int = 4
    students: int = 300
    periods: int = 18

    def __post_init__(self) -> None:
        require_sizes(self, events=1, rooms=1, students=0, periods=1)


def write(path: Path, sizes: Sizes, random: Generator) -> str:
    period = random.permutation(sizes.events) % sizes.periods
    room, alone = _rooms(period, sizes.rooms, random)
    attendees = enrol_in_exams(period, sizes.students, random).tocsc()
    seated = np.zeros((sizes.rooms, sizes.periods), np.int64)
    np.add.at(seated, (room, period), attendees.sum(axis=0))
    capacity = (seated.max(axis=1) * _SPARE_SEATS).astype(np.int64) + 1
    lasts = np.where(np.arange(sizes.periods) % len(_TIMES) == 2, _MINUTES[1], _MINUTES[2])
    minutes = np.minimum(random.choice(_MINUTES, sizes.events), lasts[period])
    rows = [
        f"[Exams:{sizes.events}]",
        *(
            ", ".join(map(str, [duration, *attendees.indices[a:b].tolist()]))
            for duration, (a, b) in zip(minutes, pairwise(attendees.indptr), strict=True)
        ),
        f"[Periods:{sizes.periods}]",
        *_periods(lasts),
        f"[Rooms:{sizes.rooms}]",
        *(f"{seats}, {10 if r % 4 == 0 else 0}" for r, seats in enumerate(capacity)),
        "[PeriodHardConstraints]",
        *_relations(period, random),
        "[RoomHardConstraints]",
        *(f"{exam}, ROOM_EXCLUSIVE" for exam in alone),
        "[InstitutionalWeightings]",
        "TWOINAROW, 7",
        "TWOINADAY, 5",
        "PERIODSPREAD, 3",
        "NONMIXEDDURATIONS, 10",
        f"FRONTLOAD, {1 + sizes.events // 5}, {1 + sizes.periods // 4}, 5",
    ]
    write_text(path, "\n".join(rows) + "\n")
    return indexed.format_timetable(Timetable(period, room), ", ")


def _rooms(period: Ints, rooms: int, random: Generator) -> tuple[Ints, Ints]:
    """Each exam's room, and a few exams that have theirs to themselves."""
    room = random.integers(rooms, size=len(period))
    if rooms > 1:  # at least the first exam is alone
        room[(period == period[0]) & (room == room[0])] = (room[0] + 1) % rooms
        room[0] = (room[0] - 1) % rooms
    slot = period * rooms + room
    return room, np.flatnonzero(np.bincount(slot)[slot] == 1)[: 1 + len(period) // 30]


def _periods(lasts: Ints) -> Iterator[str]:
    for period, minutes in enumerate(lasts):
        day, sitting = divmod(period, len(_TIMES))
        when = _FIRST_DAY + timedelta(day)
        yield f"{when:%d:%m:%Y}, {_TIMES[sitting]}, {minutes}, {15 if sitting == 2 else 0}"


def _relations(period: Ints, random: Generator) -> Iterator[str]:
    count = 1 + len(period) // 25
    yield from (f"{b}, AFTER, {a}" for a, b in ordered_pairs(period, count, random))
    yield from (f"{a}, EXCLUSION, {b}" for a, b in ordered_pairs(period, count, random))
    together = [
        (a, b) for a, b in pairwise(np.argsort(period, kind="stable")) if period[a] == period[b]
    ]
    for i in random.permutation(len(together))[:count]:
        yield f"{together[i][0]}, EXAM_COINCIDENCE, {together[i][1]}"
