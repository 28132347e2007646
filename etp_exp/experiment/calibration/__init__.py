"""The ITC time limit of each CPU model: how it is found, and where it is kept."""

import json
import math
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.experiment.machine import cpu_model
from etp_exp.locks import Lock
from etp_exp.paths import user_cache

TYPICAL_SECONDS = 174.0  # the limit to plan with, until the machine has its own
# The official limit over the CPU time of one pass of the workload, both measured on one machine.
# docs/performance.md has the measurements.
_FACTORS = {"(family 25, model 1)": 200, "(family 23, model 49)": 264}
_PASSES = 9
_FORMAT_VERSION = 2  # version 1 holds estimates by a formula that gave too little time

Source = Literal["official", "given", "estimated"]


@dataclass(frozen=True)
class Allowance:
    """An ITC time limit, and where it comes from."""

    seconds: float
    source: Source

    def __post_init__(self) -> None:
        if not 0 < self.seconds < math.inf or self.source not in get_args(Source):
            raise InputError(f"an ITC limit must be a positive number, not {self.seconds}")

    def __str__(self) -> str:
        return f"the ITC limit is {self.seconds:g} s ({self.source})"


def estimate() -> Allowance:
    """Time the built-in workload, and multiply by this processor's factor or else a typical one."""
    from etp_exp.experiment.calibration.workload import time_passes

    factor = _measured_factor(cpu_model()) or statistics.geometric_mean(_FACTORS.values())
    return Allowance(float(round(factor * statistics.median(time_passes(_PASSES)))), "estimated")


def accuracy(cpu: str) -> str:
    """A sentence on how far an estimate for this CPU model can be trusted."""
    if _measured_factor(cpu):
        return "On this CPU model, the estimate has been within 10% of the official program."
    return (
        "On this CPU model, the estimate has never been compared with the official program, "
        "and may be off by 15% or more."
    )


def _measured_factor(cpu: str) -> float | None:
    known = (factor for numbers, factor in _FACTORS.items() if cpu.endswith(numbers))
    return next(known, None) if cpu.startswith("AMD") else None


def store_file() -> Path:
    return user_cache() / "calibration.json"


def stored(cpu: str) -> Allowance | None:
    return every_stored().get(cpu)


def every_stored() -> dict[str, Allowance]:
    """The limit of each CPU model. An outdated estimate is left out, so that it is made again."""
    file = store_file()
    try:
        content = json.loads(file.read_bytes())
        limits = {cpu: Allowance(**entry) for cpu, entry in content["cpus"].items()}
        if content.get("format_version", 1) < _FORMAT_VERSION:
            return {cpu: limit for cpu, limit in limits.items() if limit.source != "estimated"}
        return limits
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"{file}: cannot be read ({error}); mend it or delete it") from None


def store(cpu: str, allowance: Allowance, *, replace: bool = True) -> Allowance:
    """Store a CPU model's limit. Returns the one in force: without `replace`, an earlier one."""
    file = store_file()
    with Lock(file.with_suffix(".lock")):
        known = every_stored()
        if replace or cpu not in known:
            known[cpu] = allowance
        content = {"format_version": _FORMAT_VERSION, "cpus": known}
        write_atomically(file, json.dumps(content, indent=2, default=vars) + "\n")
    return known[cpu]
