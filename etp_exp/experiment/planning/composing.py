"""Let Hydra compose one experiment from the command line's overrides."""

import dataclasses
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hydra import compose as hydra_compose
from hydra import initialize_config_dir
from hydra.core.override_parser.types import Quote, QuotedString
from hydra.errors import HydraException, OverrideParseException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException
from yaml import YAMLError

from etp_exp.config.parsing import as_names, is_bare_text, parse, split_override
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.config import Config
from etp_exp.paths import CONF, config_files, expanded

_KEYS = ["experiment", *(field.name for field in dataclasses.fields(Config))]
# Taken as typed, where Hydra's grammar would stumble over a space or an accent, or see a number.
_TEXT = re.compile(
    r"name|output|address|slurm\.(partition|account|time|memory)|variants\..*\.label"
)
_MOST_SEEDS = 1_000_000


def config_folders(given: Sequence[str | Path]) -> list[Path]:
    """Check a user's config folders, and make the modules in and beside them importable."""
    folders = [expanded(folder).resolve() for folder in given]
    for folder in folders:
        if not folder.is_dir():
            raise InputError(f"--config-dir {folder}: no such folder")
    for place in (Path.cwd(), *folders, *(folder.parent for folder in folders)):
        if str(place) not in sys.path:
            sys.path.append(str(place))
    return folders


def experiments(folders: Sequence[Path] = ()) -> dict[str, Path]:
    """The config file of each experiment: ours, and those under `experiment/` in the `folders`."""
    return config_files("experiment", folders)


def compose(overrides: Sequence[str], folders: Sequence[Path] = ()) -> Config:
    given = dict(map(_split, overrides))
    files = experiments(folders)
    experiment = given.pop("experiment", None)
    if experiment is not None and experiment not in files:
        raise InputError(unknown("experiment", experiment, files))
    source = f"{files[experiment]}: " if experiment else ""
    words = [f"++{key}={value}" for key, value in given.items()]
    if experiment:
        words.append(f"+experiment={_quote(experiment)}")
    values = _compose("config" if experiment else "demo", words, folders, source)
    if "experiment" in values:
        raise InputError(f"{source}its first line must be `# @package _global_`")
    if experiment:
        values["name"] = values["name"] or experiment
    elif "name" not in given and given.keys() & {"algorithms", "datasets"}:
        values["name"] = "custom"
    try:
        return parse(Config, _spell_out(values))
    except InputError as error:
        blamed = any(key.partition(".")[0] in str(error) for key in given)
        raise InputError(str(error) if blamed else f"{source}{error}") from None


def _split(override: str) -> tuple[str, str]:
    key, value = split_override(override)
    if (head := key.partition(".")[0]) not in _KEYS:
        raise InputError(unknown("key", head, _KEYS))
    if _TEXT.fullmatch(key) and is_bare_text(value):
        value = _quote(value)
    return key, value


def _quote(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()


def _compose(primary: str, words: list[str], folders: Sequence[Path], source: str) -> Any:
    search = ",".join(_quote(f"file://{folder}") for folder in folders)
    try:
        with initialize_config_dir(str(CONF), version_base="1.3"):
            config = hydra_compose(primary, [*words, f"hydra.searchpath=[{search}]"])
        return OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    except OverrideParseException as error:
        cause = str(error).splitlines()[0]
        raise InputError(
            f"cannot read the override {error.override.lstrip('+')}: {cause}"
        ) from None
    except (HydraException, OmegaConfBaseException, YAMLError, ValueError, OSError) as error:
        text = f"{error}: {error.__cause__}" if error.__cause__ else str(error)
        raise InputError(source + " ".join(text.replace("++", "").split())) from None


def _spell_out(values: dict[str, Any]) -> dict[str, Any]:
    """Expand the short forms: a count of seeds, and those of a list of names."""
    if type(seeds := values["seeds"]) is int:
        if not 0 < seeds <= _MOST_SEEDS:
            raise InputError(f"seeds must be a list, or a count up to {_MOST_SEEDS}, not {seeds}")
        values["seeds"] = list(range(1, seeds + 1))
    elif not isinstance(seeds, list):
        raise InputError(f"seeds must be a count or a list, not {seeds!r}")
    for key in ("algorithms", "datasets", "instances"):
        values[key] = as_names(values[key])
    return values
