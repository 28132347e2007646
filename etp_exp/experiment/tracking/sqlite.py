"""The file of a store that is a SQLite database, as MLflow's default is."""

import os
import secrets
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock

SCHEME = "sqlite:///"


def file_of(uri: str) -> Path | None:
    """None if the store is of another kind."""
    path = uri.removeprefix(SCHEME).partition("?")[0]
    return Path(path).resolve() if uri.startswith(SCHEME) else None


def is_missing(file: Path) -> bool:
    return not (file.exists() and file.stat().st_size)


def first_row(file: Path, query: str, *values: object) -> tuple[Any, ...] | None:
    """None if there is none, or the database cannot be read."""
    uri = f"{file.as_uri()}?mode=ro"
    with suppress(sqlite3.Error), closing(sqlite3.connect(uri, uri=True)) as connection:
        return connection.execute(query, values).fetchone()
    return None


@contextmanager
def opening(uri: str, build: Callable[[str], object]) -> Iterator[None]:
    """Keep out others who are opening it. If it is missing, `build` makes one at a given URI."""
    if not (file := file_of(uri)):
        yield
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{file}.lock"):
        if is_missing(file):
            _create(file, build)
        yield


def _create(file: Path, build: Callable[[str], object]) -> None:
    """Build a database under another name, since MLflow can never open one that it left half built.

    The name is new each time, as MLflow keeps its connections by name.
    """
    drafts = f".{file.name}.draft-"
    # SQLite would play the journal of a deleted database back into the new one.
    journals = {f"{file.name}-{ending}" for ending in ("journal", "wal", "shm")}
    for other in list(file.parent.iterdir()):
        if other.name.startswith(drafts) or other.name in journals:
            other.unlink(missing_ok=True)
    draft = file.with_name(drafts + secrets.token_hex(8))
    # A relative path, because the folders above ours may hold characters that a URI cannot.
    build(SCHEME + os.path.relpath(draft))
    draft.replace(file)
