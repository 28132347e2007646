"""Curriculum-based instances, around a planted timetable that is feasible under UD1 to UD5."""

from dataclasses import dataclass
from math import ceil
from pathlib import Path

import numpy as np
from numpy.random import Generator

from etp_exp.config.validation import Natural
from etp_exp.datasets.generators.planting import require_sizes
from etp_exp.errors import InputError
from etp_exp.formats.ctt.sections import SYNTHETIC_NAME
from etp_exp.formats.largest import require_size
from etp_exp.formats.output import write_text
from etp_exp.problem import Bools, Ints

_OCCUPANCY = 0.7  # of the rooms, unless their number is given
_UNAVAILABLE = 0.15  # the share of its unused periods that a course may not have
_UNSUITABLE = 0.15  # the same for rooms


@dataclass
class Sizes:
    events: int = 120  # lectures
    rooms: int | None = None
    periods: int = 25
    days: int = 5
    curricula: Natural | None = None  # one for every six lectures

    def __post_init__(self) -> None:
        require_sizes(self, events=1, periods=1)
        if self.rooms is None:
            self.rooms = ceil(self.events / _OCCUPANCY / self.periods)
        if self.curricula is None:
            self.curricula = ceil(self.events / 6)
        require_sizes(self, rooms=1)
        require_size("generate", "students", self.curricula)
        if self.days < 1 or self.periods % self.days:
            raise InputError(f"{self.periods} periods cannot fill {self.days} days of one length")
        if self.events > self.rooms * self.periods:
            raise InputError(f"{self.events} lectures need more rooms or more periods")


def write(path: Path, sizes: Sizes, random: Generator) -> str:
    rooms, daily, extended = (
        sizes.rooms or 1,
        sizes.periods // sizes.days,
        path.suffix.lower() != ".ctt",
    )
    room, busy = _plant(sizes, rooms, random)
    count, capacity = len(room), np.sort(random.integers(3, 21, rooms)) * 10
    students = (capacity[room] * random.uniform(0.5, 1, count)).astype(np.int64)
    days = busy.reshape(count, sizes.days, daily).any(axis=2).sum(axis=1)
    teacher, double = _teachers(busy, random), random.integers(2, size=count)
    curricula = [_curriculum(busy, random) for _ in range(sizes.curricula or 0)]
    unavailable = np.argwhere(~busy & (random.random(busy.shape) < _UNAVAILABLE))
    elsewhere = np.arange(rooms) != room[:, None]
    unsuitable = np.argwhere(elsewhere & (random.random(elsewhere.shape) < _UNSUITABLE))
    courses = [
        (f"c{c}", f"t{teacher[c]}", busy[c].sum(), days[c], students[c], double[c])
        for c in range(count)
    ]
    sections: dict[str, list[tuple]] = {
        "COURSES": [course[: 5 + extended] for course in courses],
        "ROOMS": [(f"r{r}", capacity[r], r % 2)[: 2 + extended] for r in range(rooms)],
        "CURRICULA": [(f"q{i}", len(q), *(f"c{c}" for c in q)) for i, q in enumerate(curricula)],
        "UNAVAILABILITY_CONSTRAINTS": [(f"c{c}", *divmod(p, daily)) for c, p in unavailable],
    }
    header = [f"Name: {SYNTHETIC_NAME}", f"Courses: {count}", f"Rooms: {rooms}"]
    header += [f"Days: {sizes.days}", f"Periods_per_day: {daily}", f"Curricula: {len(curricula)}"]
    if extended:
        sections["ROOM_CONSTRAINTS"] = [(f"c{c}", f"r{r}") for c, r in unsuitable]
        header.append(f"Min_Max_Daily_Lectures: {min(2, daily)} {max(min(2, daily), daily - 1)}")
        header.append(f"UnavailabilityConstraints: {len(unavailable)}")
        header.append(f"RoomConstraints: {len(unsuitable)}")
    else:
        header.append(f"Constraints: {len(unavailable)}")
    body = "".join(f"\n{name}:\n{_lines(rows)}" for name, rows in sections.items())
    write_text(path, "\n".join([*header, body, "END.\n"]))
    return _lines([(f"c{c}", f"r{room[c]}", *divmod(p, daily)) for c, p in np.argwhere(busy)])


def _plant(sizes: Sizes, rooms: int, random: Generator) -> tuple[Ints, Bools]:
    """Each course's one room, and [course, period]: whether it has a lecture then."""
    room, busy = [], []
    for r in range(rooms):
        periods = random.permutation(sizes.periods)[: len(range(r, sizes.events, rooms))]
        while len(periods):
            own, periods = np.split(periods, [random.integers(2, 6)])
            room.append(r)
            busy.append(np.isin(np.arange(sizes.periods), own))
    return np.array(room), np.array(busy)


def _teachers(busy: Bools, random: Generator) -> list[int]:
    """Each course's teacher. Some have two courses."""
    teacher = list(range(len(busy)))
    order = random.permutation(len(busy)).tolist()
    for a, b in zip(order[::3], order[1::3], strict=False):
        if not (busy[a] & busy[b]).any():
            teacher[b] = a
    return teacher


def _curriculum(busy: Bools, random: Generator) -> list[int]:
    """Up to five courses that never meet together."""
    chosen, taken = list[int](), np.zeros(busy.shape[1], np.bool_)
    for course in random.integers(len(busy), size=30).tolist():
        if len(chosen) < 5 and not (taken & busy[course]).any():
            chosen.append(course)
            taken |= busy[course]
    return sorted(chosen)


def _lines(rows: list[tuple]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
