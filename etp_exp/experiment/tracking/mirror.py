"""Bring MLflow up to date with a folder of records. A receipt in the folder says that it is."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.experiment.locking import folder_lock
from etp_exp.experiment.planning.specs import digest
from etp_exp.experiment.tracking import store
from etp_exp.records import read_plan, read_record, record_files

_RECEIPT = ".mlflow-receipt"


class Mirror:
    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name
        self._lock = folder_lock(folder, "mlflow")
        self._logged: dict[str, int] = {}
        with self._lock:
            self._store = store.Store(name, folder)

    def catch_up(self) -> int:
        """Log the records that the store lacks, and return their number."""
        self.log_plan()
        complete = self._store.complete()
        return sum(self.log(file, complete) for file in record_files(self._folder))

    def log(self, file: Path, complete: set[str] | None = None) -> bool:
        seen = stamps([file])
        try:
            new = store.execution(read_record(file, trajectory=False)) not in (complete or ())
        except InputError:  # the driver and `status` tell of damaged records
            return False
        if new:
            with self._lock:
                self._store.log(read_record(file))
        self._logged |= seen
        return new

    def log_plan(self) -> None:
        if plan := read_plan(self._folder):
            with self._lock:
                self._store.log_plan(plan)

    def write_receipt(self) -> None:
        write_receipt(self._folder, self._name, self._logged, self._store.page)


def write_receipt(folder: Path, name: str, logged: dict[str, int], page: str = "") -> None:
    write_atomically(folder / _RECEIPT, f"{_receipt(folder, name, logged)} {page}")


def page(folder: Path) -> str:
    """The address of the folder's runs in MLflow's interface, if they have been logged."""
    with suppress(OSError):
        return (folder / _RECEIPT).read_text().partition(" ")[2]
    return ""


def is_current(folder: Path, name: str) -> bool:
    """Whether all was logged when we last looked. This spares a finished grid MLflow's start."""
    with suppress(OSError, InputError):
        expected = _receipt(folder, name, stamps(record_files(folder)))
        unchanged = (folder / _RECEIPT).read_text().startswith(expected)
        return unchanged and store.identity(name) is not None
    return False


def stamps(files: Iterable[Path]) -> dict[str, int]:
    return {file.name: file.stat().st_mtime_ns for file in files}


def _receipt(folder: Path, name: str, logged: dict[str, int]) -> str:
    return digest([store.identity(name), name, logged, read_plan(folder)])
