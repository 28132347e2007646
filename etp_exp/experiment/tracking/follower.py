"""The process that keeps MLflow up to date with a driver's folder, at the bidding of a `Logger`."""

import os
import queue
import sys
import threading
from contextlib import suppress
from pathlib import Path

from etp_exp.experiment.tracking.mirror import Mirror
from etp_exp.records import record_path

_RETRY_SECONDS = 60
_NICENESS = 10


def main(folder: Path, name: str) -> int:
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
    sys.exit(main(Path(sys.argv[1]), sys.argv[2]))
