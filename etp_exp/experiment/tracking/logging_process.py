"""The child process of a `Logger`, which keeps MLflow up to date with the driver's folder."""

import sys
import threading
import time
from collections import deque
from multiprocessing.connection import Connection
from pathlib import Path

from etp_exp.experiment.tracking.errors import explain
from etp_exp.experiment.tracking.mirror import Mirror

_SHARE_OF_A_CORE = 0.01
_BATCH = 10  # few enough that a run on the wall clock, whose core it takes, is not starved
_POLL_SECONDS = 5
_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 60, 900


def main(connection: Connection, folder: Path, name: str) -> int:
    """Log the runs whose ids come on standard input, and at its end all that is left.

    Sends None once the store is open, and the cause of each failure, after which it tries again.
    """
    ids: deque[str] = deque()
    closing = threading.Event()
    threading.Thread(target=_listen, args=(ids, closing), daemon=True).start()
    pause = _RETRY_SECONDS
    while True:
        last_try = closing.is_set()
        try:
            mirror = Mirror(folder, name)
            if not closing.is_set():
                ids.extend(mirror.unlogged())
                connection.send(None)
                _follow(mirror, ids, closing)
            mirror.complete(unfinished_too=False)  # time is short, or other shards go on
            return 0
        except Exception as error:  # from MLflow, its database, the network or the disk
            connection.send(explain(error, name, folder))
            if last_try:
                return 1
            closing.wait(pause)
            pause = min(2 * pause, _LONGEST_RETRY_SECONDS)


def _follow(mirror: Mirror, ids: deque[str], closing: threading.Event) -> None:
    """While runs are under way, take only a small share of one core, and let the rest wait.

    A low priority would not do: it cannot be raised at the end, and it starves a lock's holder.
    """
    pause = 0.0
    while not closing.wait(pause):
        began = time.process_time()
        batch = [ids.popleft() for _ in range(min(len(ids), _BATCH))]
        if batch:
            mirror.log(batch)
        pause = max(_POLL_SECONDS, (time.process_time() - began) / _SHARE_OF_A_CORE)


def _listen(ids: deque[str], closing: threading.Event) -> None:
    # Unbuffered, as Python cannot exit while a thread holds the lock of `sys.stdin`.
    with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
        for line in lines:
            ids.append(line.decode().strip())
    closing.set()
