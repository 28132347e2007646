"""Bring MLflow up to date with a folder of records.

A run in the store is known by its execution, never by a path. It is deleted only if the folder's
ledger has it, and the folder has since replaced it or set it aside.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment.keys import slug
from etp_exp.experiment.locking import folder_lock
from etp_exp.experiment.tracking import (
    entries,
    experiments,
    parents,
    receipt,
    sqlite,
    sqlite_store,
    views,
)
from etp_exp.experiment.tracking.client import connect, tracking_uri
from etp_exp.experiment.tracking.entries import FOLDER, ID, LAYOUT
from etp_exp.experiment.tracking.ledger import Ledger
from etp_exp.experiment.tracking.store import LoggedRun, Store
from etp_exp.records import Record, read_plan, read_record, record_files, record_path

_BATCH = 100


class Mirror:
    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name
        self._path = entries.folder_tags(folder)[FOLDER]
        self._lock, self._ledger = folder_lock(folder, "mlflow"), Ledger(folder)
        with self._lock:
            self._store = _open_store(folder, name)

    def unlogged(self) -> list[str]:
        """Compare the whole folder with the store. Returns the ids of the runs that it lacks."""
        with self._lock:
            held = dict(_executions(self._folder))
            aside = [pair for old in self._folder.glob("set_aside/*") for pair in _executions(old)]
            runs = self._store.runs()
            self._claim_unlisted(runs, {execution for _, execution in [*held.items(), *aside]})
            self._ledger.add(execution for _, execution in aside)
            missing = self._tidy({run_id: "" for run_id, _ in aside} | held, runs)
        return [run_id for run_id in missing if run_id in held]

    def log(self, ids: Sequence[str]) -> int:
        """Log those of these runs that the store lacks, and return their number."""
        with self._lock:
            records = {slug(r.id): r for r in _records(self._folder, ids, trajectory=True)}
            held = {run_id: entries.execution(record) for run_id, record in records.items()}
            missing = self._tidy(held, self._store.runs(list(held)))
            self._store.add(entries.of_record(records[run_id], self._folder) for run_id in missing)
        return len(missing)

    def complete(self, *, unfinished_too: bool = True) -> int:
        """Log all that is left, with the parent runs, and return the number of runs logged.

        Without `unfinished_too`, a grid with missing runs gets no new parents.
        """
        stamps = receipt.stamps(record_files(self._folder))
        ids = self.unlogged()
        count = sum(self.log(ids[at : at + _BATCH]) for at in range(0, len(ids), _BATCH))
        with self._lock:
            _log_plan(self._store.client, self._store.experiment_id, self._folder)
            held = dict(_executions(self._folder))
            parents.update(
                self._store, self._ledger, self._folder, held, unfinished_too=unfinished_too
            )
        receipt.write(self._folder, self._name, stamps, views.address(self._store.experiment_id))
        return count

    def _tidy(self, held: dict[str, str], runs: Iterable[LoggedRun]) -> list[str]:
        """Leave each held execution in the store at most once, and none that it has replaced.

        `held` gives the folder's execution for each run id, or "" if it has set all aside.
        Returns the ids that the store lacks.
        """
        self._ledger.add(filter(None, held.values()))
        ours = self._ledger.read()
        kept: dict[str, LoggedRun] = {}
        for run in runs:
            if (run_id := run.tags.get(ID, "")) not in held or run.execution not in ours:
                continue
            if run.execution == held[run_id] and run.complete and run_id not in kept:
                kept[run_id] = run
            elif run.execution == held[run_id] or not self._is_in_a_copy(run):
                self._store.delete(run.key)
        moved = [run for run in kept.values() if run.tags.get(FOLDER) != self._path]
        self._store.set_tag([r.key for r in moved if not self._is_in_a_copy(r)], FOLDER, self._path)
        bare = [run_id for run_id, run in kept.items() if run.lacks_artifacts]
        for record in _records(self._folder, bare, trajectory=True):
            self._store.add_artifacts(kept[slug(record.id)].key, entries.artifacts(record))
        return [run_id for run_id in held if run_id not in kept]

    def _is_in_a_copy(self, run: LoggedRun) -> bool:
        """Whether another folder, from which it was logged, still holds this execution."""
        place = run.tags.get(FOLDER, self._path)
        records = _records(Path(place), [run.tags[ID]]) if place != self._path else []
        return run.execution in map(entries.execution, records)

    def _claim_unlisted(self, runs: Iterable[LoggedRun], held: set[str]) -> None:
        """Enter in the ledger what release 0.1.0, which kept none, has logged from this folder."""
        old = [run for run in runs if LAYOUT not in run.tags]
        places = {run.tags.get(FOLDER) for run in old if run.execution in held}
        if (self._folder / receipt.FILE).exists() and not self._ledger.file.exists():
            places.add(self._path)
        self._ledger.add(run.execution for run in old if run.tags.get(FOLDER) in places)


def _open_store(folder: Path, name: str) -> Store:
    uri = tracking_uri()
    with sqlite.opening(uri, lambda draft: connect(draft).search_experiments()):
        client = connect(uri)
        experiment_id = experiments.find_or_create(client, name)
        _log_plan(client, experiment_id, folder)  # which shows at once if we may not write
        if file := sqlite.file_of(uri):
            sqlite.relocate_artifacts(file, experiments.PLAN)
            location = client.get_experiment(experiment_id).artifact_location
            if sqlite_store.fits(file, location):
                return sqlite_store.SqliteStore(client, experiment_id, file, location)
    return Store(client, experiment_id)


def _log_plan(client: object, experiment_id: str, folder: Path) -> None:
    if plan := read_plan(folder):
        experiments.log_plan(client, experiment_id, plan)


def _executions(folder: Path) -> Iterable[tuple[str, str]]:
    """The run id and the execution of each record."""
    for record in _records(folder, (file.stem for file in record_files(folder))):
        yield slug(record.id), entries.execution(record)


def _records(folder: Path, ids: Iterable[str], *, trajectory: bool = False) -> Iterable[Record]:
    """Damaged records are left out: the driver, `status` and `track` tell of them."""
    for run_id in ids:
        with suppress(InputError):
            yield read_record(record_path(folder, run_id), trajectory=trajectory)
