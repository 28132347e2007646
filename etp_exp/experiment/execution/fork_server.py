"""The process from which each run is forked, so that no run inherits anything from another.

It never runs a stage, and never imports a user's module. A run's threads, children, globals,
environment and working folder all end with the run's own process. What is slow to load and the
same for everyone is kept here: our modules, their libraries and our kernels. Each run leaves a list
of those that it had to load, and the next one starts with them.
"""

import gc
import io
import os
import pickle
import sys
import traceback
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn

from numba.extending import is_jitted

from etp_exp.experiment.execution import run_process
from etp_exp.processes.supervisor import adopt_orphans, end_as, kill_descendants

_SHARED = ("etp_exp", "numba", "numpy", "scipy", "ortools", "pandas")  # safe to import and fork


def main(connection: Connection, scratch: Path) -> NoReturn:
    """Have a process ready for the next run. If one dies, end in the same way."""
    adopt_orphans()
    loaded = scratch / "loaded"
    while True:
        gc.freeze()  # or a run's collector would make it copy all our memory, on its own time
        pid = os.fork()
        if pid == 0:
            _be_run(connection, scratch, loaded)
        status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        kill_descendants()
        if status or not loaded.exists():
            end_as(status)
        _load(pickle.loads(loaded.read_bytes()))
        loaded.unlink()


def _be_run(connection: Connection, scratch: Path, loaded: Path) -> NoReturn:
    status = 1
    try:
        inherited = set(_loaded())
        run_process.main(connection, scratch)
        kill_descendants()  # only on Linux can the server still find them afterwards
        new = [entry for entry in _loaded() if entry not in inherited]
        loaded.write_bytes(pickle.dumps(list(filter(None, map(_pickled, new)))))
        status = 0
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(status)


def _loaded() -> Iterator[tuple[Any, ...]]:
    """Each shared module as (module,), and each version of a kernel as (module, name, types)."""
    for module_name, module in list(sys.modules.items()):
        package = module_name.partition(".")[0]
        if package in _SHARED:
            yield (module_name,)
        if package == "etp_exp":
            for name, value in list(vars(module).items()):
                if is_jitted(value) and value.py_func.__module__ == module_name:
                    yield from ((module_name, name, types) for types in value.signatures)


def _pickled(entry: tuple[Any, ...]) -> bytes | None:
    with suppress(Exception):  # a type of the user's may have no name to be found by
        return pickle.dumps(entry)
    return None


def _load(entries: list[bytes]) -> None:
    for entry in entries:
        with suppress(Exception):  # the run that needs it then loads it itself
            module_name, *kernel = _SharedOnly(io.BytesIO(entry)).load()
            module = import_module(module_name)
            if kernel:
                name, types = kernel
                getattr(module, name).compile(types)


class _SharedOnly(pickle.Unpickler):
    """Refuses a kernel's types if a user's module would have to be imported for them."""

    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] not in (*_SHARED, *sys.stdlib_module_names):
            raise pickle.UnpicklingError(module)
        return super().find_class(module, name)
