"""A worker's link to its fork server, and through that to one run's process after another."""

import os
import socket
import struct
import subprocess
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any

import psutil

from etp_exp.experiment.execution.job import LONGEST_LOG
from etp_exp.processes import describe_exit, scratch_folder, solver_environment, start_module
from etp_exp.processes.tree import is_suspended

_PIPE_BYTES = 2**16
_READS_TO_EMPTY = 16  # a pipe holds 1 MB at most
_LOOK_SECONDS = 2.0
_DYING_SECONDS = 5.0
_ENDING_SECONDS = 20.0
_TRANSFER_SECONDS = 60


class RunLink:
    """Starts a fork server for runs on so many `cores`.

    What the runs print comes through a pipe, of which only the end is kept. So a stage that prints
    for ever fills neither the memory nor a disk.
    """

    def __init__(self, cores: int) -> None:
        scratch = scratch_folder("etp_exp-worker-")
        self._server = start_module(
            "etp_exp.experiment.execution.fork_server",
            scratch,
            env=solver_environment(cores),
            scratch=scratch,
            trusted=False,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert self._server.stdout
        self._pipe = self._server.stdout.fileno()
        os.set_blocking(self._pipe, False)
        self._pipe_is_open = True
        self._output = b""
        self._ready: int | None = None  # the process that waits for the next job
        self._latest: psutil.Process | None = None
        _limit_transfers(self._server.connection)

    def ready_process(self) -> psutil.Process:
        """Wait for the process of the next run. Raises `RuntimeError` if there will be none."""
        patience = monotonic() + _ENDING_SECONDS
        try:
            while self._ready is None:
                self._ready = self.receive(_LOOK_SECONDS)
                if self._ready is None and self._is_stuck(monotonic() > patience):
                    raise RuntimeError("the process for runs is suspended or stuck")
            process = self._latest = psutil.Process(self._ready)
        except (EOFError, OSError, psutil.Error):
            cause = f"{self.cause_of_death()}\n{self.take_output()}"
            raise RuntimeError(f"the process for runs did not start: {cause}") from None
        return process

    def send(self, message: object) -> None:
        self._ready = None
        self._server.connection.send(message)

    def receive(self, seconds: float) -> Any:
        """The next message, or None if none comes in time. Raises `EOFError` if the run died."""
        connection, end = self._server.connection, monotonic() + seconds
        while True:
            sources: list[Any] = [connection, self._pipe] if self._pipe_is_open else [connection]
            if connection in wait(sources, end - monotonic()):
                return connection.recv()
            self._read_output()
            if monotonic() >= end:
                return None

    def take_output(self) -> str:
        """The end of what has been printed since the last call."""
        for _ in range(_READS_TO_EMPTY):
            self._read_output()
        text, self._output = self._output.decode(errors="backslashreplace"), b""
        return text.strip()

    def cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            return describe_exit(self._server.wait(_DYING_SECONDS))
        return "it broke off its connection"

    def close(self) -> None:
        self._server.close()
        self._server.connection.close()

    def _is_stuck(self, is_late: bool) -> bool:
        """The server may take long to load kernels, but the latest run has only to end."""
        server = psutil.Process(self._server.program_pid)
        if any(map(is_suspended, [server, *server.children()])):
            return True
        return is_late and self._latest is not None and self._latest.is_running()

    def _read_output(self) -> None:
        with suppress(BlockingIOError):
            new = os.read(self._pipe, _PIPE_BYTES)
            self._output = (self._output + new)[-LONGEST_LOG:]
            self._pipe_is_open = bool(new)


def _limit_transfers(connection: Connection) -> None:
    """Make it an `OSError` if the other side is suspended in the middle of a message."""
    timeval = struct.pack("ll", _TRANSFER_SECONDS, 0)
    with socket.socket(fileno=os.dup(connection.fileno())) as same:
        for option in (socket.SO_SNDTIMEO, socket.SO_RCVTIMEO):
            same.setsockopt(socket.SOL_SOCKET, option, timeval)
