"""The files of a Carter instance, in each of the layouts that circulate.

The students have a line each with all their exams, or a line `student exam` for each enrolment.
The exams are in NAME.crs or NAME.exm, at the top of a single NAME.in, or only in those pairs.
"""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from etp_exp.errors import InputError
from etp_exp.formats.largest import require_size
from etp_exp.formats.text import Line, integer, lines, quoted, read_text
from etp_exp.problem.wording import counted

# The files do not hold the number of periods. These are from Carter, Laporte and Lee (1996).
TORONTO_PERIODS = {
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
# The students that papers count for pur-s-93 and ute-s-92, and those of them who have an exam.
_WITH_EMPTY_LINES = ((30032, 30029), (2750, 2749))


class Exam(NamedTuple):
    line: Line
    name: str
    enrolment: int | None  # as announced


class Enrolments(NamedTuple):
    exams: dict[str, Exam]  # by `exam_key`
    students: dict[str, list[tuple[Line, list[str]]]]  # by name: their lines, and the exams on each
    periods: int | None = None


def exam_key(name: str) -> str:
    """Exam 1 is exam 0001."""
    return (name.lstrip("0") or "0") if name.isdigit() else name


def files(path: Path) -> list[Path]:
    """The files of exams, of students and of the number of periods, as far as they exist."""
    return [file for file in _files(path) if file]


def content(path: Path) -> Iterator[bytes]:
    for file in files(path):
        rows = (line.split() for line in read_text(file).split("\n"))
        yield "\n".join(" ".join(w.lstrip("0") or "0" for w in row) for row in rows if row).encode()


def count_students(path: Path) -> int:
    return len(read_enrolments(path).students)


def stated_periods(path: Path) -> int | None:
    """The number in NAME.periods or NAME.slo, if there is such a file."""
    file = _files(path)[2]
    if not file:
        return None
    periods = integer(read_text(file).strip(), file, "the number of periods")
    require_size(file, "periods", periods, least=1)
    return periods


def is_single_file(path: Path) -> bool:
    """Whether a file starts as NAME.in does. Many other files have that extension."""
    try:
        first = read_text(path, 200).lstrip().partition("\n")[0]
    except InputError:
        return False
    return [word.isdigit() for word in first.split()] == [True, True, True]


def read_enrolments(path: Path) -> Enrolments:
    exam_file, student_file, _ = _files(path)
    rows = lines(read_text(student_file), student_file)
    if student_file.suffix.lower() == ".in":
        return _single_file(student_file, rows)
    words = [_words(line) for line in rows]
    pairs = bool(rows) and all(len(each) == 2 for each in words)
    if exam_file:
        exams = _exams(exam_file, lines(read_text(exam_file), exam_file))
        if pairs and _start_with_students(words, exams):
            return Enrolments(exams, _by_student(rows))
        return Enrolments(
            exams, {str(r.number): [(r, w)] for r, w in zip(rows, words, strict=True)}
        )
    if not pairs or {student for student, _ in words} & {exam for _, exam in words}:
        raise InputError(f"{path}: its partner {path.with_suffix('.crs').name} is missing")
    found = {exam_key(w[1]): Exam(line, w[1], None) for line, w in zip(rows, words, strict=True)}
    require_size(path, "events", len(found))
    order = sorted(found, key=lambda key: (len(key), key))
    return Enrolments({key: found[key] for key in order}, _by_student(rows))


def _files(path: Path) -> tuple[Path | None, Path, Path | None]:
    periods = _beside(path, ".periods")
    if path.suffix.lower() == ".in":
        return None, path, periods
    students = _beside(path, ".stu")
    if not students:
        raise InputError(f"{path}: its partner {path.with_suffix('.stu').name} is missing")
    crs = None if path.suffix.lower() == ".exm" else _beside(path, ".crs")
    if not (periods or (crs and path.stem.lower() in TORONTO_PERIODS)):
        periods = _beside(path, ".slo")
    return crs or _beside(path, ".exm"), students, periods


def _beside(path: Path, suffix: str) -> Path | None:
    """The file of the same name with this suffix, in any letter case."""
    if path.suffix.lower() == suffix:
        return path
    if path.with_suffix(suffix).is_file():
        return path.with_suffix(suffix)
    wanted = (path.stem + suffix).casefold()
    return min((f for f in path.parent.iterdir() if f.name.casefold() == wanted), default=None)


def _words(line: Line) -> list[str]:
    return line.text.replace(",", " ").replace(";", " ").split()


def _exams(file: Path, rows: list[Line]) -> dict[str, Exam]:
    require_size(file, "events", len(rows), least=1)
    exams: dict[str, Exam] = {}
    for line in rows:
        words = _words(line)
        if len(words) != 2:
            raise InputError(f"{line}: expected an exam and its enrolment, not {quoted(line.text)}")
        first = exams.get(exam_key(words[0]))
        if first:
            raise InputError(f"{line}: exam {words[0]} is on line {first.line.number} already")
        exams[exam_key(words[0])] = Exam(line, words[0], integer(words[1], line, "the enrolment"))
    return exams


def _start_with_students(pairs: list[list[str]], exams: dict[str, Exam]) -> bool:
    """Whether lines of two words are `student exam`, and not students with two exams each."""
    if 2 * sum(exam_key(first) not in exams for first, _ in pairs) > len(pairs):
        return True
    announced = {key: exam.enrolment for key, exam in exams.items() if exam.enrolment}
    return Counter(exam_key(second) for _, second in pairs) == announced


def _by_student(rows: list[Line]) -> dict[str, list[tuple[Line, list[str]]]]:
    students: dict[str, list[tuple[Line, list[str]]]] = {}
    for line in rows:
        words = _words(line)
        if len(words) != 2:
            raise InputError(f"{line}: expected a student and an exam, not {quoted(line.text)}")
        students.setdefault(words[0], []).append((line, words[1:]))
    return students


def _single_file(path: Path, rows: list[Line]) -> Enrolments:
    """A line `exams students periods`, then the exams, then the pairs."""
    header = _words(rows[0]) if rows else []
    if len(header) != 3:
        raise InputError(f"{path}: expected a first line `exams students periods`")
    kinds = "events", "students", "periods"
    exams, students, periods = sizes = [integer(word, rows[0], "each size") for word in header]
    for kind, size in zip(kinds, sizes, strict=True):
        require_size(rows[0], kind, size, least=0 if kind == "students" else 1)
    if len(rows) <= exams:
        raise InputError(f"{rows[-1]}: the file ends before its {counted(exams, 'exam')} do")
    found = Enrolments(_exams(path, rows[1 : exams + 1]), _by_student(rows[exams + 1 :]), periods)
    listed = len(found.students)
    if listed != students and (students, listed) not in _WITH_EMPTY_LINES:
        advice = "is the file cut short? If not, correct" if listed < students else "correct"
        raise InputError(
            f"{rows[0]}: announces {students} students, but {listed} have an exam; "
            f"{advice} that number"
        )
    return found
