"""From a Carter instance's enrolments to the stemmed form."""

import hashlib
from collections import Counter
from functools import cache
from itertools import chain
from pathlib import Path

import numpy as np

from etp_exp.errors import InputError
from etp_exp.formats.assembly import build_graph, numbered, single_students
from etp_exp.formats.carter import layouts
from etp_exp.formats.carter.layouts import Enrolments, exam_key
from etp_exp.formats.largest import require_size
from etp_exp.log import warn
from etp_exp.problem import Problem
from etp_exp.problem.model import Domains, Events, Goal, Ints, Periods, Rooms
from etp_exp.problem.stemming import incidence
from etp_exp.problem.terms.exams.proximity import Proximity
from etp_exp.problem.wording import counted

# Of the Toronto II files, only pur-s-93-2 has enrolments that disagree: five are one too high.
# It is known by a digest of its counts, whatever its name and its layout.
_TORONTO_II = ("1f0f628f472049c0",)


def read(
    path: Path, periods: int | None = None, goal: Goal = "cost", seats: int | None = None
) -> Problem:
    file = layouts.read_enrolments(path)
    count, taken = len(file.exams), _taken(path, file)
    loads = np.array(list(map(len, taken)), np.int64)
    listed = np.fromiter(chain.from_iterable(taken), np.int64)
    attendance = incidence(np.repeat(np.arange(len(taken)), loads), listed, (len(taken), count))
    size = attendance.sum(axis=0)
    _confirm_enrolments(file, size, np.bincount(listed, minlength=count))
    participants = single_students(tuple(file.students), attendance)
    groups, graph = build_graph(path, participants, {})
    if periods is not None:
        require_size(path, "periods", periods, least=1)
    elif goal == "periods":
        periods = int(np.diff(graph.conflicts.indptr).max()) + 1  # greedy colouring needs no more
    else:
        periods = _periods(path, file)
    names, time = tuple(exam.name for exam in file.exams.values()), np.arange(periods)
    capacity = np.array([] if seats is None else [_seats(path, seats, goal, names, size)], np.int64)
    return Problem(
        path.stem,
        "carter",
        Events(names, size, np.ones(count, np.int64), np.zeros(count, np.bool_)),
        Periods(numbered(periods), time, numbered(periods)),
        Rooms(("hall",) * len(capacity), capacity, np.ones((len(capacity), periods), np.bool_)),
        Domains(np.ones((count, periods), np.bool_), size[:, None] <= capacity),
        participants,
        groups,
        graph,
        objective=() if goal == "periods" else (Proximity(),),
        family="exam",
    )


def _seats(path: Path, seats: int, goal: Goal, names: tuple[str, ...], size: Ints) -> int:
    """The capacity of the one room that all exams share."""
    if goal == "periods":
        raise InputError(f"{path}: the fewest periods are sought without a limit on seats")
    if isinstance(seats, bool) or not isinstance(seats, int | np.integer):
        raise InputError(f"{path}: seats must be a whole number, not {seats!r}")
    if seats < size.max():
        largest = f"exam {names[size.argmax()]} has {counted(size.max(), 'student')}"
        raise InputError(f"{path}: {largest}, and there is only room for {seats}")
    return min(int(seats), int(size.sum()))


def _periods(path: Path, file: Enrolments) -> int:
    toronto = layouts.TORONTO_PERIODS.get(path.stem.lower())
    periods = layouts.stated_periods(path) or file.periods or toronto
    if periods:
        return periods
    raise InputError(
        f"{path}: Carter's files do not say how many periods there are; give --periods N, "
        f"or write the number in {path.stem}.periods beside them"
    )


def _taken(path: Path, file: Enrolments) -> list[list[int]]:
    """Each student's exams, as often as they are listed."""
    require_size(path, "students", len(file.students))
    index = {key: event for event, key in enumerate(file.exams)}
    find, taken, repeats = cache(lambda name: index[exam_key(name)]), [], []
    for rows in file.students.values():
        own: list[int] = []
        for line, names in rows:
            try:
                own += map(find, names)
            except KeyError as error:
                exams = Path(str(next(iter(file.exams.values())).line.source)).name
                name = error.args[0][:40]
                raise InputError(f"{line}: unknown exam {name}: {exams} does not list it") from None
        if len(set(own)) < len(own):
            repeats.append((line, Counter(own).most_common(1)[0][0]))
        taken.append(own)
    for line, exam in repeats[:1]:
        name, more = list(file.exams.values())[exam].name, len(repeats) - 1
        others = f"; the same goes for {counted(more, 'more student')}" if more else ""
        warn(f"{line}: exam {name} is listed twice, and counts once{others}")
    return taken


def _confirm_enrolments(file: Enrolments, size: Ints, listed: Ints) -> None:
    """Refuse counts that disagree, since even one that is off by one may mean a lost student."""
    wrong = [
        (exam, exam.enrolment, found)
        for exam, found, with_repeats in zip(file.exams.values(), size, listed, strict=True)
        if exam.enrolment is not None and not found <= exam.enrolment <= with_repeats
    ]
    if not wrong:
        return
    exam, announced, found = wrong[0]
    fault = (
        f"{exam.line}: exam {exam.name} has an enrolment of {announced}, "
        f"but is listed for {counted(found, 'student')}"
    )
    if len(wrong) > 1:
        fault += f", and the enrolment of {counted(len(wrong) - 1, 'more exam')} differs too"
    if _digest(file, size) not in _TORONTO_II:
        cut_short = "is the students' file cut short? If not, " if announced > found else ""
        raise InputError(f"{fault}; {cut_short}correct the enrolment")
    warn(f"{fault}; this fault of Toronto II is known, so the students' lines count")


def _digest(file: Enrolments, size: Ints) -> str:
    counts = [exam.enrolment for exam in file.exams.values()], size.tolist()
    return hashlib.sha256(repr(counts).encode()).hexdigest()[:16]
