"""The one way to start, watch and end a child process, which never outlives its parent."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any

from etp_exp.paths import PACKAGE

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
_SCRATCH = "ETP_SCRATCH"
# Ray's and MLflow's secrets, as NAME=value. The address of a store may hold a password too.
_SECRET = re.compile(
    r"(RAY|MLFLOW|DATABRICKS)_\w*((TOKEN|PASSWORD|PASSPHRASE|SECRET)\w*=|UR[IL]=.*(@|password=))"
)


def solver_environment(cores: int = 1) -> dict[str, str]:
    """The variables of a process that runs stages on so many cores.

    With one hash seed, even a stage that walks through a set of strings repeats.
    """
    return dict.fromkeys(_THREADS, str(cores)) | {"PYTHONHASHSEED": "0", "PYTHONUNBUFFERED": "1"}


SOLVER_ENVIRONMENT = solver_environment()


class Child(subprocess.Popen):
    """A program that dies, with all that it starts, on `close` or when this process dies.

    It runs under `supervisor.py`, out of reach of Ctrl-C. Pipes, `poll` and `wait` work as for a
    `Popen`. `env` adds to our environment, and the folder `scratch` is removed at the end.

    What a solver prints is stored and published. So only a `trusted` child, which is our own
    plumbing, inherits the secrets of Ray and MLflow.
    """

    connection: Connection  # to the `main` of a child from `start_module`

    def __init__(
        self,
        command: Sequence[str],
        env: Mapping[str, str] | None = None,
        scratch: Path | None = None,
        pass_fds: Sequence[int] = (),
        trusted: bool = False,
        **options: Any,
    ) -> None:
        self._scratch = scratch
        self._lifeline, theirs = socket.socketpair()
        script = [sys.executable, "-P", str(Path(__file__).with_name("supervisor.py"))]
        inherited = os.environ if trusted else _without_secrets(os.environ)
        with theirs:
            fds = [theirs.fileno(), *pass_fds]
            super().__init__(
                [*script, ",".join(map(str, fds)), str(scratch or ""), *command],
                env={**inherited, **(env or {}), **({_SCRATCH: str(scratch)} if scratch else {})},
                pass_fds=fds,
                start_new_session=True,
                **options,
            )
        self.program_pid = int(self._lifeline.recv(32) or -1)  # or else minus an error number
        if self.program_pid < 0:
            self.close()
            raise OSError(-self.program_pid, os.strerror(-self.program_pid))

    def stop(self, grace: float) -> int:
        """Send its processes SIGTERM, and SIGKILL after `grace` seconds. Returns its status."""
        with suppress(OSError):
            self._lifeline.send(str(grace).encode())
        return self.wait()

    def close(self) -> None:
        with suppress(OSError):
            self._lifeline.shutdown(socket.SHUT_WR)
        if self.poll() is None:
            self.send_signal(signal.SIGCONT)
        super().__exit__(None, None, None)
        self._lifeline.close()
        if self._scratch:
            shutil.rmtree(self._scratch, ignore_errors=True)

    def __exit__(self, *_: object) -> None:
        self.close()


def _without_secrets(environment: Mapping[str, str]) -> dict[str, str]:
    return {key: value for key, value in environment.items() if not _SECRET.match(f"{key}={value}")}


def start_module(
    module: str, *arguments: object, env: Mapping[str, str] | None = None, **options: Any
) -> Child:
    """Call the module's `main(connection, *arguments)` in a child, in this copy of the package."""
    places = [str(PACKAGE.parent), {**os.environ, **(env or {})}.get("PYTHONPATH")]
    env = {**(env or {}), "PYTHONPATH": os.pathsep.join(filter(None, places))}
    ours, theirs = Pipe()
    ours.send(arguments)
    with theirs:
        command = [sys.executable, "-P", "-m", __name__, module, str(theirs.fileno())]
        options = {"stdin": subprocess.DEVNULL, "trusted": True} | options
        child = Child(command, env, pass_fds=[theirs.fileno()], **options)
    child.connection = ours
    return child


def scratch_folder(prefix: str) -> Path:
    """A new temporary folder. In a child it lies within the child's own, and so goes with that."""
    return Path(tempfile.mkdtemp(prefix=prefix, dir=os.environ.get(_SCRATCH)))


def describe_exit(status: int) -> str:
    if status < 0:
        return f"signal {-status} ({signal.strsignal(-status)})"
    return f"exit status {status}"
