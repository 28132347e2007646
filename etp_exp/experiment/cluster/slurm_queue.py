"""The Slurm jobs that were submitted for an output folder, and are still in the queue."""

import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from etp_exp.log import warn

_SQUEUE_SECONDS = 20


@dataclass(frozen=True)
class QueuedJob:
    """A job, or some tasks of an array, in Slurm's words."""

    id: str  # such as "12", "13_4" or "13_[5-20]"
    own_id: str  # the SLURM_JOB_ID that it sees; each task of an array has its own
    state: str  # such as "PENDING" or "RUNNING"
    time_left: str  # of its time limit
    where: str  # its nodes, or why it waits


def remember(folder: Path, job: str) -> None:
    with suppress(OSError):  # the job has been submitted all the same
        (folder / ".locks").mkdir(exist_ok=True)
        (folder / ".locks" / f"job-{job}").touch()


def queued_jobs(folder: Path) -> list[QueuedJob]:
    """Slurm is asked only if the folder has had a job, and if this machine has Slurm."""
    ids = sorted(file.name.removeprefix("job-") for file in folder.glob(".locks/job-*"))
    if not ids:
        return []
    command = ["squeue", "--noheader", f"--jobs={','.join(ids)}", "--format=%i %A %T %L %R"]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=_SQUEUE_SECONDS)
    except OSError:
        return []
    except subprocess.TimeoutExpired:
        warn("Slurm does not answer, so its jobs are not shown")
        return []
    # For a job that ended long ago squeue fails, and lists nothing.
    rows = (line.split(maxsplit=4) for line in done.stdout.splitlines())
    return [QueuedJob(*row) for row in rows if len(row) == 5]
