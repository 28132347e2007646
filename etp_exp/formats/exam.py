"""Examination timetabling: the `.exam` files of ITC-2007's track 1."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from etp_exp.errors import InputError, unknown
from etp_exp.formats import indexed
from etp_exp.formats.assembly import build_graph, numbered, single_students, why_no_room
from etp_exp.formats.exam_sections import ExamRow, sections
from etp_exp.formats.largest import require_size
from etp_exp.formats.text import identifiers, integer, quoted
from etp_exp.log import warn
from etp_exp.problem import Problem, Timetable
from etp_exp.problem.model import (
    Bools,
    Domains,
    Events,
    Ints,
    Participants,
    Periods,
    Relation,
    Rooms,
)
from etp_exp.problem.shapes.term import LARGEST_WEIGHT
from etp_exp.problem.stemming import incidence
from etp_exp.problem.terms.exams.front_load import FrontLoad
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.problem.terms.exams.period_penalty import PeriodPenalty
from etp_exp.problem.terms.exams.period_spread import PeriodSpread
from etp_exp.problem.terms.exams.room_penalty import RoomPenalty
from etp_exp.problem.terms.exams.two_in_a_day import TwoInADay
from etp_exp.problem.terms.exams.two_in_a_row import TwoInARow

SOLUTION_SUFFIX = ".sln"

_RELATIONS = {
    "AFTER": Relation.BEFORE,
    "EXAM_COINCIDENCE": Relation.SAME_PERIOD,
    "EXCLUSION": Relation.DIFFERENT_PERIOD,
}
_WEIGHTINGS = {
    "TWOINAROW": "weight",
    "TWOINADAY": "weight",
    "PERIODSPREAD": "periods",
    "NONMIXEDDURATIONS": "weight",
    "FRONTLOAD": "exams, periods, weight",
}
_CLOCK = re.compile(r"[0-9]{1,4}([:/.-][0-9]{1,4}){1,2}")


def read(path: Path) -> Problem:
    exam_rows, period_rows, room_rows, pair_rows, alone_rows, weight_rows = sections(path)
    minutes, students = _exams(exam_rows)
    count, size = len(students), np.array(list(map(len, students)), np.int64)
    periods = _periods(period_rows)
    lasts, period_penalty = _limits_and_penalties(period_rows, "date, time, duration, penalty")
    capacity, room_penalty = _limits_and_penalties(room_rows, "capacity, penalty")
    domains = Domains(minutes[:, None] <= lasts, size[:, None] <= capacity)
    for exam in np.flatnonzero(~domains.rooms.any(axis=1)):
        raise InputError(f"{exam_rows[exam].line}: exam {exam} {why_no_room(size[exam], capacity)}")
    for exam in np.flatnonzero(~domains.periods.any(axis=1)):
        raise InputError(
            f"{exam_rows[exam].line}: exam {exam} fits no period: it takes {minutes[exam]} "
            f"minutes, and the longest period has {lasts.max()}"
        )
    participants = _participants(path, students)
    weights = _weightings(path, weight_rows)
    largest, last, front_weight = weights["FRONTLOAD"]
    objective = (
        TwoInARow(weight=weights["TWOINAROW"][0]),
        TwoInADay(weight=weights["TWOINADAY"][0]),
        PeriodSpread(within=weights["PERIODSPREAD"][0]),
        FrontLoad(largest=largest, last=last, weight=front_weight),
        PeriodPenalty(penalty=period_penalty),
        MixedDurations(minutes=minutes, weight=weights["NONMIXEDDURATIONS"][0]),
        RoomPenalty(penalty=room_penalty),
    )
    return Problem(
        path.stem,
        "exam",
        Events(numbered(count), size, np.ones(count, np.int64), _exclusive(alone_rows, count)),
        periods,
        Rooms(numbered(len(capacity)), capacity, np.ones((len(capacity), len(periods)), np.bool_)),
        domains,
        participants,
        *build_graph(path, participants, _relations(pair_rows, students)),
        objective=objective,
        family="exam",
    )


def content(path: Path) -> Iterator[bytes]:
    for rows in sections(path):
        yield "\n".join(" ".join(row.words) for row in rows).upper().encode()


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    return indexed.format_timetable(timetable, ", ")


parse_timetable = indexed.parse_timetable


def _exams(rows: list[ExamRow]) -> tuple[Ints, list[set[int]]]:
    minutes, students = [], []
    for line, words in rows:
        minutes.append(integer(words[0] if words else "", line, "the duration"))
        students.append(identifiers(words[1:], line, "a student"))
    return np.array(minutes, np.int64), students


def _participants(path: Path, students: list[set[int]]) -> Participants:
    ids, rows = np.unique(np.fromiter(chain.from_iterable(students), np.int64), return_inverse=True)
    require_size(path, "students", len(ids))
    exams = np.repeat(np.arange(len(students)), list(map(len, students)))
    attendance = incidence(rows, exams, (len(ids), len(students)))
    return single_students(tuple(map(str, ids.tolist())), attendance)


def _periods(rows: list[ExamRow]) -> Periods:
    days: dict[tuple[int, ...], str] = {}
    day = []
    for row in rows:
        date, time, _, _ = row.fields("date, time, duration, penalty")
        for word, form in ((date, "a date like 15:04:2005"), (time, "a time like 09:30:00")):
            if not _CLOCK.fullmatch(word):
                raise InputError(f"{row.line}: expected {form}, not {quoted(word)}")
        key = tuple(map(int, re.split(r"\D", date)))
        days.setdefault(key, date)
        if key != next(reversed(days)):
            raise InputError(f"{row.line}: the periods of {date} must follow one another")
        day.append(len(days) - 1)
    return Periods(numbered(len(rows)), np.array(day, np.int64), tuple(days.values()))


def _limits_and_penalties(rows: list[ExamRow], form: str) -> tuple[Ints, Ints]:
    """The last two columns of the periods or of the rooms."""
    what = form.split(", ")[-2]
    limits = [integer(row.fields(form)[-2], row.line, f"the {what}") for row in rows]
    penalties = [integer(r.words[-1], r.line, "the penalty", high=LARGEST_WEIGHT) for r in rows]
    return np.array(limits, np.int64), np.array(penalties, np.int64)


def _exam(word: str, row: ExamRow, count: int) -> int:
    exam = integer(word, row.line, "the exam", low=-count)
    if not 0 <= exam < count:
        raise InputError(f"{row.line}: unknown exam {word}: the exams are 0 to {count - 1}")
    return exam


def _keyword(word: str, row: ExamRow, kind: str, known: list[str]) -> str:
    if word.upper() not in known:
        raise InputError(f"{row.line}: {unknown(kind, word[:40], known)}")
    return word.upper()


def _relations(
    rows: list[ExamRow], students: list[set[int]]
) -> dict[Relation, list[tuple[int, int]]]:
    pairs: dict[Relation, list[tuple[int, int]]] = {kind: [] for kind in _RELATIONS.values()}
    together = [{exam} for exam in range(len(students))]
    for row in rows:
        first, word, second = row.fields("exam, CONSTRAINT, exam")
        kind = _RELATIONS[_keyword(word, row, "constraint", list(_RELATIONS))]
        a, b = _exam(first, row, len(students)), _exam(second, row, len(students))
        both = students[a] & students[b] if kind is Relation.SAME_PERIOD and a != b else set()
        if both:
            warn(
                f"{row.line}: exams {a} and {b} share student {min(both)}, so their coincidence "
                "is ignored, as the competition's rules say"
            )
            continue
        if kind is Relation.SAME_PERIOD:
            _join(together, a, b, students, row)
        elif a == b:
            raise InputError(f"{row.line}: {word} needs two different exams")
        pairs[kind].append((b, a))  # `a, AFTER, b` puts b first; the others are symmetric
    return pairs


def _join(together: list[set[int]], a: int, b: int, students: list[set[int]], row: ExamRow) -> None:
    """Merge the sets of exams that coincide with a and with b, unless they share a student."""
    if together[a] is together[b]:
        return
    small, large = sorted((together[a], together[b]), key=len)
    seated = set().union(*(students[exam] for exam in small))
    for x in large:
        for student in students[x] & seated:
            y = next(exam for exam in small if student in students[exam])
            raise InputError(
                f"{row.line}: exams {min(x, y)} and {max(x, y)} must coincide through a chain "
                f"of coincidences, but share student {student}"
            )
    large |= small
    for exam in small:
        together[exam] = large


def _exclusive(rows: list[ExamRow], count: int) -> Bools:
    exclusive = np.zeros(count, np.bool_)
    for row in rows:
        exam, word = row.fields("exam, ROOM_EXCLUSIVE")
        _keyword(word, row, "constraint", ["ROOM_EXCLUSIVE"])
        exclusive[_exam(exam, row, count)] = True
    return exclusive


def _weightings(path: Path, rows: list[ExamRow]) -> dict[str, list[int]]:
    weights = {}
    for row in rows:
        name = _keyword("".join(row.words[:1]), row, "weighting", list(_WEIGHTINGS))
        if name in weights:
            raise InputError(f"{row.line}: {name} is given twice")
        _, *words = row.fields(f"{name}, {_WEIGHTINGS[name]}")
        weights[name] = [integer(word, row.line, name, high=LARGEST_WEIGHT) for word in words]
    for name in _WEIGHTINGS:
        if name not in weights:
            raise InputError(f"{path}: the weighting {name} is missing; is the file cut short?")
    return weights
