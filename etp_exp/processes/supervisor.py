"""The script between a parent and its `Child`. It kills the child's processes once either ends.

A thread in the child could not: a compiled loop holds the interpreter. On Linux the script adopts
orphans, so a process that detaches is found too. It ends with the child's own exit status.
"""

import ctypes
import os
import resource
import select
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import NoReturn

import psutil

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def adopt_orphans() -> None:
    """From now on, a descendant whose parent ends becomes our child. Only Linux can do that."""
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)


def kill_descendants(program: subprocess.Popen | None = None) -> None:
    """Kill and collect them all. If `program` is among them, it learns its exit status."""
    while _any_alive(program):
        _signal_all(signal.SIGKILL)
        time.sleep(0.005)


def end_as(status: int) -> NoReturn:
    """End as a process with this status did: by the same exit, or by the same signal."""
    if status < 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(OSError):  # SIGKILL has no handler
            signal.signal(-status, signal.SIG_DFL)
        signal.raise_signal(-status)
    sys.exit(status)


def _any_alive(program: subprocess.Popen | None) -> bool:
    """Collect the processes that have ended, and say whether any is left."""
    with suppress(ChildProcessError):
        while True:
            pid, status = os.waitpid(-1, os.WNOHANG)
            if not pid:
                return True
            if program and pid == program.pid:
                program.returncode = os.waitstatus_to_exitcode(status)
    return False


def _signal_all(number: int) -> None:
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.send_signal(number)


def _watch(program: subprocess.Popen, lifeline: int, parent: int) -> bool:
    """Wait for the program's end, or for that of its grace. False if the parent let go first."""
    signals, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    end = None
    while _any_alive(program) and (time.monotonic() < end if end else program.returncode is None):
        ready = select.poll()
        for descriptor in (signals, lifeline):
            ready.register(descriptor, select.POLLIN)
        heard = {fd: os.read(fd, 64) for fd, _ in ready.poll(10 if end else 1000)}
        if heard.get(lifeline) == b"" or os.getppid() != parent:
            return False
        if lifeline in heard:
            end = time.monotonic() + float(heard[lifeline])
            _signal_all(signal.SIGTERM)
    return True


def _main(descriptors: str, scratch: str, *command: str) -> int:
    parent, (lifeline, *passed) = os.getppid(), map(int, descriptors.split(","))
    for number in (signal.SIGINT, signal.SIGTERM):  # sent to a whole job: the parent decides
        signal.signal(number, lambda *_: None)
    adopt_orphans()
    try:
        program = subprocess.Popen(
            command,
            pass_fds=passed,
            start_new_session=True,
            preexec_fn=lambda: _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL),
        )
    except OSError as error:
        return os.write(lifeline, b"-%d" % (error.errno or 1))
    wanted = False
    with suppress(ConnectionError):
        os.write(lifeline, b"%d" % program.pid)
        for descriptor in (0, 1, 2, *passed):  # so that each pipe closes with the program's end
            os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
        wanted = _watch(program, lifeline, parent)
    with suppress(ProcessLookupError, PermissionError):  # for where orphans cannot be adopted
        os.killpg(program.pid, signal.SIGKILL)
    kill_descendants(program)
    if scratch and not wanted:
        shutil.rmtree(scratch, ignore_errors=True)
    end_as(program.returncode)


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
