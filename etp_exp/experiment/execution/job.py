"""What the driver sends to a worker. Until its run has ended, a record is called a draft."""

import pickle
from dataclasses import dataclass, field, replace
from functools import partial
from os import getcwd
from typing import TYPE_CHECKING

from etp_exp.experiment.planning.sources import Sources
from etp_exp.records import Record

if TYPE_CHECKING:
    from etp_exp.experiment.versions import Code

new_draft = partial(Record, status="failed", error=None, outcome=None, trajectory={})
"""Make a record from what is known before its run."""


@dataclass(frozen=True)
class Job:
    """All that a run needs, so that a worker needs none of the driver's files."""

    draft: Record
    problem: bytes  # the stemmed form, pickled
    sources: Sources
    algorithm: bytes | None = None  # pickled, if the worker cannot import its stages
    working_folder: str = field(default_factory=getcwd)  # used if the node has it

    @classmethod
    def single(cls, draft: Record, problem: object, code: "Code") -> "Job":
        """For a run outside any grid."""
        return cls(draft, pickle.dumps(problem), code.sources, code.pickled)


def failure(record: Record, error: str, log: str | None = None) -> Record:
    return replace(record, status="failed", error=error, outcome=None, log=log)
