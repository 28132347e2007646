"""What passes between the driver and a worker."""

import pickle
from dataclasses import dataclass, field, replace
from functools import partial
from os import getcwd
from typing import TYPE_CHECKING

from etp_exp.experiment.planning.sources import Sources, of_stages
from etp_exp.records import Record

if TYPE_CHECKING:  # a slot needs no NumPy
    from etp_exp.problem import Problem

new_draft = partial(Record, status="failed", error=None, outcome=None, trajectory={})
"""Make a record from what is known before its run."""


@dataclass(frozen=True)
class Job:
    """All that a run needs, so that a worker needs none of the driver's files."""

    record: Record  # a draft
    problem: bytes  # the stemmed form, pickled
    solution_path: str
    sources: Sources
    working_folder: str = field(default_factory=getcwd)  # used if the node has it

    @classmethod
    def unstored(cls, draft: Record, problem: "Problem") -> "Job":
        """For a run outside any grid, whose solution goes into no folder."""
        return cls(draft, pickle.dumps(problem), "", of_stages(draft.algorithm.stages))


def failure(record: Record, error: str, log: str | None = None) -> Record:
    return replace(record, status="failed", error=error, outcome=None, log=log)
