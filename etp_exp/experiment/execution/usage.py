"""The memory and CPU time that a run's tree of processes uses, seen from outside."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

from etp_exp.records import Outcome

SAMPLE_SECONDS = 0.25

_WHOLE_CORE = 0.9
_NOISE_SECONDS = 0.1
_SAMPLES_PER_LISTING = 8
_MB = 2**20


class Usage:
    """The usage of a process and its descendants, from now on."""

    def __init__(self, process: psutil.Process) -> None:
        self.memory_mb = self.peak_mb = 0.0
        self.children: dict[psutil.Process, float] = {}  # the CPU seconds of each when last seen
        self._process = process
        self._samples = 0
        self._awaited = self._cpu_of_awaited()
        with suppress(OSError):  # Linux keeps an exact peak, which this resets
            Path(f"/proc/{process.pid}/clear_refs").write_text("5")
        self._status = Path(f"/proc/{process.pid}/status")

    def sample(self) -> None:
        """Listing descendants reads every process of the machine, so it is done sparingly."""
        self._samples += 1
        with suppress(psutil.Error):
            memory = self._process.memory_info().rss
            waiting = self._process.status() != psutil.STATUS_RUNNING
            if waiting or self.children or self._samples % _SAMPLES_PER_LISTING == 0:
                memory += sum(map(self._sample_child, self._process.children(recursive=True)))
            self.memory_mb = memory / _MB
            self.peak_mb = max(self.peak_mb, self.memory_mb, self._exact_peak_mb())

    def complete(self, outcome: Outcome) -> Outcome:
        """Add what the run could not see, such as the CPU time of children that it had to kill."""
        unseen = max(sum(self.children.values()) - (self._cpu_of_awaited() - self._awaited), 0)
        cpu_seconds = outcome.cpu_seconds + unseen
        noise = _NOISE_SECONDS + (SAMPLE_SECONDS if self.children else 0)
        starved = cpu_seconds < _WHOLE_CORE * outcome.seconds - noise
        peak = round(self.peak_mb, 1)
        return replace(outcome, cpu_seconds=cpu_seconds, starved=starved, peak_memory_mb=peak)

    def _sample_child(self, child: psutil.Process) -> int:
        with suppress(psutil.Error):
            times = child.cpu_times()
            self.children[child] = times.user + times.system
            return child.memory_info().rss
        return 0

    def _cpu_of_awaited(self) -> float:
        with suppress(psutil.Error):
            times = self._process.cpu_times()
            return times.children_user + times.children_system
        return 0.0

    def _exact_peak_mb(self) -> float:
        with suppress(OSError, IndexError):
            return int(self._status.read_text().split("VmHWM:")[1].split()[0]) / 1024
        return 0.0
