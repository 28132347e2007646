"""Put an error of MLflow, its database or its server in words that say what to do."""

import re
import shlex
import sqlite3
from pathlib import Path

from etp_exp.experiment.tracking import sqlite
from etp_exp.experiment.tracking.client import server, tracking_uri

_LONGEST = 300


def check_store() -> None:
    """Raise if a SQLite store is damaged, even where logging would not notice."""
    file = sqlite.file_of(tracking_uri())
    if file and sqlite.is_damaged(file):
        raise sqlite3.DatabaseError(f"{file} is damaged")


def explain(error: Exception, name: str, folder: Path | None = None) -> str:
    """One line. `name` is the experiment's, and `folder` is the one that was being logged."""
    file = sqlite.file_of(tracking_uri())
    if file and sqlite.is_damaged(file):
        return _rebuilding(file, folder)
    text = " ".join(str(error).split()) or type(error).__name__
    address = server()
    if address:
        # Artifacts travel outside MLflow's REST calls, and fail with the errors of `requests`.
        status = getattr(getattr(error, "response", None), "status_code", None)
        code = getattr(error, "error_code", None)
        if code == "UNAUTHENTICATED" or status == 401:
            return (
                f"the server {address} needs a valid user name and password: set "
                "MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD"
            )
        if code == "PERMISSION_DENIED" or status == 403:
            cause = (
                f"the server {address} denies you permission for the experiment {name!r}, which "
                "probably belongs to another user: ask its owner for permission"
            )
            rename = f"`{track_command(folder)} --name NEW`, or `name=NEW` for a new grid"
            return f"{cause}, or choose another name with {rename}" if folder else cause
        if "Max retries exceeded" in text and "too many" not in text:
            reason = re.search(r"\[Errno -?\d+\] ([^'\"]+)|(timed out)", text)
            if reason:
                return f"the server {address} cannot be reached ({reason[1] or reason[2]})"
    return re.sub(r"://[^/\s]*@", "://", text)[:_LONGEST]  # an address may hold a password


def _rebuilding(file: Path, folder: Path | None) -> str:
    quoted = shlex.quote(str(file))
    return (
        f"{file} is damaged. To rebuild it from the records, set it aside with "
        f"`mv {quoted} {quoted}.damaged`, and run `{track_command(folder)}` and the same for each "
        "other result folder"
    )


def track_command(folder: Path | None) -> str:
    return f"etp-exp track {shlex.quote(str(folder or 'DIR'))}"
