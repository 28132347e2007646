"""An experiment's config, from its file, the command line's overrides or Python's values."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from etp_exp.config.composing import compose_config, merged, overridden_keys
from etp_exp.config.folders import config_file
from etp_exp.config.validation import mapping, parse, without_leading_zeros
from etp_exp.errors import InputError, located
from etp_exp.experiment.keys import MOST_SEEDS, Config
from etp_exp.experiment.planning.overrides import read_overrides

_UNITS = ("seconds", "itc", "iterations")


def compose(
    overrides: Sequence[str], folders: Sequence[Path] = (), values: Mapping[str, Any] | None = None
) -> Config:
    """`values` are nested as in a file, and replace the file's as overrides do."""
    given, listed = read_overrides(overrides)
    values = {**listed, **(values or {})}
    name = given.pop("experiment", None)
    file = None if name is None else config_file("experiment", name, folders)
    keys = overridden_keys(given, values)
    primary = "config" if name else "custom" if {"algorithms", "datasets"} & set(keys) else "demo"
    try:
        composed = merged(compose_config(primary, name, given, folders), values)
        if name:
            composed["name"] = composed["name"] or name
        composed["seeds"] = _seeds(composed["seeds"])
        composed["sweep"] = _not_set(composed["sweep"], keys)
        return parse(Config, with_overridden_limits(composed, keys))
    except InputError as error:
        names_an_override = any(key.partition(".")[0] in str(error) for key in keys)
        with located("" if names_an_override or str(file) in str(error) else file):
            raise


def with_overridden_limits(composed: Mapping[str, Any], keys: Sequence[str]) -> dict[str, Any]:
    """Make a limit on the command line beat every limit in the file.

    `composed` has the file's values merged with the command line's, whose dotted `keys` are given.
    """
    budget, limits = (mapping(composed.get(name), name) for name in ("budget", "limits"))
    typed_budget, typed_limits = _typed(budget, "budget", keys), _typed(limits, "limits", keys)
    if any(typed_limits.get(unit) for unit in _UNITS):
        budget, limits = typed_budget, typed_limits
    elif any(typed_budget.get(unit) for unit in _UNITS):
        budget = typed_budget
    else:
        # `budget.by_instance` beats all else. In it an exact name wins, and then the first glob.
        typed = typed_limits["by_instance"] | typed_budget["by_instance"]
        budget["by_instance"] = typed | {
            pattern: seconds
            for pattern, seconds in mapping(budget.get("by_instance")).items()
            if not any(fnmatchcase(pattern, glob) for glob in typed)
        }
    return {**composed, "budget": budget, "limits": limits}


def _typed(section: Mapping[str, Any], name: str, keys: Sequence[str]) -> dict[str, Any]:
    """A section of limits without those that only the file gives."""
    by_instance = mapping(section.get("by_instance"), f"{name}.by_instance")
    typed = {k: v for k, v in section.items() if k not in _UNITS or f"{name}.{k}" in keys}
    typed["by_instance"] = {
        pattern: seconds
        for pattern, seconds in by_instance.items()
        if f"{name}.by_instance.{pattern}" in keys
    }
    return typed


def _not_set(sweep: object, keys: Sequence[str]) -> dict[str, Any]:
    """A parameter that an override sets is not swept."""
    return {
        name: {
            key: values
            for key, values in _by_dotted_key(mapping(settings, f"sweep.{name}"))
            if f"set.{name}.{key}" not in keys
        }
        for name, settings in mapping(sweep, "sweep").items()
    }


def _by_dotted_key(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The command line nests what a file writes as "stage.parameter" or "stage.group.parameter"."""
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _by_dotted_key(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _seeds(seeds: Any) -> list[int]:
    seeds = without_leading_zeros(seeds)
    if type(seeds) is int and 0 < seeds <= MOST_SEEDS:
        return list(range(1, seeds + 1))
    if not isinstance(seeds, list):
        raise InputError(
            f"seeds must be a list, or a count up to the limit of {MOST_SEEDS:,}, not {seeds!r}"
        )
    if len(seeds) > MOST_SEEDS:
        raise InputError(f"{len(seeds):,} seeds are over the limit of {MOST_SEEDS:,}")
    return seeds
