"""Bring MLflow up to date with a folder of records. As a process, keep it so for a driver."""

import os
import queue
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment.locking import folder_lock
from etp_exp.experiment.specs import digest
from etp_exp.experiment.tracking import store
from etp_exp.records import read_plan, read_record, record_files, record_path
from etp_exp.records.folder import write_atomically

_RECEIPT = ".mlflow-receipt"
_RETRY_SECONDS = 60
_NICENESS = 10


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
        return unchanged and not store.is_missing(store.tracking_uri())
    return False


def stamps(files: Iterable[Path]) -> dict[str, int]:
    return {file.name: file.stat().st_mtime_ns for file in files}


def _receipt(folder: Path, name: str, logged: dict[str, int]) -> str:
    uri = store.tracking_uri()
    return digest([store.database(uri) or uri, name, logged, read_plan(folder)])


def _serve(folder: Path, name: str) -> int:
    """Log the ids on standard input, up to an empty line. A store that fails is tried again."""
    _give_way()
    ids: queue.SimpleQueue[str] = queue.SimpleQueue()
    closing = threading.Event()
    threading.Thread(target=_listen, args=(ids, closing), daemon=True).start()
    while True:
        last_try = closing.is_set()
        try:
            mirror = Mirror(folder, name)
            mirror.catch_up()
            while not last_try and (run_id := ids.get()):
                mirror.log(record_path(folder, run_id))
            mirror.log_plan()
            mirror.write_receipt()
            return 0
        except Exception as error:  # from MLflow, its database, the network or the disk
            if last_try:
                print(" ".join(str(error).split())[:300] or type(error).__name__)
                return 1
            closing.wait(_RETRY_SECONDS)


def _give_way() -> None:
    """Take at most a tenth of a core from a run. Linux may weigh each session as a whole."""
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
        Path("/proc/self/autogroup").write_text(str(_NICENESS))


def _listen(ids: "queue.SimpleQueue[str]", closing: threading.Event) -> None:
    for line in sys.stdin:
        if not line.strip():
            closing.set()
            ids.put("")
            return
        ids.put(line.strip())
    os._exit(1)  # the driver has died


if __name__ == "__main__":
    sys.exit(_serve(Path(sys.argv[1]), sys.argv[2]))
