"""The section `slurm` of an experiment's config."""

import math
import re
from dataclasses import dataclass
from typing import Annotated

from etp_exp.config.validation import Count, OneOrMore, Rule
from etp_exp.errors import InputError

_ARRAY = re.compile(r"[1-9][0-9]{0,8}(%[1-9][0-9]{0,8})?")
_Command = Annotated[str, Rule(lambda text: text.strip() != "", "a command")]


@dataclass(frozen=True)
class Slurm:
    partition: str | None = None
    account: str | None = None
    time: str = "24:00:00"
    nodes: Count = 1
    array: Count | str | None = None  # "20%5" runs five of twenty shards at a time
    cpus: Count | None = None
    memory: str | None = None
    setup: OneOrMore[_Command] = ()
    requeue: bool = True
    options: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        time_limit(self.time)
        if self.array and not _ARRAY.fullmatch(str(self.array)):
            raise InputError(f"array must look like 20, or 20%5 for 5 at once, not {self.array!r}")
        if self.array and self.nodes > 1:
            raise InputError("each task of an array has one node, so give array or nodes")

    @property
    def shards(self) -> int | None:
        return int(str(self.array).partition("%")[0]) if self.array else None


def time_limit(text: str) -> float:
    """The seconds of a value of sbatch's --time. Slurm rounds up to minutes, and 0 is no limit."""
    if not re.fullmatch(r"(\d+-)?\d+(:\d+){0,2}", text):
        raise InputError(f"time must look like 90, 12:00:00 or 2-00:00:00, not {text!r}")
    days, _, rest = text.rpartition("-")
    parts = [int(part) for part in rest.split(":")]
    units = (3600, 60, 1) if days or len(parts) == 3 else (60, 1)
    seconds = 86_400 * int(days or 0) + sum(map(math.prod, zip(parts, units, strict=False)))
    return 60 * math.ceil(seconds / 60) or math.inf
