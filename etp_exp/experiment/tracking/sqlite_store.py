"""The runs of an experiment in a SQLite store, read and written in MLflow's tables directly.

MLflow's client takes a dozen transactions and many times the CPU time for each run. Here a batch of
runs is one transaction, so that none is ever half logged.
"""

import math
import shutil
import sqlite3
import sys
import uuid
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from etp_exp.experiment.tracking import cells, sqlite
from etp_exp.experiment.tracking.entries import EXECUTION, FOLDER, ID, LAYOUT, PARENT, Entry
from etp_exp.experiment.tracking.store import LoggedRun, Store, Tags, write_files

_COLUMNS = {
    "runs": "run_uuid, name, status, start_time, end_time, artifact_uri, experiment_id, "
    "lifecycle_stage, source_type, user_id, source_name, entry_point_name, source_version, "
    "deleted_time",
    "params": "run_uuid, key, value",
    "tags": "run_uuid, key, value",
    "metrics": "run_uuid, key, step, timestamp, value, is_nan",
    "latest_metrics": "run_uuid, key, step, timestamp, value, is_nan",
}
_SAME_IN_EVERY_RUN = ("active", "UNKNOWN", "unknown", "", "", "", None)
_TAGS_READ = (ID, EXECUTION, FOLDER, LAYOUT, PARENT)


def fits(file: Path, location: str) -> bool:
    """Whether the tables are just as we know them, and the artifacts are local files."""
    with closing(sqlite.connect(file)) as database:
        return sqlite.local_folder(location) is not None and all(
            {row[1] for row in database.execute(f"PRAGMA table_info({table})")}
            == set(columns.split(", "))
            for table, columns in _COLUMNS.items()
        )


class SqliteStore(Store):
    def __init__(self, client: Any, experiment_id: str, file: Path, location: str) -> None:
        super().__init__(client, experiment_id)
        self._location, self._database = location, sqlite.connect(file)
        weakref.finalize(self, self._database.close)

    def runs(self, ids: Sequence[str] | None = None) -> list[LoggedRun]:
        query = (
            "SELECT run_uuid, start_time, status, artifact_uri, key, value"
            " FROM runs JOIN tags USING (run_uuid)"
            " WHERE experiment_id = ? AND lifecycle_stage = 'active'"
            f" AND key IN {_list(_TAGS_READ)}"
        )
        values = [self.experiment_id, *_TAGS_READ]
        if ids is not None:
            query += " AND run_uuid IN (SELECT run_uuid FROM tags"
            query += f" WHERE key = ? AND value IN {_list(ids)})"
            values += [ID, *ids]
        runs: dict[str, LoggedRun] = {}
        for key, start, status, place, tag, value in self._database.execute(query, values):
            if key not in runs:
                folder = sqlite.local_folder(place)
                gone = folder is not None and not folder.is_dir()
                runs[key] = LoggedRun(key, start, status != "RUNNING", {}, gone)
            runs[key].tags[tag] = value
        return [run for run in runs.values() if EXECUTION in run.tags]

    def setups(self) -> cells.Setups:
        query = "SELECT key, value FROM params WHERE run_uuid = ?"
        examples = {
            run.tags[ID].rpartition("-")[0]: run.key for run in self.runs() if ID in run.tags
        }
        found = {cell: dict(self._database.execute(query, [key])) for cell, key in examples.items()}
        return {cell: cells.of_parameters(each) for cell, each in found.items() if each}

    def add(self, entries: Iterable[Entry]) -> list[str]:
        """The keys of a batch start alike, so its rows are neighbours in every index."""
        entries, prefix = list(entries), uuid.uuid4().hex[:6]
        keys = sorted(prefix + uuid.uuid4().hex[len(prefix) :] for _ in entries)
        new = dict(zip(keys, entries, strict=True))
        root = sqlite.local_folder(self._location)
        assert root
        try:
            for key, entry in new.items():
                write_files(root / key / "artifacts", entry.artifacts)
            with self._database:
                for key, entry in new.items():
                    for table, rows in self._rows(key, entry):
                        self._insert(table, [(key, *row) for row in rows])
        except (OSError, sqlite3.Error):
            for key in new:
                shutil.rmtree(root / key, ignore_errors=True)
            raise
        return list(new)

    def add_artifacts(self, key: str, files: Mapping[str, bytes]) -> None:
        query = "SELECT artifact_uri FROM runs WHERE run_uuid = ?"
        folder = sqlite.local_folder(self._database.execute(query, [key]).fetchone()[0])
        if folder:
            write_files(folder, files)
        else:
            super().add_artifacts(key, files)

    def set_tags(self, changes: Mapping[str, Tags]) -> None:
        rows = [(key, *tag) for key, tags in changes.items() for tag in tags.items()]
        removal = "DELETE FROM tags WHERE run_uuid = ? AND key = ?"
        with self._database:
            self._database.executemany(removal, [row[:2] for row in rows if row[2] is None])
            self._insert("tags", [row for row in rows if row[2] is not None])

    def _rows(self, key: str, entry: Entry) -> Iterator[tuple[str, Iterable[tuple[Any, ...]]]]:
        place = f"{self._location}/{key}/artifacts"
        run = (entry.name, entry.status, entry.start, entry.end, place, self.experiment_id)
        yield "runs", [run + _SAME_IN_EVERY_RUN]
        yield "params", entry.parameters.items()
        yield "tags", (entry.tags | {"mlflow.runName": entry.name}).items()
        points = [
            (name, step, entry.start + step, _finite(value), math.isnan(value))
            for (name, step), value in sorted(entry.metrics.items())
        ]
        yield "metrics", points
        yield "latest_metrics", {point[0]: point for point in points}.values()

    def _insert(self, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
        columns = _COLUMNS[table]
        statement = f"INSERT OR REPLACE INTO {table} ({columns}) VALUES {_list(columns.split())}"
        self._database.executemany(statement, rows)


def _finite(value: float) -> float:
    """As MLflow stores it."""
    if math.isfinite(value):
        return value
    return 0.0 if math.isnan(value) else math.copysign(sys.float_info.max, value)


def _list(values: Sequence[object]) -> str:
    """A placeholder for each."""
    return f"({', '.join('?' * len(values))})"
