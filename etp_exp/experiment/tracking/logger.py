"""The driver's end of the process that logs to MLflow, so that no run ever waits for the store."""

import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Self

from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.tracking import mirror
from etp_exp.processes import Child, start_module

_PROMPT_SECONDS = 3


class Logger:
    def __init__(self, folder: Path, name: str, progress: Progress, wall_time: WallTime) -> None:
        self._folder, self._name = folder, name
        self._progress, self._wall_time = progress, wall_time
        self._process: Child | None = None

    def start(self, more_to_come: bool) -> None:
        """It first logs whatever earlier drivers have left unlogged."""
        if self._process:
            return
        if more_to_come or not mirror.is_current(self._folder, self._name):
            self._process = start_module(
                "etp_exp.experiment.tracking.logging_process",
                *(self._folder.absolute(), self._name),
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                bufsize=0,
            )

    def log(self, run_id: str) -> None:
        if self._process and self._process.stdin:
            with suppress(BrokenPipeError):
                self._process.stdin.write(f"{run_id}\n".encode())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, interruption: object, *_: object) -> None:
        if not (process := self._process):
            return
        with process:
            self.log("")
            with suppress(subprocess.TimeoutExpired):
                process.wait(_PROMPT_SECONDS)
            if not interruption and process.returncode is None:
                self._progress.say("logging the last runs to MLflow")
                with suppress(subprocess.TimeoutExpired):
                    process.wait(self._wall_time.seconds_to_tidy())
        if process.returncode and not interruption:
            cause = "logging was cut short"
            with suppress(EOFError, OSError):
                cause = process.connection.recv()
            self._progress.warn(
                f"MLflow lacks some runs: {cause}\nNothing is lost: "
                f"the same command logs them later, as does `etp-exp track {self._folder}`."
            )
