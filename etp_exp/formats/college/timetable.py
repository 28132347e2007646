"""A college's timetable as a list with a row for each meeting, under the college's own names."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.cells import csv_text, key
from etp_exp.formats.college.columns import FOR_READERS, TIMETABLE
from etp_exp.formats.college.names import Names, items
from etp_exp.formats.college.week import CollegeWeek
from etp_exp.formats.table import Row, csv_table
from etp_exp.formats.text import quoted
from etp_exp.log import warn
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.meetings import in_order
from etp_exp.problem.wording import counted, listing

_ONE_PERIOD = "give one day and the one period in which the event starts"
_MOST_WARNINGS = 10


class MisfitError(InputError):
    """A fault in a timetable that a later change of the college's data may have caused."""


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    text = csv_text(timetable_rows(problem, timetable))
    return text if text.isascii() else f"\ufeff{text}"  # without the mark, Excel garbles accents


def parse_timetable(
    problem: Problem, text: str, source: object, outdated: bool = False
) -> Timetable:
    return read_rows(problem, csv_table(text, source, TIMETABLE), source, outdated)


def timetable_rows(problem: Problem, timetable: Timetable) -> list[list[str]]:
    """The header, the meetings in order of time and room, and then the unplaced ones."""
    periods, details, rows = problem.periods, _details(problem), [list(TIMETABLE.names)]
    for event in np.lexsort((timetable.room, timetable.period, ~timetable.placed)):
        period, room = timetable.period[event], timetable.room[event]
        place = ["", "", ""]
        if period != UNPLACED:
            place[:2] = periods.day_names[periods.day[period]], periods.label(period)
            place[2] = "" if room == UNPLACED else problem.rooms.names[room]
        rows.append([problem.events.names[event], *place, *details[event]])
    return rows


def read_rows(problem: Problem, rows: list[Row], source: object, outdated: bool) -> Timetable:
    """The reverse of `timetable_rows`.

    If the rows are `outdated`, what no longer fits the college gets a warning instead of an error.
    """
    reader = _Reader(problem, outdated)
    for row in rows:
        reader.read(row)
    if reader.misfits and not reader.rows:
        raise InputError(f"{reader.misfits[0]}; no row has an event of {problem.name}")
    for message in reader.misfits[:_MOST_WARNINGS]:
        warn(message, once=False)
    more = len(reader.misfits[_MOST_WARNINGS:])
    if more:
        warn(f"{source}: the same goes for {counted(more, 'more row')}", once=False)
    lacking = reader.lacking()
    if lacking:
        fault = f"{source}: has no row for {listing('event', lacking)}"
        if not outdated:
            raise MisfitError(f"{fault}; leave the day and period of an unplaced event empty")
        warn(f"{fault}; finding a place for that", once=False)
    _warn_of_other_details(problem, reader.rows)
    ordered = in_order(problem, reader.timetable)
    return Timetable(ordered.period, ordered.room, _surplus=tuple(reader.surplus))


class _Reader:
    """Gives each row to the next meeting of its event."""

    def __init__(self, problem: Problem, outdated: bool) -> None:
        self._problem, self._outdated, self._week = problem, outdated, CollegeWeek(problem.periods)
        self._events, self._rooms = Names("event"), Names("room", problem.rooms.names)
        self._meetings: dict[int, list[int]] = defaultdict(list)
        for event, name in enumerate(problem.events.names):
            self._meetings[self._events.add(name)].append(event)
        self._periods: dict[tuple[str, str], int] = {}  # those found so far
        self.timetable = Timetable.empty(len(problem.events))
        self.rows: dict[int, Row] = {}  # by event
        self.surplus: list[tuple[int, int, int]] = []
        self.misfits: list[str] = []

    def read(self, row: Row) -> None:
        if bool(row["day"]) != bool(row["period"]):
            raise InputError(f"{row}: {_ONE_PERIOD}")
        with self._if_outdated("skipping the row"):
            meetings = self._meetings[self._events.one(row, "event")]
            event = next((event for event in meetings if event not in self.rows), None)
            place = self._place(row, meetings[0])
            if event is not None:
                self.rows[event] = row
                self.timetable.period[event], self.timetable.room[event] = place
                return
            with self._if_outdated("one row is dropped"):
                earlier = listing("row", [str(self.rows[each].number) for each in meetings])
                has = "has it" if len(meetings) == 1 else f"have its {len(meetings)} meetings"
                raise InputError(f"{row}: duplicate event {row['event']!r}; {earlier} {has}")
            self.surplus.append((meetings[0], *place))

    def lacking(self) -> list[str]:
        """The names of the events that have too few rows."""
        found = []
        for name, meetings in zip(self._events.names, self._meetings.values(), strict=True):
            count = sum(event not in self.rows for event in meetings)
            if count:
                share = f" ({count} of its {len(meetings)} meetings)"
                found.append(name + share if len(meetings) > 1 else name)
        return found

    def _place(self, row: Row, event: int) -> tuple[int, int]:
        period = room = UNPLACED
        with self._if_outdated("finding another period"):
            period = self._period(row) if row["day"] else UNPLACED
        none = key(row["room"]) == "none" and row["room"] not in self._rooms
        with self._if_outdated("ignoring that room"):
            if row["room"] and not none:
                room = self._rooms.one(row, "room")
        return period, UNPLACED if period == UNPLACED else room

    def _period(self, row: Row) -> int:
        cells = row["day"], row["period"]
        if cells not in self._periods:
            first, *more = np.flatnonzero(self._week.select(row, "day", "period")).tolist()
            if more:
                raise InputError(f"{row}: {_ONE_PERIOD}")
            self._periods[cells] = first
        return self._periods[cells]

    @contextmanager
    def _if_outdated(self, consequence: str) -> Iterator[None]:
        """Go on after an error that a change of the college's data may have caused."""
        try:
            yield
        except InputError as error:
            if not self._outdated:
                raise MisfitError(error) from None
            self.misfits.append(f"{error} ({consequence})")


def _details(problem: Problem) -> list[tuple[str, str, str]]:
    """[event]: its cells in the columns for readers."""
    lecturers, classes = map(problem.participants.by_event, ("lecturer", "class"))
    cells = zip(problem.events.length, lecturers, classes, strict=True)
    return [(str(length), "; ".join(who), "; ".join(whose)) for length, who, whose in cells]


def _warn_of_other_details(problem: Problem, rows: dict[int, Row]) -> None:
    """Someone who changes a lecturer here may think that it counts."""
    details = _details(problem)
    for at, column in enumerate(FOR_READERS):
        edited = [
            (row, details[event][at])
            for event, row in rows.items()
            if row[column] not in ("", details[event][at])
            and set(map(key, items(row[column]))) != set(map(key, items(details[event][at])))
        ]
        for row, ours in edited[:1]:
            more = f"; so too in {counted(len(edited) - 1, 'more row')}" if edited[1:] else ""
            warn(
                f"{row}: ignoring {quoted(row[column])} under {column}, since the sheet events "
                f"decides that, and has {quoted(ours)}{more}",
                once=False,
            )
