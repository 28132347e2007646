"""A college's days and periods, which must be in order of time."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.cells import key
from etp_exp.formats.college.clock import day_spans
from etp_exp.formats.college.names import Names
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Periods

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NUMBERED = re.compile(r"(\D*)([0-9]{1,4})(?:st|nd|rd|th|\.)?(\D*)")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


def read_periods(rows: list[Row], days_are_compared: bool) -> Periods:
    """An empty day, as merged cells leave, is that of the row above."""
    days, day, names = Names("day"), list[int](), Names("period")
    for i, row in enumerate(rows):
        day.append(days.find_or_add(row.name("day")) if row["day"] or not i else day[-1])
        if day[-1] != len(days) - 1:
            raise InputError(f"{row}: the periods of {row['day']} must follow one another")
        name = f"{days.names[-1]} {row.name('period')}"
        if not i or day[-1] != day[-2]:
            today, start = Names("period"), i
        if (first := start + today.add(row.name("period"))) != i or (first := names.add(name)) != i:
            raise InputError(f"{row}: duplicate period {name!r}; row {rows[first].number} has it")
    periods = Periods(tuple(names.names), np.array(day, np.int64), tuple(days.names))
    for own in (rows[each] for each in periods.days):
        labels = [row.name("period") for row in own]
        times = [span and span[0] for span in day_spans(labels)]
        if fault := _disorder(own, labels, times if any(times) else _numbers(labels)):
            raise InputError(f"{fault}; list each day's periods in order of time")
    firsts = [rows[each.start] for each in periods.days]
    if fault := _disorder(firsts, days.names, _day_numbers(days.names)):
        if days_are_compared:
            raise InputError(f"{fault}; list the days in order of time")
        warn(f"{fault}; the days are taken in the order of their rows")
    return periods


def _disorder(rows: list[Row], labels: list[str], values: Sequence[int | None]) -> str | None:
    known = [(value, i) for i, value in enumerate(values) if value is not None]
    for (earlier, i), (later, j) in pairwise(known):
        if later < earlier:
            return f"{rows[j]}: {labels[j]} comes after {labels[i]}"
    return None


def _numbers(labels: list[str]) -> list[int | None]:
    """The numbers in labels such as "3" or "Period 3", of the first such label's form."""
    matches = [_NUMBERED.fullmatch(key(label)) for label in labels]
    form = next(((match[1], match[3]) for match in matches if match), ("", ""))
    numbers = [int(m[2]) if m and (m[1], m[3]) == form else None for m in matches]
    if form == ("", "") and 7 <= next(filter(None, numbers), 0) <= 12:  # hours: 11, 12, 1, 2
        return [number + 12 if number and number < 7 else number for number in numbers]
    return numbers


def _day_numbers(names: list[str]) -> Sequence[int | None]:
    """Days after the first, for English weekdays and ISO dates; else the numbers in the names."""
    if all(map(_DATE.fullmatch, names)):
        return [int(name.replace("-", "")) for name in names]
    short = [key(name).rstrip(".") for name in names]
    found = [
        i for s in short for i, day in enumerate(_WEEKDAYS) if len(s) > 1 and day.startswith(s)
    ]
    if len(found) == len(set(found)) == len(names):
        return [(day - found[0]) % len(_WEEKDAYS) for day in found]
    return _numbers(names)
