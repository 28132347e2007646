"""The process in which runs are done, one after another, at the bidding of a `Slot`."""

import faulthandler
import os
import shutil
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from etp_exp.experiment.planning.sources import install
from etp_exp.processes import kill_tree


def main(channel: int, lifeline: int, scratch: Path) -> None:
    _leave_watchman(channel, lifeline, scratch)
    faulthandler.enable()
    os.set_inheritable(channel, False)
    from etp_exp.experiment.execution.attempt import attempt  # heavy, so only after the fork

    connection = Connection(channel)
    with suppress(EOFError, ConnectionError):
        connection.send("ready")
        while True:
            job = connection.recv()
            with suppress(OSError):
                os.chdir(job.working_folder)
            install(job.sources, scratch / "modules")
            connection.send(attempt(job, connection.send))


def _leave_watchman(channel: int, lifeline: int, scratch: Path) -> None:
    """Fork a process that ends this one, and all that it has started, once the slot is gone.

    A thread could not: it would wait for ever on a compiled loop that holds the interpreter.
    """
    runner = psutil.Process()
    if child := os.fork():
        os.waitpid(child, 0)
        os.close(lifeline)
        return
    try:
        if os.fork() == 0:  # twice, so that it does not count as a child of the run
            os.close(channel)
            os.read(lifeline, 1)
            shutil.rmtree(scratch, ignore_errors=True)
            kill_tree(runner)
    finally:
        os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
