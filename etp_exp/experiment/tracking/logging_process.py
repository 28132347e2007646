"""The child process of a `Logger`, which keeps MLflow up to date with the driver's folder."""

import os
import queue
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from etp_exp.experiment.tracking.mirror import Mirror
from etp_exp.records import record_path

_RETRY_SECONDS = 60
_NICENESS = 10


def main(connection: Connection, folder: Path, name: str) -> int:
    """Log the ids on standard input, up to an empty line. A store that fails is tried again."""
    _lower_priority()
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
                connection.send(" ".join(str(error).split())[:300] or type(error).__name__)
                return 1
            closing.wait(_RETRY_SECONDS)


def _lower_priority() -> None:
    """Take at most a tenth of a core from a run. Linux may weigh each session as a whole."""
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
        Path("/proc/self/autogroup").write_text(str(_NICENESS))


def _listen(ids: "queue.SimpleQueue[str]", closing: threading.Event) -> None:
    while run_id := sys.stdin.readline().strip():
        ids.put(run_id)
    closing.set()
    ids.put("")
