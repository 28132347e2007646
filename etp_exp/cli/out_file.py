"""Where `solve` writes its timetable."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.formats import instance_files, solution_suffix
from etp_exp.problem import Problem


@contextmanager
def out_file(given: Path | None, problem: Problem, algorithm: str) -> Iterator[Path]:
    """The file that is `given`, or a new one. Either way, a bad one fails before the search."""
    assert problem.source
    if given:
        _require_writable(given, problem.source)
        yield given
        return
    file = _reserve(problem, algorithm)
    try:
        yield file
    finally:
        if file.exists() and not file.stat().st_size:
            file.unlink()


def _require_writable(out: Path, instance: Path) -> None:
    folder = next(parent for parent in out.resolve().parents if parent.exists())
    if out.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{out}: cannot write a file there")
    if out.resolve() in (file.resolve() for file in instance_files(instance)):
        raise InputError(f"{out}: that is the instance itself; choose another name for --out")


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
