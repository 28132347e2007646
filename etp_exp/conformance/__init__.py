"""Check that an algorithm keeps to its budget, repeats under a seed and returns what is valid."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

SECONDS = 2.0


def conform(
    algorithm: str,
    instances: Sequence[str | PathLike[str]] = (),
    *,
    config_dirs: Sequence[str | PathLike[str]] = (),
    seconds: float = SECONDS,
    type: str | type | None = None,
    options: Mapping[str, Any] | None = None,
) -> list[str]:
    """Try an algorithm, and say how it misbehaves.

    Args:
        algorithm: Its name, or its YAML file.
        instances: What to try it on; by default a generated course problem and an exam problem,
            or a generated university if its stages solve ITC-2019.
        config_dirs: Your own config folders.
        seconds: The length of each of the three runs on an instance.
        type: The instances' problem type, if it is your own, as for `etp_exp.read`.
        options: Keywords for that type's `read`.

    Returns:
        A sentence for each fault, and so an empty list if it conforms.

    Raises:
        InputError: If the algorithm or an instance cannot be read, or it refuses an instance.

    Example:
        >>> conform("lahc", ["instances/term1.tim"], config_dirs=["conf"], seconds=1)
        []
    """
    from etp_exp.conformance.checks import findings  # the kit must stay quick to import

    found = findings(algorithm, instances, config_dirs, seconds, {"type": type, "options": options})
    return [f"{f.instance}: {f.check}: {f.detail}" for f in found if f.passed is False]
