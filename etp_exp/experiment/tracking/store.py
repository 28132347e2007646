"""MLflow: the only module that knows it. A store is derived from records, and can be rebuilt."""

import base64
import hashlib
import json
import logging
import os
import tempfile
import time
import zlib
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from etp_exp.errors import InputError, unknown
from etp_exp.experiment.config import slug
from etp_exp.experiment.tracking import entries, sqlite
from etp_exp.records import Plan, Record, read_record, record_path, write_plan, write_record
from etp_exp.records.encoding import decode_plan, encode

_DEFAULTS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    # Give up on a server quickly: whatever is not logged now is logged later.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "20",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
}
_RECORD = "record.json"
_ID, _EXECUTION, _FOLDER = "etp_exp.id", "etp_exp.execution", "etp_exp.folder"
_PLAN = "mlflow.etp_exp.plan"  # the interface hides tags that begin so
_LONGEST_TAG = 5000
_VIEW = "costs"
_COLUMNS = [
    *(f"metrics.`{key}`" for key in ("cost", "unplaced", "seconds_to_feasible")),
    *(f"params.`{key}`" for key in ("algorithm", "dataset", "instance", "seed")),
]


def tracking_uri() -> str:
    """MLflow's own default, unless MLFLOW_TRACKING_URI is set."""
    return os.environ.get("MLFLOW_TRACKING_URI") or f"{sqlite.SCHEME}mlflow.db"


def identity(name: str) -> object:
    """What tells this experiment from any other of its name, as far as we can see without MLflow.

    None if it is known to be gone.
    """
    uri = tracking_uri()
    if not (file := sqlite.file_of(uri)):
        return uri
    query = "SELECT creation_time FROM experiments WHERE name = ? AND lifecycle_stage = 'active'"
    created = sqlite.first_row(file, query, name)
    return created and (str(file), *created)


class Store:
    """One experiment in the store, fed from one folder."""

    def __init__(self, name: str, folder: Path) -> None:
        self._folder = str(folder.resolve())
        uri = tracking_uri()
        with sqlite.opening(uri, lambda draft: _client(draft).search_experiments()):
            self._client = _client(uri)
            self._id = self._open(name)

    @property
    def page(self) -> str:
        """Where the runs are in MLflow's interface, which by itself opens on language models."""
        parts = urlsplit(tracking_uri())
        server = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"
        base = server if parts.scheme in ("http", "https") else "http://127.0.0.1:5000"
        query = f"workflowType=machine_learning&viewStateShareKey={_VIEW}"
        return f"{base}/#/experiments/{self._id}/runs?{query}"

    def complete(self) -> set[str]:
        """The `execution` of each record that is logged in full."""
        runs = _search(self._client, self._id)
        return {run.data.tags.get(_EXECUTION) for run in runs if run.info.status != "RUNNING"}

    def log(self, record: Record) -> None:
        """Afterwards the store holds the record once, whatever earlier attempts have left."""
        from mlflow.entities import Metric, Param

        if self._tidy(record):
            return
        client, start = self._client, _milliseconds(record.provenance.started)
        tags = {_ID: slug(record.id), _EXECUTION: execution(record), _FOLDER: self._folder}
        run = client.create_run(self._id, start, tags | entries.tags(record), entries.name(record))
        metrics = [
            Metric(key, value, start + step, step) for key, value, step in entries.metrics(record)
        ]
        parameters = [Param(*item) for item in entries.parameters(record).items()]
        client.log_batch(run.info.run_id, metrics, parameters)
        with tempfile.TemporaryDirectory() as scratch:
            for name, text in (entries.artifacts(record) | {_RECORD: encode(record)}).items():
                Path(scratch, name).write_bytes(text.encode(errors="replace"))
            client.log_artifacts(run.info.run_id, scratch)
        end = start + round(1000 * record.outcome.seconds) if record.outcome else start
        client.set_terminated(run.info.run_id, "FINISHED" if record.outcome else "FAILED", end)

    def log_plan(self, plan: Plan) -> None:
        """An experiment has no artifacts, so the plan goes into its tags, packed."""
        text = base64.b64encode(zlib.compress(encode(plan).encode())).decode()
        parts = [text[at : at + _LONGEST_TAG] for at in range(0, len(text), _LONGEST_TAG)]
        for number, part in enumerate(parts):
            self._client.set_experiment_tag(self._id, f"{_PLAN}.{number}", part)
        self._client.set_experiment_tag(self._id, _PLAN, len(parts))

    def _open(self, name: str) -> str:
        client = self._client
        found = client.get_experiment_by_name(name)
        if found and found.lifecycle_stage == "active":
            return found.experiment_id
        if found:  # a deleted experiment keeps its name, and only an active one can be renamed
            client.restore_experiment(found.experiment_id)
            client.rename_experiment(found.experiment_id, f"{name} (deleted {time.time():.0f})")
            client.delete_experiment(found.experiment_id)
        state = json.dumps({"selectedColumns": _COLUMNS})
        view = {"name": _VIEW, "createdAt": round(1000 * time.time()), "state": state}
        tags = {
            "mlflow.experimentKind": "custom_model_development",
            f"mlflow.sharedViewState.{_VIEW}": json.dumps(view),
        }
        return client.create_experiment(name, tags=tags)

    def _tidy(self, record: Record) -> bool:
        """Delete what the record supersedes, and say whether it is there already."""
        present = False
        for run in _search(self._client, self._id, f"tags.`{_ID}` = '{slug(record.id)}'"):
            same = run.data.tags.get(_EXECUTION) == execution(record)
            if same and run.info.status != "RUNNING" and not present:
                present = True
            elif same or run.info.status == "FAILED" or run.data.tags[_FOLDER] == self._folder:
                self._client.delete_run(run.info.run_id)
        return present


