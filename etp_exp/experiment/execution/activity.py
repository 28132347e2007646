"""What each driver is doing right now. It posts that in its folder, where `status` reads it."""

import json
import os
import socket
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.experiment.locking import drivers
from etp_exp.records import Record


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
            return ActiveDriver(**posted, running=running)
        return ActiveDriver(self._shard)


def active_drivers(folder: Path) -> list[ActiveDriver]:
    """The lock says who is alive. What a killed driver has left on its board does not count."""
    return [Noticeboard(folder, part).read() for part in drivers(folder)]
