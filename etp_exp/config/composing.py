"""From config files and the command line's overrides to plain values."""

import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from etp_exp.config.validation import mapping
from etp_exp.errors import InputError, located, unknown
from etp_exp.paths import CONF, config_files, expanded

# Keys whose values are taken as typed: a parser would reject a space, or see a number in a name.
_TEXT = re.compile(
    r"name|output|address|slurm\.(partition|account|time|memory)|variants\..*\.label"
)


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


def config_file(group: str, name: str, folders: Sequence[Path] = ()) -> Path:
    """The file of the algorithm, dataset, experiment or tuning with that name."""
    if name not in (files := config_files(group, folders)):
        raise InputError(unknown(group, name, files))
    return files[name]


def split_override(override: str) -> tuple[str, str]:
    """Its key and its value. We check every key, so Hydra's `+` may be given or left out."""
    key, equals, value = override.lstrip("+").partition("=")
    if not equals:
        raise InputError(f"{override!r} is no override: write KEY=VALUE, with no spaces in a list")
    return key, value


def read_config(file: Path, overrides: Mapping[str, str] | None = None) -> dict[str, Any]:
    """The values of one file, in which each override replaces the value of its key."""
    from omegaconf import OmegaConf

    with located("", Exception):  # from the file system, YAML or OmegaConf
        config = OmegaConf.load(file)
        for key, text in (overrides or {}).items():
            parsed: Any = {"value": text}
            if not _is_bare_text(key, text):
                parsed = OmegaConf.to_container(OmegaConf.from_dotlist([f"value={text}"]))
            OmegaConf.update(config, key, parsed["value"], merge=False)
        return mapping(OmegaConf.to_container(config, resolve=True, throw_on_missing=True))


def compose_config(
    primary: str, experiment: str | None, overrides: Mapping[str, str], folders: Sequence[Path]
) -> dict[str, Any]:
    """The values that Hydra composes from conf/`primary`.yaml, an experiment and the overrides."""
    from hydra import compose, initialize_config_dir
    from hydra.errors import OverrideParseException
    from omegaconf import OmegaConf

    words = [f"++{k}={_quote(v) if _is_bare_text(k, v) else v}" for k, v in overrides.items()]
    words += [f"+experiment={_quote(experiment)}"] if experiment else []
    search = ",".join(_quote(f"file://{folder}") for folder in folders)
    try:
        with initialize_config_dir(str(CONF), version_base="1.3"):
            config = compose(primary, [*words, f"hydra.searchpath=[{search}]"])
        return mapping(OmegaConf.to_container(config, resolve=True, throw_on_missing=True))
    except OverrideParseException as error:
        text = f"cannot read the override {error.override}: {str(error).splitlines()[0]}"
    except Exception as error:  # from the file system, YAML, OmegaConf or Hydra
        text = f"{error}: {error.__cause__}" if error.__cause__ else str(error)
    raise InputError(" ".join(text.replace("++", "").split()))


def _is_bare_text(key: str, value: str) -> bool:
    return bool(_TEXT.fullmatch(key)) and value != "null" and not value.startswith(("'", '"'))


def _quote(text: str) -> str:
    from hydra.core.override_parser.types import Quote, QuotedString

    return QuotedString(text, Quote.single).with_quotes()
