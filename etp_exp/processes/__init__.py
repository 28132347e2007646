"""Start a module of ours as a process, and end a process with all that it has started."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import psutil

from etp_exp.paths import PACKAGE

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
# With one hash seed, even a stage that walks through a set of strings repeats.
SOLVER_ENVIRONMENT = _ONE_THREAD | {"PYTHONHASHSEED": "0", "PYTHONUNBUFFERED": "1"}


def start_module(
    module: str, *arguments: object, env: Mapping[str, str] | None = None, **options: Any
) -> subprocess.Popen:
    """It gets this very copy of the package, and a session of its own that Ctrl-C leaves alone."""
    environment = {**os.environ, **(env or {})}
    places = filter(None, [str(PACKAGE.parent), environment.get("PYTHONPATH")])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *map(str, arguments)],
        env=environment | {"PYTHONPATH": os.pathsep.join(places)},
        start_new_session=True,
        **options,
    )


def descendants(process: psutil.Process) -> list[psutil.Process]:
    with suppress(psutil.Error):
        return process.children(recursive=True)
    return []


def kill_all(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def kill_tree(leader: psutil.Process) -> None:
    """End the leader of a process group, that group, and the descendants that have left it."""
    kill_all(descendants(leader))
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader.pid, signal.SIGKILL)
