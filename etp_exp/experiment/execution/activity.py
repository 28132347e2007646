"""What each driver is doing right now. It posts that in its folder, where `status` reads it."""

import json
import os
import socket
import time
from collections.abc import Container
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.experiment.locking import is_driven, parts_with_locks
from etp_exp.records import Record

_LONGEST_PAUSE = 60  # seconds; the clocks of two nodes may differ a little


@dataclass(frozen=True)
class ActiveRun:
    """A run that a worker is doing."""

    id: str
    algorithm: str
    dataset: str
    instance: str
    seed: int
    seconds: float  # on the wall clock since it was handed out

    @classmethod
    def of(cls, draft: Record, began: float) -> "ActiveRun":
        what = draft.algorithm.name, draft.instance.dataset, draft.instance.name, draft.seed
        return cls(draft.id, *what, round(time.time() - began, 1))


@dataclass(frozen=True)
class ActiveDriver:
    """A driver that holds its lock on a folder. Before and after its runs, only that is known."""

    shard: str  # "1/1" for a whole grid
    host: str | None = None
    job: str | None = None  # its id in Slurm
    running: list[ActiveRun] = field(default_factory=list)
    seconds_left: float | None = None  # an estimate
    silent_seconds: float | None = None  # since it posted this, as it does every second

    @property
    def is_silent(self) -> bool:
        return (self.silent_seconds or 0) > _LONGEST_PAUSE


class Noticeboard:
    """The file in which the driver of one shard posts its activity."""

    def __init__(self, folder: Path, part: tuple[int, int]) -> None:
        self._shard = "{}/{}".format(*part)
        self._file = Path(folder, ".locks", "activity-{}-of-{}.json".format(*part))

    def post(self, running: list[ActiveRun], seconds_left: float | None) -> None:
        job = os.environ.get("SLURM_JOB_ID")
        driver = ActiveDriver(self._shard, socket.gethostname(), job, running, seconds_left)
        with suppress(OSError):  # on a full disk, the next record will tell
            write_atomically(self._file, json.dumps(asdict(driver)))

    def clear(self) -> None:
        with suppress(OSError):
            self._file.unlink()

    def read(self) -> ActiveDriver:
        with suppress(OSError, ValueError, TypeError, KeyError):
            posted = json.loads(self._file.read_bytes())
            running = [ActiveRun(**run) for run in posted.pop("running")]
            posted["silent_seconds"] = round(time.time() - self._file.stat().st_mtime, 1)
            return ActiveDriver(**posted, running=running)
        return ActiveDriver(self._shard)


def active_drivers(folder: Path, jobs: Container[str]) -> list[ActiveDriver]:
    """Those that hold their locks, since what a killed driver has posted does not count.

    A lock may not show on another node, so a driver in one of the running Slurm `jobs` counts too.
    Someone who may not write to the folder cannot try the locks, and goes by recent posts.
    """
    found = []
    for part in parts_with_locks(folder):
        driver = Noticeboard(folder, part).read()
        try:
            is_alive = is_driven(folder, part) or driver.job in jobs
        except OSError:
            is_alive = driver.silent_seconds is not None and not driver.is_silent
        if is_alive:
            found.append(driver)
    return found
