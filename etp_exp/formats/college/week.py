"""A college's days and periods, and when its people, rooms and events are available."""

from collections.abc import Mapping

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.college.names import Names
from etp_exp.formats.college.sheets import Sheets
from etp_exp.formats.table import Row, match_name
from etp_exp.problem.model import Bools, Periods


class Week:
    """Finds periods by their day and their label, such as Mon and 09:00."""

    def __init__(self, periods: Periods) -> None:
        self.periods = periods
        self._days = Names("day", periods.day_names)
        self._labels = Names("period")
        self._label = np.array([self._labels.add(periods.label(p)) for p in range(len(periods))])

    def select(self, row: Row, days: str, periods: str) -> Bools:
        """The periods that a row's two lists name. An empty list means all."""
        chosen = np.ones(len(self.periods), np.bool_)
        if row[days]:
            chosen &= np.isin(self.periods.day, self._days.several(row, days))
        if row[periods]:
            chosen &= np.isin(self._label, self._labels.several(row, periods))
        if not chosen.any():
            raise InputError(f"{row}: {row[days] or 'the week'} has no period {row[periods]}")
        return chosen


def read_periods(rows: list[Row]) -> Periods:
    """An empty day, as merged cells leave, is that of the row above."""
    days, day, names = Names("day"), list[int](), Names("period")
    for i, row in enumerate(rows):
        day.append(days.add(row.name("day")) if row["day"] or not i else day[-1])
        if day[-1] != len(days) - 1:
            raise InputError(f"{row}: the periods of {row['day']} must follow one another")
        name = f"{days.names[-1]} {row.name('period')}"
        if not i or day[-1] != day[-2]:
            today, start = Names("period"), i
        if (first := start + today.add(row.name("period"))) != i or (first := names.add(name)) != i:
            raise InputError(f"{row}: duplicate period {name!r}; row {rows[first].number} has it")
    return Periods(tuple(names.names), np.array(day, np.int64), tuple(days.names))


def read_availability(sheets: Sheets, week: Week, kinds: Mapping[str, Names]) -> dict[str, Bools]:
    """For each kind of thing, [thing, period]: whether it is available.

    A thing in the sheet `available` has only the periods given there. Then `unavailable` takes
    periods away.
    """
    free = {kind: np.ones((len(kinds[kind]), len(week.periods)), np.bool_) for kind in kinds}
    restricted = set()
    for sheet in ("available", "unavailable"):
        for row in sheets[sheet]:
            kind = _kind(row, kinds)
            thing = kinds[kind].one(row, "name")
            if sheet == "available" and (kind, thing) not in restricted:
                restricted.add((kind, thing))
                free[kind][thing] = False
            free[kind][thing, week.select(row, "days", "periods")] = sheet == "available"
    return free


def _kind(row: Row, kinds: Mapping[str, Names]) -> str:
    if row["kind"]:
        if kind := match_name(row["kind"], kinds):
            return kind
        raise InputError(f"{row}: {unknown('kind', row['kind'], kinds)}")
    name = row.name("name")
    fitting = [kind for kind, names in kinds.items() if name in names]
    if not fitting:
        everything = (known for names in kinds.values() for known in names.names)
        raise InputError(f"{row}: {unknown('name', name[:200], everything)}")
    if len(fitting) > 1:
        raise InputError(
            f"{row}: {name!r} names more than one thing; "
            f"write {' or '.join(fitting)} in a column headed kind"
        )
    return fitting[0]
