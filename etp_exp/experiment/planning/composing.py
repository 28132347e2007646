"""An experiment's config, from its file and the command line's overrides."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from etp_exp.config.composing import compose_config, config_file, split_override
from etp_exp.config.validation import parse
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.config import Config

_KEYS = ["experiment", *(field.name for field in fields(Config))]
_MOST_SEEDS = 1_000_000


def compose(overrides: Sequence[str], folders: Sequence[Path] = ()) -> Config:
    """With no `experiment` among the overrides, they change the demo."""
    given = dict(map(split_override, overrides))
    heads = [key.partition(".")[0] for key in given]
    for head in (head for head in heads if head not in _KEYS):
        raise InputError(unknown("key", head, _KEYS))
    name = given.pop("experiment", None)
    file = None if name is None else config_file("experiment", name, folders)
    try:
        values = compose_config("config" if name else "demo", name, given, folders)
        if "experiment" in values:
            raise InputError("its first line must be `# @package _global_`")
        if name:
            values["name"] = values["name"] or name
        elif "name" not in given and given.keys() & {"algorithms", "datasets"}:
            values["name"] = "custom"
        return parse(Config, values | {"seeds": _seeds(values["seeds"])})
    except InputError as error:
        names_an_override = any(key.partition(".")[0] in str(error) for key in given)
        raise InputError(f"{file}: {error}" if file and not names_an_override else error) from None


def _seeds(seeds: object) -> list[int]:
    if type(seeds) is int and 0 < seeds <= _MOST_SEEDS:
        return list(range(1, seeds + 1))
    if not isinstance(seeds, list):
        raise InputError(f"seeds must be a list, or a count up to {_MOST_SEEDS}, not {seeds!r}")
    return seeds
