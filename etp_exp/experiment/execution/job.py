"""What the driver sends to a worker. Until its run has ended, a record is called a draft."""

from dataclasses import dataclass, field, replace
from functools import partial
from os import getcwd
from typing import TYPE_CHECKING, NamedTuple

from etp_exp.experiment.planning.sources import Sources
from etp_exp.records import Record

if TYPE_CHECKING:
    from etp_exp.experiment.code import Code

HEARTBEAT_SECONDS = 0.25
LONGEST_LOG = 20_000  # characters
_LONGEST_ERROR = 2_000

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
    lent_cores: tuple[frozenset[int], ...] = ()  # those of the workers that stand idle for it

    @classmethod
    def single(cls, draft: Record, problem: object, code: "Code") -> "Job":
        """For a run outside any grid."""
        from etp_exp.solver.pickling import dumps

        return cls(draft, dumps(problem), code.sources, code.pickled)


class Heartbeat(NamedTuple):
    """What a run tells its worker as it goes, since the worker cannot see it from outside."""

    compiling: float  # seconds since the last heartbeat
    iterations: int | None  # so far; None while the problem and the stages are being loaded


def failure(record: Record, error: str, log: str | None = None) -> Record:
    """The record of a failed run. Whatever the texts are, they can be stored and printed."""
    error, log = _storable(error, _LONGEST_ERROR), log and _storable(log, LONGEST_LOG)
    return replace(record, status="failed", error=error, outcome=None, log=log)


def _storable(text: str, length: int) -> str:
    """Cut out the middle of a long text, and spell out the bytes of a name that is not UTF-8."""
    text = text.encode(errors="backslashreplace").decode()
    if len(text) > length:
        gap = f" [... {len(text) - length:,} characters left out ...] "
        text = text[: length // 2] + gap + text[-length // 2 :]
    return text
