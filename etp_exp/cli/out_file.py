"""Where a command writes its timetable, and the page beside it that shows the timetable."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from etp_exp.adapters import Adapter
from etp_exp.errors import InputError
from etp_exp.formats.week_view import PAGE_MARKER

_PAGE_SUFFIXES = (".html", ".htm")


@contextmanager
def out_file(given: Path | None, adapter: Adapter, algorithm: str) -> Iterator[Path]:
    """The file that is `given`, or a new one. Either way, a bad one fails before the search."""
    if given:
        require_writable(given, adapter)
        if is_page(given):
            raise InputError(
                f"{given}: a page cannot hold the timetable; name a {adapter.solution_suffix} "
                "file, and the page is written beside it"
            )
        yield given
        return
    file = _reserve(adapter, algorithm)
    try:
        yield file
    finally:
        if file.exists() and not file.stat().st_size:
            file.unlink()


def is_page(out: Path) -> bool:
    return out.suffix.lower() in _PAGE_SUFFIXES


def write_out(adapter: Adapter, timetable: Any, out: Path) -> list[Path]:
    """Write the timetable and its view, or only the view if `out` is a page. Returns the files."""
    if is_page(out):
        if not adapter.write_view(timetable, out):
            raise InputError(f"{out}: the type {type(adapter.problem).__name__} has no view")
        return [out]
    adapter.write_solution(timetable, out)
    if not out.is_file():  # a pipe or a device has nothing beside it
        return [out]
    page = _page_beside(out)
    return [out, page] if adapter.write_view(timetable, page) else [out]


def require_writable(out: Path, adapter: Adapter) -> None:
    folder = next(parent for parent in out.resolve().parents if parent.exists())
    if out.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{out}: cannot write a file there")
    if out.exists() and any(map(out.samefile, adapter.files())):
        raise InputError(f"{out}: that is the instance itself; choose another name for --out")
    if out.suffix.lower() == ".xlsx":
        from etp_exp.formats.workbook.timetable import require_can_hold

        require_can_hold(out, adapter.stemmed("a workbook"))


def _page_beside(out: Path) -> Path:
    """The user named only `out`, so the view must not replace a page that we did not write."""
    pages = (out.with_name(f"{stem}.html") for stem in _numbered(out.stem))
    return next(page for page in pages if not os.path.lexists(page) or _is_our_view(page))


def _is_our_view(page: Path) -> bool:
    with suppress(OSError):
        return PAGE_MARKER.encode() in page.read_bytes()
    return False


def _numbered(stem: str) -> Iterator[str]:
    yield stem
    yield from (f"{stem}-{number}" for number in count(2))


def _reserve(adapter: Adapter, algorithm: str) -> Path:
    """Create an empty file, so that two commands at once cannot choose the same name."""
    among_sheets = adapter.source and adapter.source.resolve() == Path.cwd().resolve()
    for stem in _numbered(f"{adapter.name}-{algorithm}".replace(os.sep, "_")):
        file = Path(".." if among_sheets else "", stem + adapter.solution_suffix)
        try:
            if not file.with_suffix(".html").exists():  # the view goes there
                file.touch(exist_ok=False)
                break
        except FileExistsError:
            continue
        except OSError as error:
            raise InputError(f"{file}: {error.strerror}; name a file with --out") from None
    return file
