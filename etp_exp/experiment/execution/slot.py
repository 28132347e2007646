"""One core's worker. It guards a runner process, so that a run cannot take the worker down."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from multiprocessing import Pipe
from pathlib import Path

import psutil

from etp_exp.experiment import calibration, machine
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.experiment.execution.usage import SAMPLE_SECONDS, Usage
from etp_exp.processes import SOLVER_ENVIRONMENT, kill_all, kill_tree, start_module
from etp_exp.records import Provenance, Record

_GRACES_PER_STALL = 10
_LOG_BYTES = 20_000


@dataclass(frozen=True)
class Node:
    """What a slot tells the driver of its machine."""

    provenance: Provenance
    cores: int
    allowance: calibration.Allowance | None


class _StoppedError(Exception):
    """The runner has died, or must."""


class Slot:
    def __init__(self, grace_seconds: float, memory_mb: float | None) -> None:
        self._grace, self._memory_cap = grace_seconds, memory_mb
        self._runner: _Runner | None = None

    def greet(self) -> Node:
        self._runner = self._runner or _Runner()
        allowance = calibration.stored(machine.cpu_model())
        return Node(machine.provenance(), machine.physical_cores(), allowance)

    def calibrate(self) -> calibration.Allowance:
        return calibration.estimate()

    def run(self, job: Job) -> Record:
        runner = self._runner = self._runner or _Runner()
        started = replace(job.record.provenance, started=machine.now())
        job = replace(job, record=replace(job.record, provenance=started))
        usage = Usage(runner.process)
        try:
            record, sound = self._await(runner, job, usage), True
        except _StoppedError as error:
            record, sound = failure(job.record, str(error)), False
        log = "\n".join(filter(None, [runner.take_output(), record.log])) or None
        record = replace(record, log=log, outcome=record.outcome and usage.complete(record.outcome))
        # A runner that has grown would count against the next run's memory.
        if not sound or (self._memory_cap and usage.memory_mb > self._memory_cap / 2):
            self.close()
        kill_all(usage.children)
        return record

    def close(self) -> None:
        if self._runner:
            self._runner.close()
        self._runner = None

    def _await(self, runner: "_Runner", job: Job, usage: Usage) -> Record:
        origin = time.monotonic()  # of the run's clock, as last heard
        try:
            runner.connection.send(job)
            while True:
                message = None
                if runner.connection.poll(SAMPLE_SECONDS):
                    message = runner.connection.recv()
                elif runner.popen.poll() is not None:  # a child of the run holds the channel open
                    raise EOFError
                usage.sample()
                self._check_memory(usage.peak_mb)
                if isinstance(message, Record):
                    return message
                if message is not None:
                    origin = time.monotonic() - message
                self._check_deadline(time.monotonic() - origin, job.record.budget.seconds)
        except (EOFError, OSError):
            raise _StoppedError(f"crashed: {runner.cause_of_death()}") from None

    def _check_memory(self, peak: float) -> None:
        if (cap := self._memory_cap) and peak > cap:
            raise _StoppedError(f"exceeded its memory cap: {peak:.0f} MB, with memory_mb={cap:g}")

    def _check_deadline(self, seconds: float, budget: float | None) -> None:
        grace = f"with grace_seconds={self._grace:g}"
        if budget is None and seconds > _GRACES_PER_STALL * self._grace:
            raise _StoppedError(f"hung: no iteration for {seconds:.0f} s, {grace}")
        if budget is not None and seconds > budget + self._grace:
            raise _StoppedError(f"hung: past the hard deadline of a {budget:g} s budget, {grace}")


class _Runner:
    """The slot's end of a runner process."""

    def __init__(self) -> None:
        self._scratch = Path(tempfile.mkdtemp(prefix="etp_exp-runner-"))
        self._output = (self._scratch / "output").open("ab+", buffering=0)
        self.connection, channel = Pipe()
        lifeline, self._lifeline = os.pipe()
        self.popen = start_module(
            "etp_exp.experiment.execution.runner",
            *(channel.fileno(), lifeline, self._scratch),
            env=SOLVER_ENVIRONMENT,
            pass_fds=(channel.fileno(), lifeline),
            stdin=subprocess.DEVNULL,
            stdout=self._output,
            stderr=self._output,
        )
        self.process = psutil.Process(self.popen.pid)
        channel.close()
        os.close(lifeline)
        try:
            self.connection.recv()
        except EOFError:
            message = f"the runner did not start: {self.cause_of_death()}\n{self.take_output()}"
            self.close()
            raise RuntimeError(message) from None

    def take_output(self) -> str:
        """The end of what it has printed since the last call."""
        self._output.seek(max(self._output.seek(0, os.SEEK_END) - _LOG_BYTES, 0))
        text = self._output.read().decode(errors="replace")
        self._output.truncate(0)
        return text.strip()

    def cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            status = self.popen.wait(5)
            if status < 0:
                return f"signal {-status} ({signal.strsignal(-status)})"
            return f"exit status {status}"
        return "it closed its channel"

    def close(self) -> None:
        kill_tree(self.process)
        self.popen.wait()
        self.connection.close()
        self._output.close()
        os.close(self._lifeline)
        shutil.rmtree(self._scratch, ignore_errors=True)
