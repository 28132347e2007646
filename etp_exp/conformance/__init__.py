"""Check that an algorithm keeps to its budget, repeats under a seed and returns what is valid."""

from collections.abc import Sequence
from os import PathLike

SECONDS = 2.0


def conform(
    algorithm: str,
    instances: Sequence[str | PathLike[str]] = (),
    *,
    config_dirs: Sequence[str | PathLike[str]] = (),
    seconds: float = SECONDS,
) -> list[str]:
    """Try an algorithm, given by name or as a YAML file, and return its faults in words.

    Without `instances`, it is tried on a generated course problem and an exam problem.
    """
    from etp_exp.conformance.checks import findings  # the kit must stay quick to import

    found = findings(algorithm, instances, config_dirs, seconds)
    return [f"{f.instance}: {f.check}: {f.detail}" for f in found if f.passed is False]
