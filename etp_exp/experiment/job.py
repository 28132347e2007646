"""What passes between the driver and a worker."""

from dataclasses import dataclass, replace

from etp_exp.experiment.sources import Sources
from etp_exp.records import Record


@dataclass(frozen=True)
class Job:
    """All that a run needs, so that a worker needs none of the driver's files."""

    record: Record  # as far as it is known beforehand
    problem: bytes  # the stemmed form, pickled
    solution_path: str
    sources: Sources
    working_folder: str  # used if the node has it


def failure(record: Record, error: str, log: str | None = None) -> Record:
    return replace(record, status="failed", error=error, outcome=None, log=log)
