"""Shell completion of an override: its config key, and the names that its value may have."""

import dataclasses
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from etp_exp.config.folders import config_folders
from etp_exp.errors import InputError
from etp_exp.experiment.keys import Limits, Slurm
from etp_exp.experiment.planning.overrides import KEYS, PLURALS
from etp_exp.paths import config_files

_SECTIONS = {"limits": Limits, "budget": Limits, "slurm": Slurm}
_WORDS = {
    "rerun": ["stale", "starved", "all", "none"],
    "mlflow": ["true", "false"],
    "dry_run": ["true"],
}


def complete_override(prefix: str, parsed_args: Namespace, **_: Any) -> list[str]:
    with suppress(InputError):
        folders = config_folders(parsed_args.config_dir)
        key, equals, value = prefix.lstrip("+").partition("=")
        if not equals:
            return [prefix.removesuffix(key) + each for each in _keys(key, folders)]
        before = prefix.removesuffix(value.lstrip("[").rpartition(",")[2])
        return [before + each for each in _values(PLURALS.get(key, key), folders)]
    return []


def _keys(typed: str, folders: list[Path]) -> Iterable[str]:
    head, *rest = typed.split(".")
    if not rest:
        nested = ("set", "sweep", "variants", "report", *_SECTIONS)
        return [key + ("." if key in nested else "=") for key in KEYS]
    if head in _SECTIONS:
        return [f"{head}.{field.name}=" for field in dataclasses.fields(_SECTIONS[head])]
    if head not in ("set", "sweep"):
        return []
    if len(rest) == 1:
        return [f"{head}.{name}." for name in config_files("algorithm", folders)]
    from etp_exp.solver.algorithm import load

    return [f"{head}.{rest[0]}.{key}=" for key in load(rest[0], None, folders).parameters]


def _values(key: str, folders: list[Path]) -> Iterable[str]:
    if key in ("algorithms", "datasets", "experiment", "tuning"):
        return config_files(key.removesuffix("s"), folders)
    if key == "instances":
        from etp_exp.datasets.catalogue import sources

        return dict.fromkeys(source.instance for source in sources())
    return _WORDS.get(key, [])
