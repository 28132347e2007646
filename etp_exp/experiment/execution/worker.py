"""One core's worker. It does runs in a child process, which it kills if they exceed a limit."""

import os
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, replace

import psutil

from etp_exp.experiment import calibration, cores, machine
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.experiment.execution.usage import SAMPLE_SECONDS, Usage
from etp_exp.processes import SOLVER_ENVIRONMENT, Child, describe_exit, scratch_folder, start_module
from etp_exp.records import Provenance, Record

_GRACES_PER_STALL = 10
_LOG_BYTES = 20_000


@dataclass(frozen=True)
class Node:
    """What a worker tells the driver of its machine."""

    provenance: Provenance
    cores: int
    allowance: calibration.Allowance | None


class _StoppedError(Exception):
    """The run's process has died, or must."""


class Worker:
    """With `pin`, its runs keep to one physical core that no other worker has."""

    def __init__(self, grace_seconds: float, memory_mb: float | None, pin: bool = False) -> None:
        self._core = cores.Claim() if pin else None
        self._grace, self._memory_cap = grace_seconds, memory_mb
        self._child: Child | None = None

    def describe_node(self) -> Node:
        self._ready_child()
        allowance = calibration.stored(machine.cpu_model())
        return Node(machine.provenance(), machine.physical_cores(), allowance)

    def calibrate(self) -> calibration.Allowance:
        return calibration.estimate()

    def run(self, job: Job) -> Record:
        child = self._ready_child()
        draft = replace(job.draft, provenance=replace(job.draft.provenance, started=machine.now()))
        if self._core:
            self._core.pin(child.program_pid)
        usage = Usage(psutil.Process(child.program_pid))
        try:
            record, sound = self._await(child, replace(job, draft=draft), usage), True
        except _StoppedError as error:
            record, sound = failure(draft, str(error)), False
        log = "\n".join(filter(None, [self._take_output(), record.log])) or None
        record = replace(record, log=log, outcome=record.outcome and usage.complete(record.outcome))
        # A process that has grown would count against the next run's memory.
        if not sound or (self._memory_cap and usage.memory_mb > self._memory_cap / 2):
            self.close()
        for leftover in usage.children:
            with suppress(psutil.Error):
                leftover.kill()
        return record

    def close(self) -> None:
        if self._child:
            self._child.close()
            self._output.close()
        self._child = None

    def _ready_child(self) -> Child:
        if self._child and self._child.poll() is None:
            return self._child
        self.close()
        scratch = scratch_folder("etp_exp-worker-")
        self._output = output = tempfile.TemporaryFile("ab+", 0)  # noqa: SIM115
        options = {"scratch": scratch, "stdout": output, "stderr": output}
        module = "etp_exp.experiment.execution.run_process"
        child = self._child = start_module(module, scratch, env=SOLVER_ENVIRONMENT, **options)
        try:
            child.connection.recv()
        except (EOFError, OSError):
            cause = f"{_cause_of_death(child)}\n{self._take_output()}"
            raise RuntimeError(f"the process for runs did not start: {cause}") from None
        return child

    def _await(self, child: Child, job: Job, usage: Usage) -> Record:
        origin = time.monotonic()  # of the run's clock, as last heard
        try:
            child.connection.send(job)
            while True:
                message = child.connection.recv() if child.connection.poll(SAMPLE_SECONDS) else None
                usage.sample()
                self._check_memory(usage.peak_mb)
                if isinstance(message, Record):
                    return message
                if message is not None:
                    origin = time.monotonic() - message
                self._check_deadline(time.monotonic() - origin, job.draft.budget.seconds)
        except (EOFError, OSError):
            raise _StoppedError(f"crashed: {_cause_of_death(child)}") from None

    def _check_memory(self, peak: float) -> None:
        if (cap := self._memory_cap) and peak > cap:
            raise _StoppedError(f"exceeded its memory cap: {peak:.0f} MB, with memory_mb={cap:g}")

    def _check_deadline(self, seconds: float, budget: float | None) -> None:
        grace = f"with grace_seconds={self._grace:g}"
        if budget is None and seconds > _GRACES_PER_STALL * self._grace:
            raise _StoppedError(f"hung: no iteration for {seconds:.0f} s, {grace}")
        if budget is not None and seconds > budget + self._grace:
            raise _StoppedError(f"hung: past the hard deadline of a {budget:g} s budget, {grace}")

    def _take_output(self) -> str:
        """The end of what the child has printed since the last call."""
        self._output.seek(max(self._output.seek(0, os.SEEK_END) - _LOG_BYTES, 0))
        text = self._output.read().decode(errors="replace")
        self._output.truncate(0)
        return text.strip()


def _cause_of_death(child: Child) -> str:
    with suppress(subprocess.TimeoutExpired):
        return describe_exit(child.wait(5))
    return "it closed its connection"
