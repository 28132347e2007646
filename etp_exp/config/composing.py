"""From config files and the command line's overrides to plain values."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from etp_exp.config.validation import mapping
from etp_exp.errors import InputError, located
from etp_exp.paths import CONF

# Keys whose values are taken as typed: a parser would reject a space, or see a number in a name.
_TEXT = re.compile(
    r"name|output|address|slurm\.(partition|account|time|memory)|variants\..*\.label"
)
_MOST_VALUES = 100_000


def split_override(override: str) -> tuple[str, str]:
    """Its key and its value. We check every key, so Hydra's `+` may be given or left out."""
    key, equals, value = override.lstrip("+").partition("=")
    if not equals:
        raise InputError(f"{override!r} is no override: write KEY=VALUE, with no spaces in a list")
    return key, value


def sweep_values(key: str, value: str) -> list[str] | None:
    """The text of each value in a comma list, `choice(...)` or `range(...)`; None if it is one."""
    if _is_bare_text(key, value) or not (override := _parsed(key, value)).is_sweep_override():
        return None
    if not override.is_discrete_sweep() or "glob" in override.value_type.name.lower():
        raise InputError(
            f"{key}={value}: list the values, as in a,b,c; `etp-exp tune` searches ranges"
        )
    values = list(islice(override.sweep_string_iterator(), _MOST_VALUES + 1))
    if len(values) > _MOST_VALUES:
        raise InputError(f"{key}={value}: more than {_MOST_VALUES:,} values")
    return values


def override_value(key: str, value: str) -> Any:
    """The one value that an override gives, by Hydra's grammar."""
    if (override := _parsed(key, value)).is_sweep_override():
        raise InputError(f"{key}={value}: give one value here; only an experiment can sweep")
    return override.value()


def merged(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """As in Hydra, sections merge and all other values replace."""
    sections = (k for k, v in over.items() if isinstance(v, dict) and isinstance(base.get(k), dict))
    return {**base, **over, **{key: merged(base[key], over[key]) for key in sections}}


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


def _parsed(key: str, value: str) -> Any:
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    try:
        return OverridesParser.create().parse_override(f"key={value}")
    except HydraException as error:
        cause = str(error).splitlines()[0]
        if re.search("input|token", cause):  # the grammar's own words would not help
            cause = "write a list without spaces, and other text in quotes, as in \"key='a b',c\""
        raise InputError(f"cannot read the override {key}={value}: {cause}") from None


def _is_bare_text(key: str, value: str) -> bool:
    return bool(_TEXT.fullmatch(key)) and value != "null" and not value.startswith(("'", '"'))


def _quote(text: str) -> str:
    from hydra.core.override_parser.types import Quote, QuotedString

    return QuotedString(text, Quote.single).with_quotes()
