"""The file of a SQLite store, which MLflow's default is: creating it, moving it, and damage."""

import os
import re
import secrets
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from etp_exp.locks import Lock, has_flock

SCHEME = "sqlite:///"
_BUSY_SECONDS = 20
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def file_of(uri: str) -> Path | None:
    """None if the store is of another kind."""
    path = uri.removeprefix(SCHEME).partition("?")[0]
    return Path(path).resolve() if uri.startswith(SCHEME) else None


def is_missing(file: Path) -> bool:
    return not (file.exists() and file.stat().st_size)


def connect(file: Path) -> sqlite3.Connection:
    """It does not create a missing file."""
    uri = f"{file.as_uri()}?mode=rw"
    return sqlite3.connect(uri, _BUSY_SECONDS, uri=True, check_same_thread=False)


def first_row(file: Path, query: str, *values: object) -> tuple[Any, ...] | None:
    """None if there is none, or the database cannot be read."""
    with suppress(sqlite3.Error), closing(connect(file)) as database:
        return database.execute(query, values).fetchone()
    return None


def is_damaged(file: Path) -> bool:
    """This reads the whole file."""
    try:
        with closing(connect(file)) as database:
            return database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",)
    except sqlite3.Error as error:
        return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE


def local_folder(location: str) -> Path | None:
    """The folder that MLflow means by a location of artifacts. None if it is not a local one."""
    path = urlsplit(location).path if location.startswith("file:") else location
    return Path(unquote(path)) if path.startswith("/") else None


def relocate_artifacts(file: Path, experiment_tag: str) -> None:
    """Point the experiments that have this tag at the folder `mlruns` beside the database.

    MLflow stores absolute paths, which a move or a copy leaves pointing at the old place. A run
    keeps its path only if its artifacts are there and not beside the database.
    """
    experiments = (
        "SELECT experiment_id, artifact_location FROM experiments"
        " JOIN experiment_tags USING (experiment_id) WHERE key = ?"
    )
    runs = "SELECT run_uuid, artifact_uri FROM runs WHERE experiment_id = ?"
    with closing(connect(file)) as database, database:
        for number, old in database.execute(experiments, [experiment_tag]).fetchall():
            root = file.parent / "mlruns" / str(number)
            new = re.sub(r"[%?#]", lambda match: quote(match[0]), str(root))
            if old == new or not (local_folder(old) and old.endswith(f"/mlruns/{number}")):
                continue
            database.execute(
                "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
                [new, number],
            )
            for key, place in database.execute(runs, [number]).fetchall():
                was = local_folder(place)
                if was and ((root / key).is_dir() or not os.path.isdir(was)):  # noqa: PTH112
                    database.execute(
                        "UPDATE runs SET artifact_uri = ? WHERE run_uuid = ?",
                        [f"{new}/{key}/artifacts", key],
                    )


@contextmanager
def opening(uri: str, build: Callable[[str], object]) -> Iterator[None]:
    """Keep out others who are opening it. If it is missing, `build` makes one at a given URI."""
    file = file_of(uri)
    if not file:
        yield
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    if not has_flock(file.parent):
        raise OSError(
            "SQLite is not safe on a file system without locks: point MLFLOW_TRACKING_URI at a "
            f"server or another disk, or give mlflow=false. The store would be {file}"
        )
    with Lock(Path(f"{file}.lock")):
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
