"""Bring MLflow up to date with a folder of records.

A run in the store is known by its execution, never by a path. It is deleted only if the folder's
ledger has it, and the folder has since replaced it or set it aside.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from etp_exp.errors import InputError
from etp_exp.experiment.keys import slug
from etp_exp.experiment.locking import folder_lock
from etp_exp.experiment.tracking import (
    cells,
    entries,
    experiments,
    folder_tag,
    parents,
    receipt,
    sqlite,
    sqlite_store,
    views,
)
from etp_exp.experiment.tracking.client import connect, tracking_uri
from etp_exp.experiment.tracking.entries import EXECUTION, FOLDER, ID, LAYOUT, PRESENT_LAYOUT
from etp_exp.experiment.tracking.ledger import Ledger
from etp_exp.experiment.tracking.store import LoggedRun, Store
from etp_exp.records import Record, read_plan, read_record, record_files, record_path
from etp_exp.records.soundness import flaw
from etp_exp.waiting import with_progress

_BATCH = 200


class Mirror:
    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name
        self._lock, self._ledger = folder_lock(folder, "mlflow"), Ledger(folder)
        with self._lock:
            self._store = _open_store(folder, name)
        self._tag = folder_tag.tag_of(folder)
        self._entries = entries.Entries(read_plan(folder), self._tag)

    def unlogged(self) -> list[str]:
        """Compare the whole folder with the store. Returns the ids of the runs that it lacks."""
        with self._lock:
            return self._unlogged()

    def log(self, ids: Sequence[str]) -> int:
        """Log those of these runs that the store lacks, and return their number."""
        with self._lock:
            records = {slug(r.id): r for r in _records(self._folder, ids, trajectory=True)}
            held = {run_id: _held(record) for run_id, record in records.items()}
            missing = self._tidy(held, self._store.runs(list(held)))
            self._store.add(self._entries.of(records[run_id]) for run_id in missing)
        return len(missing)

    def complete(self, *, unfinished_too: bool = True) -> int:
        """Log all that is left, with the parent runs, and return the number of runs logged.

        Without `unfinished_too`, a grid with missing runs gets no new parents.
        """
        stamps = receipt.stamps(record_files(self._folder))
        with self._lock:
            plan = read_plan(self._folder)
            self._entries = entries.Entries(plan, self._tag)
            ids = self._unlogged()
            for batch in self._batches(ids):
                self._store.add(batch)
            if plan:
                experiments.log_plan(self._store.client, self._store.experiment_id, plan)
                parents.update(
                    self._store, self._ledger, self._folder, plan, unfinished_too=unfinished_too
                )
        receipt.write(self._folder, self._name, stamps, views.address(self._store.experiment_id))
        return len(ids)

    def _batches(self, ids: list[str]) -> Iterator[list[entries.Entry]]:
        records = _records(self._folder, with_progress(ids, "logging to MLflow"), trajectory=True)
        for batch in iter(lambda: list(islice(records, _BATCH)), []):
            self._ledger.add(map(entries.execution, batch))  # a run may have been done again
            yield list(map(self._entries.of, batch))

    def _unlogged(self) -> list[str]:
        """A record that the plan does not name is not logged beside runs that are unlike it."""
        held, setups = {}, {}
        for record in _all_records(self._folder):
            held[slug(record.id)] = _held(record)
            setups[slug(record.id)] = {record.cell_key: cells.of_record(record)}
        aside = [
            (slug(record.id), entries.execution(record))
            for place in self._folder.glob("set_aside/*")
            for record in _all_records(place)
        ]
        runs = self._store.runs()
        self._claim_older(runs, {execution for _, execution in [*held.items(), *aside]})
        self._ledger.add(execution for _, execution in aside)
        missing = self._tidy({run_id: "" for run_id, _ in aside} | held, runs)
        company, wanted = cells.Company(cells.of_plan(read_plan(self._folder))), []
        for run_id in missing:
            if company.admits(setups[run_id]):
                company.add(setups[run_id])
                wanted.append(run_id)
        return wanted

    def _tidy(self, held: dict[str, str], runs: Iterable[LoggedRun]) -> list[str]:
        """Leave each held execution in the store at most once, and none that it has replaced.

        `held` gives the folder's execution for each run id, or "" if it has none that counts.
        Returns the ids that the store lacks.
        """
        self._ledger.add(filter(None, held.values()))
        ours = self._ledger.read()
        kept: dict[str, LoggedRun] = {}
        for run in runs:
            run_id = run.tags.get(ID, "")
            if run_id not in held or run.execution not in ours:
                continue
            if run.execution == held[run_id] and run.complete and run_id not in kept:
                kept[run_id] = run
            elif run.execution == held[run_id] or not self._is_in_a_copy(run):
                self._store.delete(run.key)
        moved = [run for run in kept.values() if run.tags.get(FOLDER) != self._tag]
        self._store.set_tags(
            {r.key: {FOLDER: self._tag} for r in moved if not self._is_in_a_copy(r)}
        )
        self._renew(kept)
        return [run_id for run_id, execution in held.items() if execution and run_id not in kept]

    def _renew(self, kept: dict[str, LoggedRun]) -> None:
        """Give lost files back to a run, and today's tags and files to one of an older layout."""
        due = [
            run_id
            for run_id, run in kept.items()
            if run.lacks_artifacts or run.tags.get(LAYOUT) != PRESENT_LAYOUT
        ]
        tags = {}
        for record in _records(self._folder, with_progress(due, "renewing runs"), trajectory=True):
            key, entry = kept[slug(record.id)].key, self._entries.of(record)
            self._store.add_artifacts(key, entry.artifacts)
            tags[key] = entry.tags
        self._store.set_tags(tags)

    def _is_in_a_copy(self, run: LoggedRun) -> bool:
        """Whether another folder, from which it was logged, still holds this execution."""
        place = folder_tag.folder_of(run.tags.get(FOLDER, self._tag))
        if place is None or place == self._folder.resolve():
            return False
        return run.execution in map(entries.execution, _records(place, [run.tags[ID]]))

    def _claim_older(self, runs: Sequence[LoggedRun], held: set[str]) -> None:
        """Enter in the ledger what this folder has logged in an older layout.

        Layout 2 named an execution otherwise. Layout 1 had no ledger, and no tag to say so.
        """
        listed = self._ledger.read()
        first = [run for run in runs if LAYOUT not in run.tags]
        places = {run.tags.get(FOLDER) for run in first if run.execution in held}
        if (self._folder / receipt.FILE).exists() and not self._ledger.file.exists():
            places.add(entries.storable(str(self._folder.resolve())))
        claimed = [run for run in runs if run.tags[EXECUTION] in listed]
        claimed += [run for run in first if run.tags.get(FOLDER) in places]
        self._ledger.add(run.execution for run in claimed)


