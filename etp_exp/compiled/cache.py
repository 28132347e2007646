"""Compiled kernels on disk. No process can damage the cache for another, or hold it up for long.

Numba's own cache has an index that needs a lock, and fails for good once a file is cut short. Here
each kernel and signature has one file, with a checksum, that is written whole or not at all.
"""

import hashlib
import pickle
import re
from contextlib import suppress
from types import FunctionType
from typing import Any

from numba.core import config, event, imputils
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.core.typing import templates

from etp_exp.atomic import replacing
from etp_exp.compiled.cache_folders import delete_unused, folders, mark_as_used
from etp_exp.compiled.reach import Reach, is_ours, is_users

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
        lease = self.held.pop(name, None)
        if lease:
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
    """The cache of one kernel. An entry is named after all that the kernel reaches.

    A process that finds another compiling the same entry waits for that, but only while the other
    renews its lease: a suspended or killed one is given up within seconds.
    """

    def __init__(self, function: Any) -> None:
        self._function = function

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        name = self._name(sig, target_context.codegen())
        if name is None:
            return None
        code = _read(name, sig)
        if code is None:
            _leases.acquire(name)
            code = _read(name, sig)  # another process may have compiled it while we waited
            if code is None:
                return None
            _leases.release(name)
        if is_ours(self._function):
            rtsys.initialize(target_context)
        else:  # it may use any part of Numba, and importing them all takes a while
            target_context.refresh()
        return CompileResult._rebuild(target_context, *code)

    def save_overload(self, sig: Any, cres: Any) -> None:
        name = self._name(sig, cres.codegen)
        if name is None:
            return
        if not (cres.lifted or cres.library.has_dynamic_globals):  # these die with the process
            _write(name, dumps((sig, cres._reduce())))
        _leases.release(name)

    def _name(self, sig: Any, codegen: Any) -> str | None:
        """The name of an entry's file. None if we cannot tell all that the kernel depends on."""
        extensions = [] if is_ours(self._function) else _users_extensions()
        reach = Reach([self._function, *extensions], getattr(sig, "args", sig))
        if not reach.complete:
            return None
        settings = [repr(getattr(config, name)) for name in _SETTINGS]
        key = reach.digest, sig, codegen.magic_tuple(), settings
        digest = hashlib.sha256(str(key).encode()).hexdigest()[:16]
        label = re.sub(r"\W", "", self._function.__name__)
        return f"{label}.{digest}"


def _users_extensions() -> list[Any]:
    """What a user has taught Numba with `overload` and its like. No kernel names these."""
    typing, lowering = templates.builtin_registry, imputils.builtin_registry
    found = [getattr(each, "_overload_func", None) for each in typing.functions + typing.attributes]
    found += [implementation for implementation, *_ in lowering.functions]
    functions = [each for each in found if isinstance(each, FunctionType)]
    # Numba makes some of its own with `exec`, and those have no module.
    return [each for each in functions if each.__module__ and is_users(each)]


def _read(name: str, sig: Any) -> Any:
    """None if the entry is missing or damaged, or is for other classes of the same names."""
    for folder in folders():
        with suppress(OSError, ImportError, AttributeError):  # a class in the signature may be gone
            file = folder / f"{name}.nbc"
            stored = file.read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == checksum:
                found, code = pickle.loads(content)
                if found == sig:
                    mark_as_used(file)
                    return code
    return None


def _write(name: str, content: bytes) -> None:
    for folder in folders():
        delete_unused(folder)
        with suppress(OSError):  # a full or read-only disk costs only time
            with replacing(folder / f"{name}.nbc") as draft:
                draft.write_bytes(hashlib.sha256(content).digest() + content)
            return
