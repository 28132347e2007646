"""Compiled kernels on disk. No process can damage the cache for another, or hold it up for long.

Numba's own cache has an index that needs a lock, and fails for good once a file is cut short. Here
each kernel and signature has one file, with a checksum, that is written whole or not at all.
"""

import hashlib
import inspect
import pickle
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import config, event
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from etp_exp.atomic import replacing
from etp_exp.compiled.cache_folders import delete_unused, folders, mark_as_used

_LEASE: dict[str, Any] = {"lease_duration": 3, "heartbeat_interval": 0.5, "thread_local": False}
_CHECKSUM_BYTES = 32
_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")


class _Leases(event.Listener):
    """The leases on what this process is compiling. None outlasts a compilation that fails."""

    def __init__(self) -> None:
        self.held: dict[str, Any] = {}
        self._depth = 0

    def acquire(self, name: str) -> None:
        from filelock import SoftFileLease

        for folder in folders():
            with suppress(OSError):  # the lease only saves work
                lease = SoftFileLease(folder / f"{name}.lease", **_LEASE)
                lease.acquire()
                self.held[name] = lease
                return

    def release(self, name: str) -> None:
        if lease := self.held.pop(name, None):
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


class KernelCache(NullCache):
    """The cache of one kernel. Raises OSError if its source has no file.

    A process that finds another compiling the same entry waits for that, but only while the other
    renews its lease: a suspended or killed one is given up within seconds.
    """

    def __init__(self, function: Any) -> None:
        file = Path(inspect.getfile(function))
        self._function, self._source = function, hashlib.sha256(file.read_bytes()).hexdigest()
        self._is_ours = function.__module__.startswith("etp_exp.")
        # Each copy of the package shares our entries. A user's are replaced when the file changes.
        self._origin = self._source if self._is_ours else str(file.resolve())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        name, key = self._entry(sig, target_context.codegen())
        if (code := _read(name, key)) is None:
            _leases.acquire(name)
            if (code := _read(name, key)) is None:
                return None
            _leases.release(name)
        if self._is_ours:
            rtsys.initialize(target_context)
        else:  # it may use any part of Numba, and importing them all takes a while
            target_context.refresh()
        return CompileResult._rebuild(target_context, *code)

    def save_overload(self, sig: Any, cres: Any) -> None:
        name, key = self._entry(sig, cres.codegen)
        if not (cres.lifted or cres.library.has_dynamic_globals):  # these die with the process
            _write(name, dumps((key, cres._reduce())))
        _leases.release(name)

    def _entry(self, sig: Any, codegen: Any) -> tuple[str, Any]:
        """The name of its file, which differs from one CPU to another, and all it depends on."""
        function = self._function
        closure = dumps([cell.cell_contents for cell in function.__closure__ or ()])
        code = function.__code__.co_firstlineno, function.__code__.co_code, closure
        settings = [repr(getattr(config, name)) for name in _SETTINGS]
        key = function.__module__, self._origin, code, sig, codegen.magic_tuple(), settings
        digest = hashlib.sha256(str(key).encode()).hexdigest()[:16]
        label = re.sub(r"\W", "", function.__name__)
        return f"{label}.{digest}", (key, self._source)


def _read(name: str, key: Any) -> Any:
    """None if the entry is missing, damaged, or of another version of its source."""
    for folder in folders():
        with suppress(OSError, ImportError, AttributeError):  # a class in the key may be gone
            stored = (folder / f"{name}.nbc").read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == checksum:
                found, code = pickle.loads(content)
                if found == key:
                    mark_as_used(folder)
                    return code
    return None


def _write(name: str, content: bytes) -> None:
    for folder in folders():
        delete_unused(beside=folder)
        with suppress(OSError):  # a full or read-only disk costs only time
            with replacing(folder / f"{name}.nbc") as draft:
                draft.write_bytes(hashlib.sha256(content).digest() + content)
            return
