"""The driver's end of the process that logs to MLflow, so that no run ever waits for the store."""

import os
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

import psutil

from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.tracking import receipt
from etp_exp.experiment.tracking.errors import track_command
from etp_exp.log import warn
from etp_exp.processes import SOLVER_ENVIRONMENT, Child, start_module

_OPENING_SECONDS = 20
_PROMPT_SECONDS = 3
_STARTS_AT_THE_END = 2


class Logger:
    def __init__(self, folder: Path, name: str, progress: Progress, wall_time: WallTime) -> None:
        self._folder, self._name = folder, name
        self._progress, self._wall_time = progress, wall_time
        self._process: Child | None = None
        self._answered = threading.Event()
        self._cause: str | None = None  # of the process's latest failure
        self._closing = False

    def start(self, more_to_come: bool) -> None:
        """It also logs whatever earlier drivers have left unlogged."""
        if not self._process and (more_to_come or not receipt.is_current(self._folder, self._name)):
            self._start_process()

    def wait_until_open(self) -> None:
        """Opening the store takes seconds of CPU time, which the first runs must not lose."""
        if self._process:
            self._answered.wait(_OPENING_SECONDS)
            self._answered.set()  # a store that does not answer is waited for only once

    def log(self, run_id: str) -> None:
        """Never waits. If the process is dead or does not read, the run is logged at the end."""
        if self._process and self._process.stdin:
            with suppress(BrokenPipeError):
                self._process.stdin.write(f"{run_id}\n".encode())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, interruption: object, *_: object) -> None:
        if not self._process:
            return
        self._closing = True
        try:
            if interruption:
                self._wait(_PROMPT_SECONDS)
            elif not self._finish():
                warn(
                    f"MLflow lacks some runs: {self._cause or 'logging was cut short'}\n"
                    "Nothing is lost: the same command logs them later, as does "
                    f"`{track_command(self._folder)}`."
                )
        finally:
            self._end_process()

    def _finish(self) -> bool:
        """Wait for all to be logged, by a new process if this one was killed or suspended."""
        if self._wait(_PROMPT_SECONDS) == 0:
            return True
        self._progress.say("logging the last runs to MLflow")
        for starts_left in range(_STARTS_AT_THE_END, -1, -1):
            status = self._wait(self._wall_time.seconds_to_tidy())
            self._end_process()
            if status in (0, 1) or not starts_left or self._wall_time.seconds_to_tidy() == 0:
                break
            self._start_process()
        return status == 0

    def _wait(self, seconds: float | None) -> int | None:
        """Tell the process to finish. Returns its status, or None if it is late or suspended."""
        process, began = self._process, time.monotonic()
        assert process and process.stdin
        process.stdin.close()
        while seconds is None or time.monotonic() - began <= seconds:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(0.2)
            with suppress(psutil.Error):
                if psutil.Process(process.program_pid).status() == psutil.STATUS_STOPPED:
                    break
        return process.poll()

    def _start_process(self) -> None:
        self._cause = None
        self._process = process = start_module(
            "etp_exp.experiment.tracking.logging_process",
            *(self._folder, self._name),
            env=SOLVER_ENVIRONMENT,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
        )
        assert process.stdin
        os.set_blocking(process.stdin.fileno(), False)
        self._listener = threading.Thread(target=self._listen, args=[process], daemon=True)
        self._listener.start()

    def _end_process(self) -> None:
        assert self._process
        self._process.close()
        self._listener.join()

    def _listen(self, process: Child) -> None:
        """Show the first failure at once, while the user can still mend it."""
        with suppress(EOFError, OSError):
            while True:
                cause = process.connection.recv()
                if cause and not self._cause and not self._closing:
                    warn(f"cannot log to MLflow: {cause}\nThe runs go on, and it is tried again.")
                self._cause = cause
                self._answered.set()
        self._answered.set()
