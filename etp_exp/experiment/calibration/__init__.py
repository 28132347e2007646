"""The ITC time limit of each CPU model: how it is found, and where it is kept."""

import json
import math
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from filelock import FileLock

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.paths import user_cache

ANCHOR_SECONDS = 174.0
# The CPU seconds of one pass of the workload on the machine whose limit is the anchor.
_ANCHOR_PASS_SECONDS = 1.2
_PASSES = 9

Source = Literal["official", "given", "estimated"]


@dataclass(frozen=True)
class Allowance:
    seconds: float
    source: Source

    def __post_init__(self) -> None:
        if not 0 < self.seconds < math.inf or self.source not in get_args(Source):
            raise InputError(f"an ITC limit must be a positive number, not {self.seconds}")

    def __str__(self) -> str:
        return f"the ITC limit is {self.seconds:g} s ({self.source})"


def estimate() -> Allowance:
    """Time the built-in workload, and scale the anchor by it."""
    from etp_exp.experiment.calibration.workload import time_passes

    ratio = statistics.median(time_passes(_PASSES)) / _ANCHOR_PASS_SECONDS
    return Allowance(float(round(ANCHOR_SECONDS * ratio)), "estimated")


def store_file() -> Path:
    return user_cache() / "calibration.json"


def stored(cpu: str) -> Allowance | None:
    return every_stored().get(cpu)


def every_stored() -> dict[str, Allowance]:
    file = store_file()
    try:
        models = json.loads(file.read_bytes())["cpus"]
        return {cpu: Allowance(**entry) for cpu, entry in models.items()}
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"{file}: cannot be read ({error}); mend it or delete it") from None


def store(cpu: str, allowance: Allowance, *, replace: bool = True) -> Allowance:
    """Returns what is stored now, which without `replace` may be an earlier allowance."""
    file = store_file()
    file.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(file.with_suffix(".lock")):
        known = every_stored()
        if replace or cpu not in known:
            known[cpu] = allowance
        content = {"format_version": 1, "cpus": known}
        write_atomically(file, json.dumps(content, indent=2, default=vars) + "\n")
    return known[cpu]
