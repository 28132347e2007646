"""Compiled kernels on disk. No process can damage the cache for another, or hold it up for long.

Numba's own cache has an index that needs a lock, and fails for good once a file is cut short. Here
each kernel and signature has one file, with a checksum, that is written whole or not at all.
"""

import getpass
import hashlib
import os
import pickle
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import SoftFileLease
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from etp_exp.atomic import replacing
from etp_exp.paths import PACKAGE

_LEASE: dict[str, Any] = {"lease_duration": 3, "heartbeat_interval": 0.5, "thread_local": False}
_CHECKSUM_BYTES = 32


@cache
def cache_folder() -> Path:
    """A folder on this node's own disk, named after the sources of the compiled core.

    Numba notices a change to a kernel's own file, but not to the files of its callees.
    """
    digest = hashlib.sha256()
    for part in ("compiled", "search"):
        for source in sorted((PACKAGE / part).rglob("*.py")):
            digest.update(source.read_bytes())
    return _cache_root() / digest.hexdigest()[:16]


def _cache_root() -> Path:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen) / "etp_exp"
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    root = Path(tempfile.gettempdir()) / f"etp_exp-kernels-{user}"
    root.mkdir(mode=0o700, exist_ok=True)
    if isinstance(user, int) and root.lstat().st_uid != user:  # the cache holds executable code
        return Path(tempfile.mkdtemp(prefix="etp_exp-kernels-"))
    return root


class _Leases(event.Listener):
    """The leases on what this process is compiling. None outlasts a compilation that fails."""

    def __init__(self) -> None:
        self.held: dict[Path, SoftFileLease] = {}
        self._depth = 0

    def release(self, file: Path) -> None:
        if lease := self.held.pop(file, None):
            with suppress(OSError):
                lease.release()

    def on_start(self, _: event.Event) -> None:
        self._depth += 1

    def on_end(self, _: event.Event) -> None:
        self._depth -= 1
        while self.held and self._depth <= 0:
            self.release(next(iter(self.held)))


_leases = _Leases()
event.register("numba:compiler_lock", _leases)


class KernelCache(FunctionCache):
    """The cache of one kernel. Raises RuntimeError if its source has no file.

    A process that finds another compiling the same entry waits for that, but only while the other
    renews its lease: a suspended or killed one is given up within seconds.
    """

    def __init__(self, function: Any) -> None:
        config: Any = numba.config
        usual, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder())
        try:
            super().__init__(function)
        finally:
            config.CACHE_DIR = usual
        source = self._impl.locator.get_source_stamp()
        self._version = numba.__version__, cache_folder().name, source

    def _load_overload(self, sig: Any, target_context: Any) -> Any:
        key, file = self._entry(sig, target_context.codegen())
        if (code := _read(file, key)) is None:
            with suppress(OSError):  # the lease only saves work
                lease = SoftFileLease(file.with_suffix(".lease"), **_LEASE)
                lease.acquire()
                _leases.held[file] = lease
            if (code := _read(file, key)) is None:
                return None
            _leases.release(file)
        return self._impl.rebuild(target_context, code)

    def _save_overload(self, sig: Any, data: Any) -> None:
        key, file = self._entry(sig, data.codegen)
        if self._impl.check_cachable(data):
            content = dumps((key, self._impl.reduce(data)))
            with suppress(OSError), replacing(file) as draft:  # a full disk costs only time
                draft.write_bytes(hashlib.sha256(content).digest() + content)
        _leases.release(file)

    def _entry(self, sig: Any, codegen: Any) -> tuple[Any, Path]:
        key = self._index_key(sig, codegen)
        name = f"{self._impl.filename_base}.{hashlib.sha256(str(key).encode()).hexdigest()[:16]}"
        return (self._version, key), Path(self.cache_path, f"{name}.nbc")


def _read(file: Path, key: Any) -> Any:
    """None if the entry is missing, damaged, or of another version of its source."""
    with suppress(OSError, ImportError, AttributeError):  # a class in the key may be gone
        stored = file.read_bytes()
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(content).digest() == checksum:
            found, code = pickle.loads(content)
            return code if found == key else None
    return None
