"""A folder's note that all its records are logged. It spares a finished grid MLflow's start."""

import shlex
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.experiment.planning.specs import digest
from etp_exp.experiment.tracking import sqlite
from etp_exp.experiment.tracking.client import server, tracking_uri
from etp_exp.records import read_plan, record_files

FILE = ".mlflow-receipt"


def stamps(files: Iterable[Path]) -> dict[str, int]:
    """When each file was last written."""
    return {file.name: file.stat().st_mtime_ns for file in files}


def write(folder: Path, name: str, logged: dict[str, int], page: str = "") -> None:
    """`logged` are the `stamps` of the records, from before they were read."""
    write_atomically(folder / FILE, f"{_fingerprint(folder, name, logged)} {page}")


def is_current(folder: Path, name: str) -> bool:
    """Whether all was logged, and neither the folder nor the store has changed since."""
    with suppress(OSError, InputError, UnicodeError):
        expected = _fingerprint(folder, name, stamps(record_files(folder)))
        return (folder / FILE).read_text().startswith(expected) and _experiment(name) is not None
    return False


def page(folder: Path) -> str:
    """The address of the folder's runs in MLflow's interface, if they have been logged."""
    with suppress(OSError, UnicodeError):
        return (folder / FILE).read_text().partition(" ")[2]
    return ""


def directions(folder: Path) -> list[str]:
    """The lines that tell a user how to see the folder's runs, if they have been logged.

    `mlflow ui` does not read MLFLOW_TRACKING_URI, so its command names the store.
    """
    address, uri = page(folder), tracking_uri()
    if not address or server():
        return [f"MLflow: {address}"] if address else []
    command, file = "MLFLOW_DISABLE_TELEMETRY=true mlflow ui", sqlite.file_of(uri)
    if not file:  # the address of a database may hold a password
        command += ' --backend-store-uri "$MLFLOW_TRACKING_URI"'
    elif file != Path("mlflow.db").resolve():
        command += f" --backend-store-uri {shlex.quote(f'{sqlite.SCHEME}{file}')}"
    return [f"MLflow: {address}", f"        after `{command}`"]


def _fingerprint(folder: Path, name: str, logged: dict[str, int]) -> str:
    return digest([_experiment(name), name, folder.resolve(), logged, read_plan(folder)])


def _experiment(name: str) -> object:
    """What tells it from others of its name, as far as we can see without MLflow. None if gone."""
    uri = tracking_uri()
    file = sqlite.file_of(uri)
    if not file:
        return uri
    query = "SELECT creation_time FROM experiments WHERE name = ? AND lifecycle_stage = 'active'"
    created = sqlite.first_row(file, query, name)
    return created and (str(file), *created)
