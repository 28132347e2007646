"""Where the MLflow store is, and MLflow's client for it."""

import logging
import os
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

from etp_exp.experiment.tracking import sqlite

_DEFAULTS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    # Give up on a server quickly: whatever is not logged now is logged later.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "20",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
}


def tracking_uri() -> str:
    """MLflow's own default, unless MLFLOW_TRACKING_URI is set."""
    return os.environ.get("MLFLOW_TRACKING_URI") or f"{sqlite.SCHEME}mlflow.db"


def server() -> str | None:
    """The address of the tracking server without any password, or None if there is no server."""
    parts = urlsplit(tracking_uri())
    if parts.scheme not in ("http", "https"):
        return None
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"


def connect(uri: str) -> Any:
    """Import MLflow, with its telemetry off, and return an `MlflowClient`."""
    for key, value in _DEFAULTS.items():
        os.environ.setdefault(key, value)
    if sqlite.file_of(uri):  # a pooled connection would cling to a file that has been replaced
        os.environ.setdefault("MLFLOW_SQLALCHEMYSTORE_POOLCLASS", "NullPool")
    from mlflow import MlflowClient

    for library in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    return MlflowClient(uri)


def search(client: Any, experiment_id: str, query: str = "") -> Iterator[Any]:
    """The runs that match, the latest first, from all the pages of the answer."""
    page = client.search_runs([experiment_id], query)
    yield from page
    while page.token:
        page = client.search_runs([experiment_id], query, page_token=page.token)
        yield from page
