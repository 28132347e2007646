"""The process that does one of the runs of `workers`, and never outlives its parent."""

import ctypes
import os
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection

from etp_exp.errors import InputError
from etp_exp.solver.parallel import BULLETIN_SECONDS, Bulletin
from etp_exp.solver.run import Run

_PR_SET_PDEATHSIG = 1


class _Link:
    """Watches the run for the parent, and stops it at the parent's word."""

    def __init__(self, channel: Connection) -> None:
        self._channel, self._sent_at, self._stopping = channel, float("-inf"), False
        self._run: Run | None = None
        threading.Thread(target=self._listen, daemon=True).start()

    def __call__(self, run: Run) -> None:
        self._run = run
        if self._stopping:
            run.stop()
        if time.monotonic() - self._sent_at >= BULLETIN_SECONDS:
            self._sent_at = time.monotonic()
            self._channel.send(Bulletin(run.used, run.trace.iterations, run.trace.best))

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while self._channel.recv():
                self._stopping = True
                if self._run:
                    self._run.stop()
        os._exit(1)  # the parent has died


def main(channel: Connection) -> None:
    if sys.platform == "linux":  # this works even while a compiled loop holds the interpreter
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    for number in (signal.SIGINT, signal.SIGTERM):  # of a whole job: the parent decides
        signal.signal(number, lambda *_: None)
    os.set_inheritable(channel.fileno(), False)
    with suppress(ConnectionError):
        try:
            task = channel.recv()
            channel.send(task.run(_Link(channel)))
        except InputError as error:
            channel.send(error)
        except Exception:  # as text, since not every exception can be pickled
            channel.send(RuntimeError(f"a worker failed:\n{traceback.format_exc()}"))


if __name__ == "__main__":
    main(Connection(int(sys.argv[1])))
