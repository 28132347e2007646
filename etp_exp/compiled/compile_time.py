"""Keep compiling out of every budget, and two processes out of one cache.

Numba holds its compiler lock whenever it compiles a function or loads one from the cache. A
listener on that lock adds up the time, which `Clock` leaves out, and holds a file lock meanwhile,
because Numba's cache takes none. So no stage, ours or a user's, needs a warm-up.
"""

import getpass
import hashlib
import os
import tempfile
import time
from functools import cache
from pathlib import Path

from filelock import FileLock
from numba.core import event

from etp_exp.paths import PACKAGE


@cache
def cache_folder() -> Path:
    """A folder on this node's own disk, named after the sources of the compiled core.

    Numba notices a change to a kernel's own file, but not to the files of its callees.
    """
    digest = hashlib.sha256()
    for part in ("compiled", "search"):
        for source in sorted((PACKAGE / part).rglob("*.py")):
            digest.update(source.read_bytes())
    folder = _cache_root() / digest.hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _cache_root() -> Path:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen) / "etp_exp"
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    root = Path(tempfile.gettempdir()) / f"etp_exp-kernels-{user}"
    root.mkdir(mode=0o700, exist_ok=True)
    if isinstance(user, int) and root.lstat().st_uid != user:  # the cache holds executable code
        return Path(tempfile.mkdtemp(prefix="etp_exp-kernels-"))
    return root


class _Compiling(event.Listener):
    def __init__(self) -> None:
        self.wall = self.cpu = 0.0
        self.depth = 0
        self._since = (0.0, 0.0)
        self._lock = FileLock(cache_folder() / "lock", thread_local=False)

    def on_start(self, _: event.Event) -> None:
        self.depth += 1
        if self.depth == 1:
            self._since = time.perf_counter(), time.process_time()
            self._lock.acquire()

    def on_end(self, _: event.Event) -> None:
        if self.depth == 1:
            self._lock.release()
            self.wall += time.perf_counter() - self._since[0]
            self.cpu += time.process_time() - self._since[1]
        self.depth -= 1

    def now(self) -> tuple[float, float]:
        wall, cpu = self._since if self.depth else (time.perf_counter(), time.process_time())
        return wall - self.wall, cpu - self.cpu


_compiling = _Compiling()
event.register("numba:compiler_lock", _compiling)


class Clock:
    """Wall and CPU seconds since its creation. It stands still while Numba compiles or loads."""

    def __init__(self) -> None:
        self._wall, self._cpu = _compiling.now()

    @property
    def seconds(self) -> float:
        return _compiling.now()[0] - self._wall

    @property
    def cpu_seconds(self) -> float:
        return _compiling.now()[1] - self._cpu
