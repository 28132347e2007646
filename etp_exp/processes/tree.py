"""A process with all that it has started: who they are, and the CPU time that they have used."""

import os
from contextlib import suppress

import psutil


class Descendants:
    """The descendants of a process, which are cheap to list again and again.

    Only processes that are new since the last listing are asked for their parents. Unless the
    process `has_some` already, that goes for the first listing too.
    """

    def __init__(self, pid: int, has_some: bool = False) -> None:
        self._root = pid
        self._seen = set() if has_some else set(psutil.pids())
        self._found: dict[int, psutil.Process] = {}
        self._last_seen: dict[psutil.Process, float] = {}  # the CPU seconds of each
        self._as_last_seen = self._cpu_seconds = 0.0

    def alive(self) -> list[psutil.Process]:
        """Each comes after its parent."""
        pids = set(psutil.pids())
        self._found = {pid: process for pid, process in self._found.items() if pid in pids}
        new_by_parent: dict[int, list[psutil.Process]] = {}
        for pid in pids - self._seen:
            with suppress(psutil.Error):
                process = psutil.Process(pid)
                new_by_parent.setdefault(process.ppid(), []).append(process)
        self._seen = pids
        parents = [self._root, *self._found]
        while parents:
            for child in new_by_parent.pop(parents.pop(), ()):
                self._found[child.pid] = child
                parents.append(child.pid)
        return list(self._found.values())

    def cpu_seconds(self, awaited: float) -> float:
        """The CPU time of them all, given that of the children which the process has `awaited`.

        Linux adds an ended process's time to its parent's. Parents are read first, so one that ends
        meanwhile is missed once, and never counted twice. macOS does not show that sum, and there
        each process counts as it was last seen.
        """
        by_parents = awaited
        for process in self.alive():
            with suppress(psutil.Error):
                times = process.cpu_times()
                own = times.user + times.system
                by_parents += own + times.children_user + times.children_system
                self._as_last_seen += own - self._last_seen.get(process, 0)
                self._last_seen[process] = own
        self._cpu_seconds = max(self._cpu_seconds, by_parents, self._as_last_seen)
        return self._cpu_seconds


def is_suspended(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return bool(process.status() == psutil.STATUS_STOPPED)
    return False


def has_children() -> bool:
    """Whether this process may have any. It costs one system call, and collects none of them."""
    if not hasattr(os, "waitid"):  # macOS, before Python 3.13
        return True
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True
