"""The sheet of limits: hard or soft rules on the days of lecturers and classes."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats.cells import key
from etp_exp.formats.college.columns import RULES
from etp_exp.formats.college.terms.payers import Payers
from etp_exp.formats.college.week import CollegeWeek
from etp_exp.formats.headings import match_name, words_of
from etp_exp.formats.largest import MOST
from etp_exp.formats.table import Row
from etp_exp.log import warn
from etp_exp.problem.model import Ints
from etp_exp.problem.shapes.term import LARGEST_WEIGHT, Term
from etp_exp.problem.terms.institutions.days_per_week import DaysPerWeek
from etp_exp.problem.terms.institutions.free_periods import FreePeriods
from etp_exp.problem.terms.institutions.gaps_per_day import GapsPerDay
from etp_exp.problem.terms.institutions.periods_in_a_row import PeriodsInARow
from etp_exp.problem.terms.institutions.periods_per_day import PeriodsPerDay
from etp_exp.problem.wording import counted, listed

_GAPS, _FREE = "gaps per day", "free periods"
_MAXIMA = {
    "periods per day": PeriodsPerDay,
    "periods in a row": PeriodsInARow,
    "days per week": DaysPerWeek,
    _GAPS: GapsPerDay,
}
_MOST, _PER = r"((max|maximum|at most)( number of)? )?", r"( per| a| each)?"
_SPELLINGS = {
    "periods per day": rf"{_MOST}(periods?{_PER} day|daily periods)",
    "periods in a row": rf"{_MOST}(periods? in (a )?row|consecutive periods)",
    "days per week": rf"{_MOST}(working |teaching )?days?{_PER} week",
    _GAPS: rf"{_MOST}((gaps?|windows?){_PER} day|daily gaps)",
    _FREE: r"((min|minimum|at least) )?free periods?|(floating )?lunch( break)?",
}


class _Limit(NamedTuple):
    """Rows that agree in all this make one term."""

    rule: str
    hard: bool
    value: int
    among: tuple[bool, ...]  # [period]


def read_limits(rows: list[Row], week: CollegeWeek, payers: Payers) -> tuple[Term, ...]:
    """The terms. Every row holds: soft ones add up, and a hard one that is repeated counts once."""
    stated = [(row, *_read(row, week), payers.of(row, "limits")[0]) for row in rows]
    times: dict[_Limit, Ints] = defaultdict(lambda: np.zeros(len(payers.people.names), np.int64))
    seen: dict[tuple[_Limit, bytes], Row] = {}
    for row, limit, weight, who in stated:
        times[limit][who] = 1 if limit.hard else times[limit][who] + weight
        first = seen.setdefault((limit, who.tobytes()), row)
        if first is not row and not limit.hard:
            warn(f"{row}: repeats row {first.number}, and their weights add up")
    for row, limit, _, who in stated:
        alike = {other: paid for other, paid in times.items() if other.rule == limit.rule}
        payers.warn_of_subgroups(row, who, np.flatnonzero(sum(alike.values())))
        _warn_if_overruled(row, limit, who, alike)
        if limit.rule == _GAPS:
            _warn_of_false_gaps(row, limit.value, who, week, payers)
    order = sorted(times, key=lambda limit: (RULES.index(limit.rule), limit))
    return tuple(_term(limit, times[limit]) for limit in order)


def _read(row: Row, week: CollegeWeek) -> tuple[_Limit, int]:
    """The limit, and its weight."""
    rule, value = _rule(row), row.integer("value", high=MOST["periods"])
    if "%" in row["weight"]:  # in FET, 100% means that the rule must hold
        raise InputError(
            f"{row}: the weight is a cost, and cannot be {row['weight']}. A hard limit has no "
            "weight, so leave the cell empty; for a soft one, give a whole number"
        )
    hard = key(row["weight"]) in ("", "hard")
    weight = 1 if hard else row.integer("weight", high=LARGEST_WEIGHT)
    if not weight:
        warn(f"{row}: the weight 0 turns this limit off; for a hard one, leave the weight empty")
    if hard and rule == _GAPS:
        raise InputError(
            f"{row}: {rule} cannot be hard; give it a weight, a high one if it matters"
        )
    among = week.select(row, "days", "periods")
    if rule != _FREE and not among.all():
        raise InputError(f"{row}: only {_FREE} takes periods; {rule} counts whole days")
    most = np.bincount(week.periods.day, among).max()
    if rule == _FREE and value > most:
        raise InputError(
            f"{row}: asks for {counted(value, 'free period')} a day among only {most:.0f}"
        )
    return _Limit(rule, hard, value, tuple(among.tolist())), weight


def _rule(row: Row) -> str:
    word = row.name("rule")
    in_periods = re.sub(r"\b(hour|lesson|class|event|lecture)(e?s)?\b", "periods", words_of(word))
    for rule, pattern in _SPELLINGS.items():
        if match_name(word, [rule]) or re.fullmatch(pattern, words_of(word)):
            return rule
        if re.fullmatch(pattern, in_periods):
            raise InputError(f"{row}: a limit counts periods, so write {rule!r} for {word!r}")
    if re.search(r"\b(min|minimum|least)\b|max.* free|gap.* week|period.* week", words_of(word)):
        raise InputError(
            f"{row}: unknown rule {word[:200]!r}; "
            f"there are maxima of {listed(_MAXIMA)}, and a minimum of {_FREE}"
        )
    raise InputError(f"{row}: {unknown('rule', word[:200], RULES)}")


def _term(limit: _Limit, times: Ints) -> Term:
    weight, hard, value = int(times.any()), limit.hard, limit.value
    if limit.rule == _FREE:
        among = np.array(limit.among)
        return FreePeriods(weight=weight, hard=hard, value=value, times=times, among=among)
    return _MAXIMA[limit.rule](weight=weight, hard=hard, value=value, times=times)


def _warn_if_overruled(row: Row, limit: _Limit, who: Ints, alike: dict[_Limit, Ints]) -> None:
    """A row for one person may be meant as an exception to a row for all."""
    for other, times in alike.items():
        stricter = other.value > limit.value if limit.rule == _FREE else other.value < limit.value
        if stricter and other.hard and other.among == limit.among and times[who].all():
            warn(
                f"{row}: has no effect, as another row gives {row['name']} the value "
                f"{other.value}; every row holds, and none makes an exception to another"
            )


def _warn_of_false_gaps(row: Row, value: int, who: Ints, week: CollegeWeek, payers: Payers) -> None:
    """Periods that the user may not think of as gaps."""
    assert payers.people.available is not None
    usable = payers.people.available[who].sum(axis=0) > 0
    for day in week.periods.days:
        inside = np.flatnonzero(usable[day]) + day.start
        breaks = np.setdiff1d(np.arange(inside[0], inside[-1]), inside) if len(inside) else inside
        if len(breaks) > value:
            warn(
                f"{row}: the break in {listed(week.periods.names[p] for p in breaks)} counts among "
                f"the gaps; to allow for it, give the value {len(breaks)} or more"
            )
            break
    divided = [payers.people.names[p] for p in who.tolist() if p in payers.divided]
    if divided:
        warn(
            f"{row}: for {listed(divided)}, a period in which only subgroups meet counts as a gap; "
            "to avoid that, name the subgroups and not their class"
        )
