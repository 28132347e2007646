"""Which physical cores this process may use, and how a worker gets one for itself. Linux only."""

import fcntl
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

_ROOT = Path("/")


def usable() -> list[set[int]]:
    """The hardware threads of each core, as far as they are in our affinity mask."""
    found: dict[str, set[int]] = {}
    for cpu in sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else ():
        found.setdefault(read_system_file(_siblings_file(cpu)) or str(cpu), set()).add(cpu)
    return list(found.values())


def limits() -> Iterator[int]:
    """The numbers of cores to which Slurm and the quotas of our cgroups hold us."""
    # Slurm does not always bind a job to its share. And it may count the idle threads of whole
    # cores as CPUs, so our job scripts say how many were asked for.
    for name in ("SLURM_CPUS_ON_NODE", "ETP_CORES"):
        with suppress(KeyError, ValueError):
            yield max(int(os.environ[name]), 1)
    for group in _cgroups():
        v1 = [read_system_file(group / f"cpu.cfs_{name}_us") for name in ("quota", "period")]
        with suppress(ValueError):
            quota, period = map(int, read_system_file(group / "cpu.max").split() or v1)
            if quota > 0:
                yield max(quota // period, 1)


def are_all_ours(workers: int) -> bool:
    """Whether so many workers take exactly the usable cores. Otherwise those may be shared."""
    return workers == len(usable()) and all(limit >= workers for limit in limits())


class Claim:
    """A core that no other worker on the machine has, of any grid or user, while this lives."""

    def __init__(self) -> None:
        self._threads: frozenset[int] = frozenset()
        self._lock: IO | None = None

    def threads(self) -> frozenset[int]:
        """The core's hardware threads. There are none for as long as no core is free."""
        for threads in [] if self._threads else usable():
            with suppress(OSError):  # the core's own file serves as its lock
                self._lock = _siblings_file(min(threads)).open()
                fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                self._threads = frozenset(threads)
                break
            if self._lock:
                self._lock.close()
        return self._threads


def pin(pid: int, cores: Sequence[frozenset[int]]) -> None:
    """Keep the process to these claimed cores. If a claim got none, it runs where it may."""
    if all(cores):
        with suppress(OSError):
            os.sched_setaffinity(pid, frozenset().union(*cores))


def _cgroups() -> Iterator[Path]:
    """Ours and those above it, in version 1 and 2. A container sees its own as the root."""
    for line in read_system_file(_ROOT / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            own = Path(path.lstrip("/"))
            for mount in {controllers, "cpu" if controllers else ""}:
                yield from (_ROOT / "sys/fs/cgroup" / mount / up for up in (own, *own.parents))


def _siblings_file(cpu: int) -> Path:
    return _ROOT / f"sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list"


def read_system_file(file: Path) -> str:
    """Its text, or "" on a system that lacks it."""
    with suppress(OSError):
        return file.read_text()
    return ""