def execution(record: Record) -> str:
    """Tells one execution of a run from another, as its id does not."""
    origin = record.provenance
    return hashlib.sha256(f"{record.id} {origin.host} {origin.started}".encode()).hexdigest()[:16]


def download_records(name: str, folder: Path) -> None:
    """Fill `folder` with an MLflow experiment's plan and records: the latest of each run."""
    uri = tracking_uri()
    if (file := sqlite.file_of(uri)) and sqlite.is_missing(file):
        raise InputError(f"{file}: no such MLflow store; set MLFLOW_TRACKING_URI")
    try:
        _download(_client(uri), name, Path(folder))
    except InputError:
        raise
    except Exception as error:  # from MLflow, its database or the network
        raise InputError(f"cannot read the MLflow experiment {name!r}: {error}") from None


def _download(client: Any, name: str, folder: Path) -> None:
    found = client.get_experiment_by_name(name)
    if not found or found.lifecycle_stage != "active":
        known = [experiment.name for experiment in client.search_experiments()]
        raise InputError(unknown("MLflow experiment", name, known))
    folder.mkdir(parents=True, exist_ok=True)
    if count := int(found.tags.get(_PLAN, 0)):
        text = "".join(found.tags[f"{_PLAN}.{number}"] for number in range(count))
        write_plan(folder, decode_plan(zlib.decompress(base64.b64decode(text)), name))
    for run in _search(client, found.experiment_id):  # the latest first
        run_id = run.data.tags.get(_ID)
        if run_id and run.info.status != "RUNNING" and not record_path(folder, run_id).exists():
            with tempfile.TemporaryDirectory() as scratch:
                file = client.download_artifacts(run.info.run_id, _RECORD, scratch)
                write_record(folder, read_record(Path(file)))


def _client(uri: str) -> Any:
    for key, value in _DEFAULTS.items():
        os.environ.setdefault(key, value)
    from mlflow import MlflowClient

    for library in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(library).setLevel(logging.ERROR)
    return MlflowClient(uri)


def _search(client: Any, experiment_id: str, query: str = "") -> Iterator[Any]:
    page = client.search_runs([experiment_id], query)
    yield from page
    while page.token:
        page = client.search_runs([experiment_id], query, page_token=page.token)
        yield from page


def _milliseconds(moment: str) -> int:
    return round(1000 * datetime.fromisoformat(moment).timestamp())