def _open_store(folder: Path, name: str) -> Store:
    uri, plan = tracking_uri(), read_plan(folder)
    file = sqlite.file_of(uri)
    with sqlite.opening(uri, lambda draft: connect(draft).search_experiments()):
        client = connect(uri)
        store_of = partial(_store_of, client, file)
        experiment = experiments.find_or_create(client, name, plan, store_of)
        experiments.add_views(client, experiment)
        if plan:  # which shows at once if we may not write
            experiments.log_plan(client, experiment.experiment_id, plan)
        if file:
            sqlite.relocate_artifacts(file, experiments.PLAN)
            views.keep_in_model_training(file, experiment.experiment_id)
        return store_of(client.get_experiment(experiment.experiment_id))


def _store_of(client: Any, file: Path | None, experiment: Any) -> Store:
    location = experiment.artifact_location
    if file and sqlite_store.fits(file, location):
        return sqlite_store.SqliteStore(client, experiment.experiment_id, file, location)
    return Store(client, experiment.experiment_id)


def _held(record: Record) -> str:
    """Its execution, or "" if its figures cannot be true."""
    return "" if flaw(record) else entries.execution(record)


def _all_records(folder: Path) -> Iterator[Record]:
    ids = [file.stem for file in record_files(folder)]
    return _records(folder, with_progress(ids, "comparing the records with MLflow"))


def _records(folder: Path, ids: Iterable[str], *, trajectory: bool = False) -> Iterator[Record]:
    """Damaged records are left out: the driver, `status` and `track` tell of them."""
    for run_id in ids:
        with suppress(InputError):
            file = record_path(folder, run_id)
            yield read_record(file, trajectory=trajectory, large_solution=False)
