"""An experiment's config, from its file, the command line's overrides or Python's values."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from etp_exp.config.composing import compose_config, merged
from etp_exp.config.folders import config_file
from etp_exp.config.validation import mapping, parse
from etp_exp.errors import InputError
from etp_exp.experiment.keys import Config, flat_settings
from etp_exp.experiment.planning.overrides import read_overrides

_MOST_SEEDS = 1_000_000


def compose(
    overrides: Sequence[str], folders: Sequence[Path] = (), values: Mapping[str, Any] | None = None
) -> Config:
    """`values` are nested as in a file, and replace the file's as overrides do."""
    given, values = read_overrides(overrides), values or {}
    name = given.pop("experiment", None)
    file = None if name is None else config_file("experiment", name, folders)
    keys = [*given, *_dotted(values)]
    primary = "config" if name else "custom" if {"algorithms", "datasets"} & set(keys) else "demo"
    try:
        composed = merged(compose_config(primary, name, given, folders), values)
        if "experiment" in composed:
            raise InputError("its first line must be `# @package _global_`")
        if name:
            composed["name"] = composed["name"] or name
        composed["seeds"] = _seeds(composed["seeds"])
        composed["sweep"] = _not_set(composed["sweep"], keys)
        return parse(Config, composed)
    except InputError as error:
        if str(error).startswith("limits: give only one") and any("limits." in k for k in keys):
            raise InputError(f"{error}; budget.seconds and its like replace any limit") from None
        names_an_override = any(key.partition(".")[0] in str(error) for key in keys)
        raise InputError(f"{file}: {error}" if file and not names_an_override else error) from None


def _dotted(values: Mapping[str, Any]) -> list[str]:
    keys = []
    for key, value in values.items():
        keys += [f"{key}.{inner}" for inner in _dotted(value)] if isinstance(value, dict) else [key]
    return keys


def _not_set(sweep: object, keys: Sequence[str]) -> dict[str, Any]:
    """A parameter that an override sets is no longer swept."""
    return {
        name: {
            key: values
            for key, values in flat_settings(mapping(settings, f"sweep.{name}")).items()
            if f"set.{name}.{key}" not in keys
        }
        for name, settings in mapping(sweep, "sweep").items()
    }


def _seeds(seeds: object) -> list[int]:
    if type(seeds) is int and 0 < seeds <= _MOST_SEEDS:
        return list(range(1, seeds + 1))
    if not isinstance(seeds, list):
        raise InputError(f"seeds must be a list, or a count up to {_MOST_SEEDS}, not {seeds!r}")
    return seeds
