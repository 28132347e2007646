"""Course instances around a planted timetable of cost 0."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array

from etp_exp.datasets.generators.planting import enrol, ordered_pairs, require_sizes
from etp_exp.errors import InputError
from etp_exp.formats import indexed
from etp_exp.formats.largest import require_size
from etp_exp.formats.output import writing
from etp_exp.formats.tim import DAYS, PERIODS, PERIODS_PER_DAY
from etp_exp.problem import Bools, Ints, Timetable

_FREE_OF_COST = np.flatnonzero(np.arange(PERIODS) % PERIODS_PER_DAY < PERIODS_PER_DAY - 1)
_DAILY_LOAD = 3.5  # events per student, as in the ITC instances
_AVAILABLE = 0.57  # the share of periods, as in most ITC-2007 instances


@dataclass
class Sizes:
    events: int = 100
    rooms: int | None = None  # enough to leave a fifth of the usable places empty
    features: int = 5
    students: int = 80
    availability: bool = False
    precedence: bool = False

    def __post_init__(self) -> None:
        if self.rooms is None:
            self.rooms = -(-self.events * 5 // (4 * len(_FREE_OF_COST)))
        require_sizes(self, events=1, rooms=1, features=0, students=0)
        if self.events > self.rooms * len(_FREE_OF_COST):
            raise InputError(
                f"{self.events} events need {-(-self.events // len(_FREE_OF_COST))} rooms or more: "
                f"at cost 0, a room takes {len(_FREE_OF_COST)} events"
            )
        extended = self.availability or self.precedence
        columns = self.students + self.features + extended * (PERIODS + self.events)
        require_size("generate", "bytes", 2 * (self.events + self.rooms) * (columns + 10))


def write(path: Path, sizes: Sizes, random: Generator) -> str:
    events, rooms = sizes.events, sizes.rooms or 1
    place = random.permutation(events)
    period = _FREE_OF_COST[place % len(_FREE_OF_COST)]
    room_orders = random.random((len(_FREE_OF_COST), rooms)).argsort(axis=1)
    room = room_orders[place % len(_FREE_OF_COST), place // len(_FREE_OF_COST)]
    who, when = np.nonzero(_weeks(period, sizes.students, random))
    attendance = enrol(period, who, when, sizes.students, random)
    capacity = np.ones(rooms, np.int64)
    np.maximum.at(capacity, room, attendance.sum(axis=0))
    offers = random.random((rooms, sizes.features)) < 0.6
    needs = offers[room] & (random.random((events, sizes.features)) < 2 / max(5, sizes.features))
    matrices = [attendance, csr_array(offers), csr_array(needs)]
    if sizes.availability or sizes.precedence:
        matrices += _extension(period, sizes, random)
    with writing(path) as draft, draft.open("wb") as file:
        file.write(f"{events} {rooms} {sizes.features} {sizes.students}\n".encode())
        file.write("".join(f"{seats}\n" for seats in capacity).encode())
        for matrix in matrices:
            _write_matrix(file, matrix)
    return indexed.format_timetable(Timetable(period, room), " ")


def _weeks(period: Ints, students: int, random: Generator) -> Bools:
    """[student, period]: when each is busy. No day has a single event or three in a row."""
    days = np.array(list(product((False, True), repeat=PERIODS_PER_DAY)))
    days = days[(days.sum(axis=1) != 1) & ~(days[:, :-2] & days[:, 1:-1] & days[:, 2:]).any(axis=1)]
    chosen = []
    for used in np.isin(np.arange(PERIODS), period).reshape(DAYS, -1):
        possible = days[~(days & ~used).any(axis=1)]
        load = possible.sum(axis=1)
        chances = np.exp(-((load - _DAILY_LOAD) ** 2) / 2) / np.bincount(load)[load]
        chosen.append(random.choice(possible, students, p=chances / chances.sum()))
    return np.hstack(chosen)


def _extension(period: Ints, sizes: Sizes, random: Generator) -> list[csr_array]:
    """The availability and precedence matrices of ITC-2007."""
    available = random.random((sizes.events, PERIODS)) < (_AVAILABLE if sizes.availability else 1)
    available[np.arange(sizes.events), period] = True
    a, b = ordered_pairs(period, sizes.precedence * (1 + sizes.events // 10), random).T
    before = csr_array((np.ones(len(a), np.int8), (a, b)), shape=(sizes.events,) * 2)
    return [csr_array(available), csr_array(before - before.T)]


def _write_matrix(file: BinaryIO, matrix: csr_array) -> None:
    """Write values of -1, 0 and 1, one to a line."""
    step = 1 + 2**20 // max(1, matrix.shape[1])
    for first in range(0, matrix.shape[0], step):
        values = matrix[first : first + step].astype(np.int8).toarray().ravel()
        text = np.full(2 * len(values), ord("\n"), np.int8)
        text[::2] = values + ord("0")
        file.write(text.tobytes().replace(b"/", b"-1"))  # "/" comes just before "0"
