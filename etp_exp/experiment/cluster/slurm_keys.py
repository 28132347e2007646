"""The section `slurm` of an experiment's config."""

import re
from dataclasses import dataclass

from etp_exp.config.validation import Count, OneOrMore
from etp_exp.errors import InputError


@dataclass(frozen=True)
class Slurm:
    partition: str | None = None
    account: str | None = None
    time: str = "24:00:00"
    nodes: Count = 1
    array: Count | None = None
    cpus: Count | None = None
    memory: str | None = None
    setup: OneOrMore[str] = ()
    requeue: bool = True
    options: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not re.fullmatch(r"(\d+-)?\d+(:\d+){0,2}", self.time):
            raise InputError(f"time must look like 90, 12:00:00 or 2-00:00:00, not {self.time!r}")
        if self.array and self.nodes > 1:
            raise InputError("each task of an array has one node, so give array or nodes")
