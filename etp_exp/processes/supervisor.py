"""Run a program so that none of its processes outlives the run, or the process that started it.

This file is also the script that stands between the two. On Linux it adopts the program's orphans,
so even a process that detaches stays its descendant. A byte on its standard input asks it to stop
the program gently; the end of that input means that its parent has gone.
"""

import ctypes
import json
import os
import select
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

import psutil

_POLL_SECONDS = 0.01
_PR_SET_CHILD_SUBREAPER = 36


def supervise(
    command: Sequence[str], due: Callable[[], bool], grace: float, scratch: str
) -> tuple[int, bool]:
    """Return the program's exit status, and whether it was stopped because `due()` said so.

    All that it prints goes to our standard error. If we die, the folder `scratch` is removed.
    """
    script = [sys.executable, "-P", __file__, str(grace), scratch, *command]
    pipe = subprocess.PIPE
    with subprocess.Popen(script, 0, stdin=pipe, stdout=pipe, start_new_session=True) as process:
        assert process.stdin and process.stdout
        while not select.select([process.stdout], [], [], _POLL_SECONDS)[0]:
            if due():
                with suppress(BrokenPipeError):
                    process.stdin.write(b".")
                break
        answer = json.loads(process.stdout.read() or '{"error": "its supervisor was killed"}')
    if "error" in answer:
        raise OSError(answer["error"])
    return answer["status"], answer["stopped"]


class _Tree:
    """The program and all that it starts."""

    def __init__(self, command: Sequence[str]) -> None:
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
        self.status: int | None = None
        self._program = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=sys.stderr, start_new_session=True
        )

    def alive(self) -> bool:
        """Collect the processes that have ended, and say whether any is left."""
        with suppress(ChildProcessError):
            while True:
                pid, status = os.waitpid(-1, os.WNOHANG)
                if pid == 0:
                    return True
                if pid == self._program.pid:
                    self.status = self._program.returncode = os.waitstatus_to_exitcode(status)
        return False

    def send(self, number: signal.Signals) -> None:
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                process.send_signal(number)

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):  # where orphans cannot be adopted
            os.killpg(self._program.pid, signal.SIGKILL)
        while self.alive():
            self.send(signal.SIGKILL)
            time.sleep(_POLL_SECONDS)


def _watch(tree: _Tree, grace: float) -> bool:
    """Wait for the program to end, or for its grace to. Returns whether it was told to stop."""
    deadline = None
    while tree.alive() and (time.monotonic() < deadline if deadline else tree.status is None):
        if select.select([0], [], [], _POLL_SECONDS)[0]:
            if not os.read(0, 1):
                raise EOFError
            deadline = time.monotonic() + grace
            tree.send(signal.SIGTERM)
    return deadline is not None


def _main(grace: str, scratch: str, *command: str) -> None:
    # Where a whole job is signalled, the parent decides what becomes of the run.
    signal.signal(signal.SIGTERM, lambda *_: None)
    try:
        tree = _Tree(command)
    except OSError as error:
        print(json.dumps({"error": error.strerror}))
        return
    try:
        try:
            stopped = _watch(tree, float(grace))
        finally:
            tree.kill()
        print(json.dumps({"status": tree.status, "stopped": stopped}), flush=True)
    except (EOFError, BrokenPipeError):
        shutil.rmtree(scratch, ignore_errors=True)


if __name__ == "__main__":
    _main(*sys.argv[1:])
