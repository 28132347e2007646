"""Read an experiment's plan and records back from MLflow."""

import tempfile
from pathlib import Path
from typing import Any

from etp_exp.errors import InputError, unknown
from etp_exp.experiment.tracking import sqlite
from etp_exp.experiment.tracking.artifacts import RECORD_FILE, record_in
from etp_exp.experiment.tracking.client import connect, search, tracking_uri
from etp_exp.experiment.tracking.entries import ID
from etp_exp.experiment.tracking.errors import explain
from etp_exp.experiment.tracking.experiments import logged_plan
from etp_exp.records import Record, record_path, write_plan, write_record
from etp_exp.waiting import with_progress


def download_records(name: str, folder: Path) -> None:
    """Fill `folder` with an MLflow experiment's plan and records.

    Of several executions of one run, the latest counts, as in a merge of folders.
    """
    uri = tracking_uri()
    file = sqlite.file_of(uri)
    if file and sqlite.is_missing(file):
        raise InputError(f"{file}: no such MLflow store; set MLFLOW_TRACKING_URI")
    try:
        _download(connect(uri), name, Path(folder), file)
    except InputError:
        raise
    except Exception as error:  # from MLflow, its database or the network
        cause = explain(error, name)
        raise InputError(f"cannot read the MLflow experiment {name!r}: {cause}") from None


def _download(client: Any, name: str, folder: Path, database: Path | None) -> None:
    found = client.get_experiment_by_name(name)
    if not found or found.lifecycle_stage != "active":
        known = [experiment.name for experiment in client.search_experiments()]
        raise InputError(unknown("MLflow experiment", name, known))
    folder.mkdir(parents=True, exist_ok=True)
    plan = logged_plan(found)
    if plan:
        write_plan(folder, plan)
    runs = [
        (run.data.tags[ID], run.info)
        for run in search(client, found.experiment_id)
        if ID in run.data.tags and run.info.status != "RUNNING"
    ]
    runs.sort(key=lambda run: (run[1].start_time, run[1].status != "FAILED"), reverse=True)
    for run_id, info in with_progress(runs, "reading from MLflow"):
        if not record_path(folder, run_id).exists():
            write_record(folder, _record(client, info, database))


def _record(client: Any, info: Any, database: Path | None) -> Record:
    if database:  # if it has been moved, the paths in it lead to the old place
        beside = database.parent / "mlruns" / info.experiment_id / info.run_id / "artifacts"
        if (beside / RECORD_FILE).exists():
            return record_in(beside)
    with tempfile.TemporaryDirectory() as scratch:
        return record_in(Path(client.download_artifacts(info.run_id, "", scratch)))
