"""Carter's uncapacitated exam timetabling: NAME.crs lists the exams, NAME.stu the students."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.assembly import build_graph, numbered, single_students
from etp_exp.formats.limits import require_size
from etp_exp.formats.text import Line, identifiers, integer, lines, quoted, read_text
from etp_exp.problem import UNPLACED, Timetable
from etp_exp.problem.model import (
    Domains,
    Events,
    Goal,
    Participants,
    Periods,
    Problem,
    Rooms,
)
from etp_exp.problem.stemming import incidence
from etp_exp.problem.terms.exams.proximity import Proximity

SOLUTION_SUFFIX = ".sln"

# The files do not hold the number of periods. These are from Carter, Laporte and Lee (1996).
_TORONTO_PERIODS = {
    "car-f-92": 32,
    "car-s-91": 35,
    "ear-f-83": 24,
    "hec-s-92": 18,
    "kfu-s-93": 20,
    "lse-f-91": 18,
    "pur-s-93": 42,
    "rye-s-93": 23,
    "sta-f-83": 13,
    "tre-s-92": 23,
    "uta-s-92": 35,
    "ute-s-92": 10,
    "yor-f-83": 21,
}


def read(path: Path, periods: int | None = None, goal: Goal = "cost") -> Problem:
    crs, stu, *_ = files(path)
    exams = _exams(crs)
    participants = _students(stu, crs, exams)
    size = participants.attendance.sum(axis=0)
    for (line, enrolment), found in zip(exams.values(), size, strict=True):
        if enrolment != found:
            raise InputError(
                f"{line}: exam {line.text.split()[0]} has an enrolment of {enrolment}, "
                f"but {stu.name} lists it for {found} students"
            )
    groups, graph = build_graph(path, participants, {})
    if periods is not None:
        require_size(path, "periods", periods, least=1)
    elif goal == "periods":
        periods = int(np.diff(graph.conflicts.indptr).max()) + 1  # greedy colouring needs no more
    else:
        periods = _periods(path)
    count, time = len(exams), np.arange(periods)
    names = tuple(line.text.split()[0] for line, _ in exams.values())
    return Problem(
        path.stem,
        "carter",
        Events(names, size, np.ones(count, np.int64), np.zeros(count, np.bool_)),
        Periods(numbered(periods), time, numbered(periods)),
        Rooms((), np.zeros(0, np.int64), np.zeros((0, periods), np.bool_)),
        Domains(np.ones((count, periods), np.bool_), np.zeros((count, 0), np.bool_)),
        participants,
        groups,
        graph,
        () if goal == "periods" else (Proximity(),),
        family="exam",
    )


def files(path: Path) -> list[Path]:
    """NAME.crs, NAME.stu and, if it is there, NAME.periods."""
    found = []
    for suffix in (".crs", ".stu"):
        if not (partner := _beside(path, suffix)):
            raise InputError(f"{path}: its partner {path.with_suffix(suffix).name} is missing")
        found.append(partner)
    return [*found, extra] if (extra := _beside(path, ".periods")) else found


def content(path: Path) -> Iterator[bytes]:
    for file in files(path):
        rows = (line.split() for line in read_text(file).split("\n"))
        yield "\n".join(" ".join(w.lstrip("0") or "0" for w in row) for row in rows if row).encode()


def count_students(path: Path) -> int:
    return sum(1 for line in read_text(files(path)[1]).split("\n") if line.strip())


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    rows = zip(problem.events.names, timetable.period, strict=True)
    return "".join(f"{exam} {period}\n" for exam, period in rows)


def parse_timetable(problem: Problem, text: str, source: object) -> Timetable:
    missing = {int(name): event for event, name in enumerate(problem.events.names)}
    known, timetable = set(missing), Timetable.empty(len(missing))
    for line in lines(text, source):
        words = line.text.replace(",", " ").split()
        if len(words) != 2:
            raise InputError(f"{line}: expected an exam and a period, not {quoted(line.text)}")
        exam = integer(words[0], line, "the exam")
        if exam not in missing:
            fault = "is listed twice" if exam in known else f"is not in {problem.name}"
            raise InputError(f"{line}: exam {words[0]} {fault}")
        period = integer(words[1], line, "the period", UNPLACED, len(problem.periods) - 1)
        timetable.period[missing.pop(exam)] = period
    if missing:
        raise InputError(
            f"{source}: has no line for {problem.label(*missing.values())} of {problem.name}; "
            "give an unplaced exam the period -1"
        )
    return timetable


def _beside(path: Path, suffix: str) -> Path | None:
    """The file of the same name with this suffix, in any letter case."""
    if path.suffix.lower() == suffix:
        return path
    if path.with_suffix(suffix).is_file():
        return path.with_suffix(suffix)
    wanted = (path.stem + suffix).casefold()
    return min((f for f in path.parent.iterdir() if f.name.casefold() == wanted), default=None)


def _periods(path: Path) -> int:
    if file := _beside(path, ".periods"):
        periods = integer(read_text(file).strip(), file, "the number of periods")
        require_size(file, "periods", periods, least=1)
        return periods
    if path.stem.lower() in _TORONTO_PERIODS:
        return _TORONTO_PERIODS[path.stem.lower()]
    raise InputError(
        f"{path}: Carter's files do not say how many periods there are; give --periods N, "
        f"or write the number in {path.stem}.periods beside them"
    )


def _exams(crs: Path) -> dict[int, tuple[Line, int]]:
    """Each exam's line and enrolment, by its id."""
    rows = lines(read_text(crs), crs)
    require_size(crs, "events", len(rows), least=1)
    exams: dict[int, tuple[Line, int]] = {}
    for line in rows:
        if len(words := line.text.split()) != 2:
            raise InputError(f"{line}: expected an exam and its enrolment, not {quoted(line.text)}")
        exam = integer(words[0], line, "the exam")
        if exam in exams:
            raise InputError(f"{line}: exam {words[0]} is on line {exams[exam][0].number} already")
        exams[exam] = line, integer(words[1], line, "the enrolment")
    return exams


def _students(stu: Path, crs: Path, exams: dict[int, tuple[Line, int]]) -> Participants:
    """The students, each named after their line."""
    rows = lines(read_text(stu), stu)
    require_size(stu, "students", len(rows))
    index = {exam: event for event, exam in enumerate(exams)}
    taken = []
    for line in rows:
        ids = identifiers(line.text.split(), line, "an exam")
        try:
            taken.append([index[exam] for exam in ids])
        except KeyError as exam:
            raise InputError(f"{line}: unknown exam {exam}: {crs.name} does not list it") from None
    students = np.repeat(np.arange(len(rows)), np.array(list(map(len, taken)), np.int64))
    attendance = incidence(students, list(chain.from_iterable(taken)), (len(rows), len(exams)))
    return single_students(tuple(str(line.number) for line in rows), attendance)
