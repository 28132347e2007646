"""Where a command writes its timetable, and the week view beside it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats import instance_files, solution_suffix, write_timetable
from etp_exp.problem import Problem, Timetable


@contextmanager
def out_file(given: Path | None, problem: Problem, algorithm: str) -> Iterator[Path]:
    """The file that is `given`, or a new one. Either way, a bad one fails before the search."""
    if given:
        require_writable(given, problem)
        yield given
        return
    file = _reserve(problem, algorithm)
    try:
        yield file
    finally:
        if file.exists() and not file.stat().st_size:
            file.unlink()


def write_out(problem: Problem, timetable: Timetable, out: Path) -> list[Path]:
    """Returns the files that were written."""
    write_timetable(problem, timetable, out)
    if problem.format not in ("college", "ctt"):
        return [out]
    from etp_exp.formats.week_view import write_week_view

    page = out.with_suffix(".html") if out.suffix != ".html" else out.with_suffix(".week.html")
    write_week_view(problem, timetable, page)
    return [out, page]


def require_writable(out: Path, problem: Problem) -> None:
    assert problem.source
    folder = next(parent for parent in out.resolve().parents if parent.exists())
    if out.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{out}: cannot write a file there")
    if out.exists() and any(map(out.samefile, instance_files(problem.source))):
        raise InputError(f"{out}: that is the instance itself; choose another name for --out")
    if out.suffix.lower() == ".xlsx":
        from etp_exp.formats.workbook.timetable import require_can_hold

        require_can_hold(out, problem)


def _reserve(problem: Problem, algorithm: str) -> Path:
    """Create an empty file, so that two commands at once cannot choose the same name."""
    among_sheets = problem.source and problem.source.resolve() == Path.cwd().resolve()
    stem = f"{problem.name}-{algorithm}".replace(os.sep, "_")
    for number in count(1):
        name = (f"{stem}-{number}" if number > 1 else stem) + solution_suffix(problem)
        file = Path(".." if among_sheets else "", name)
        try:
            if not file.with_suffix(".html").exists():  # the week view goes there
                file.touch(exist_ok=False)
                break
        except FileExistsError:
            continue
        except OSError as error:
            raise InputError(f"{file}: {error.strerror}; name a file with --out") from None
    return file
