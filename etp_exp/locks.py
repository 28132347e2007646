"""Locks between processes, which a dead holder never keeps, even on a file system without flock."""

import errno
import fcntl
import sys
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLease, Timeout

_LEASE_SECONDS = 90  # longer than NFS may serve a file's old attributes
_QUIET_SECONDS = 2
_POLL_SECONDS = 0.5
_UNSUPPORTED = {errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.EINVAL, 524}  # 524: ENOTSUPP


def has_flock(folder: Path) -> bool:
    """Whether the folder's file system locks files. Some mounts of Lustre and NFS do not."""
    try:
        with tempfile.TemporaryFile(dir=folder, prefix=".") as probe:
            fcntl.flock(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in _UNSUPPORTED
    return True


class Lock:
    """The lock on `file`, for a `with` block. If it has to wait, it calls `say(waiting)`.

    Without flock it is a lease: a file that its holder keeps touching, and that another process
    may take over once that has stopped.
    """

    def __init__(self, file: Path, waiting: str = "", say: Callable[[str], None] | None = None):
        self._file = file
        self._waiting = waiting or f"waiting for the process that holds {file}; is it suspended?"
        self._say = say or (lambda text: print(text, file=sys.stderr, flush=True))

    def __enter__(self) -> None:
        try:
            self._lock.acquire(timeout=_QUIET_SECONDS)
        except Timeout:
            self._say(self._waiting)
            self._lock.acquire(poll_interval=_POLL_SECONDS)

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def is_held(self) -> bool:
        """Whether another holds it at this moment."""
        try:
            with self._lock.acquire(timeout=0):
                return False
        except Timeout:
            return True

    @cached_property
    def _lock(self) -> BaseFileLock:
        self._file.parent.mkdir(parents=True, exist_ok=True)
        if has_flock(self._file.parent):
            return FileLock(self._file)
        return SoftFileLease(f"{self._file}.lease", lease_duration=_LEASE_SECONDS)
