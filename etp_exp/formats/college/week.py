"""Find the periods that a row names: by day and label, in lists and in ranges."""

from statistics import median_low

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.college import clock
from etp_exp.formats.college.names import Names, items, means_all
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Bools, Ints, Periods


class CollegeWeek:
    """Finds periods by their day and their label, such as Mon and 09:00."""

    def __init__(self, periods: Periods) -> None:
        self.periods = periods
        self._days = Names("day", periods.day_names)
        self._labels = Names("period")
        labels = [periods.label(period) for period in range(len(periods))]
        self._label = np.array([self._labels.add(label) for label in labels])
        self._start, self._end = _times(periods, labels)

    def select(self, row: Row, days: str, periods: str, wholly: bool = False) -> Bools:
        """The periods that a row's two lists name. An empty list means all.

        A range of times takes the periods that it touches, or those that are `wholly` within it.
        """
        chosen = np.ones(len(self.periods), np.bool_)
        parts = _parts(self._days, row[days])
        if parts:
            chosen &= np.any([self._on_days(part, row) for part in parts], axis=0)
        parts = _parts(self._labels, row[periods])
        if parts:
            chosen &= np.any([self._at_times(part, row, wholly) for part in parts], axis=0)
        if not chosen.any():
            raise InputError(f"{row}: {row[days] or 'the week'} has no period {row[periods]}")
        return chosen

    def _on_days(self, part: str, row: Row) -> Bools:
        first, last = _ends(self._days, part, row)
        if last < first:
            raise InputError(f"{row}: the range {part} runs backwards through the week")
        return (first <= self.periods.day) & (self.periods.day <= last)

    def _at_times(self, part: str, row: Row, wholly: bool) -> Bools:
        if part in self._labels:
            return self._label == self._labels.get(part)
        span, timed = clock.parse_span(part), self._start >= 0
        if span and timed.any():
            if span[1]:
                return self._between(span[0].minutes, span[1].minutes, part, row, wholly)
            starting = self._start == span[0].minutes
            if not span[0].bare and starting.any():
                return starting
        first, last = _ends(self._labels, part, row)
        chosen = np.zeros(len(self.periods), np.bool_)
        for day in self.periods.days:
            begun = np.logical_or.accumulate(self._label[day] == first)
            over = np.logical_or.accumulate(self._label[day] == last) & (self._label[day] != last)
            if (over & ~begun).any() and begun.any():
                raise InputError(f"{row}: the range {part} runs backwards through the day")
            # A short day may lack either end.
            chosen[day] = (begun if begun.any() else first < self._label[day]) & ~over
            if last not in self._label[day]:
                chosen[day] &= self._label[day] < last
        return chosen

    def _between(self, start: int, end: int, part: str, row: Row, wholly: bool) -> Bools:
        """The end of a range of times is outside it: 08:00-10:00 is two periods of an hour."""
        timed = self._start >= 0
        end = clock.after(start, end)
        if end <= self._start[timed].min() and start < 7 * clock.HOUR:  # "2:00-4:00"
            start, end = start + clock.NOON, end + clock.NOON
        if end <= start:
            raise InputError(f"{row}: the range {part} runs backwards through the day")
        touched = timed & (self._start < end) & (start < self._end)
        inside = timed & (start <= self._start) & (self._end <= end)
        for period in np.flatnonzero(touched & ~inside)[:1]:
            effect = "does not count" if wholly else "counts"
            warn(f"{row}: {part} has only a part of {self.periods.label(period)}, which {effect}")
        chosen = inside if wholly else touched
        for day in self.periods.days:  # a period such as "Lunch" between two chosen ones
            own = np.flatnonzero(chosen[day])
            if len(own):
                chosen[day.start + own[0] : day.start + own[-1]] = True
        return chosen


def _parts(names: Names, cell: str) -> list[str]:
    """The names and ranges that a cell lists; none for "all"."""
    if not cell or (cell not in names and means_all(cell)):
        return []
    return [
        piece
        for part in names.split(cell)
        for piece in (items(part) if part not in names and clock.RANGE.search(part) else [part])
    ]


def _ends(names: Names, part: str, row: Row) -> tuple[int, int]:
    """The first and the last of a range, or one name twice. A name may have a dash of its own."""
    splits = [(part[: dash.start()], part[dash.end() :]) for dash in clock.RANGE.finditer(part)]
    for first, last in [(part, part), *splits]:
        if first in names and last in names:
            return names.find(first, row), names.find(last, row)
    names.refuse_if_date(part, row)
    first, last = splits[0] if len(splits) == 1 and all(splits[0]) else (part, part)
    return names.find(first, row), names.find(last, row)


def _times(periods: Periods, labels: list[str]) -> tuple[Ints, Ints]:
    """Each period's start and end in minutes, or -1.

    Unless its label has the end, it lasts until the next one starts, but no longer than is usual.
    """
    start, end = np.full((2, len(periods)), -1)
    for day in periods.days:
        for period, span in enumerate(clock.day_spans(labels[day]), day.start):
            if span:
                start[period], end[period] = span[0], span[1] or -1
    gap = np.diff(start, append=-1)
    followed = (np.diff(periods.day, append=-1) == 0) & (start >= 0) & (gap > 0)
    usual = median_low(gap[followed].tolist() or [clock.HOUR])
    estimate = start + np.where(followed, np.minimum(gap, usual), usual)
    return start, np.where((end < 0) & (start >= 0), estimate, end)
