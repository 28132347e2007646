"""From config files and the command line's overrides to plain values."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from etp_exp.config.yaml_file import MOST_DEPTH
from etp_exp.errors import InputError, located
from etp_exp.paths import CONF

MOST_CHARACTERS = 10_000  # of one override's value, since Hydra's parser is slow

# Keys whose values are taken as typed: a parser would reject a space, or see a number in a name.
_TEXT = re.compile(
    r"name|output|address|slurm\.(partition|account|time|memory)|variants\..*\.label"
)


def split_override(override: str) -> tuple[str, str]:
    """Its key and its value. We check every key, so Hydra's `+` may be given or left out."""
    key, equals, value = override.lstrip("+").partition("=")
    if not equals:
        raise InputError(f"{override!r} is no override: write KEY=VALUE, with no spaces in a list")
    return key, value


def sweep_values(key: str, value: str, most: int) -> list[str] | None:
    """The text of each value in a comma list, `choice(...)` or `range(...)`; None if it is one."""
    if _is_bare_text(key, value):
        return None
    override = _parsed(key, value)
    if not override.is_sweep_override():
        return None
    if not override.is_discrete_sweep() or "glob" in override.value_type.name.lower():
        raise InputError(
            f"{key}={value}: list the values, as in a,b,c; `etp-exp tune` searches ranges"
        )
    sweep = override.value()
    with located(f"{key}={value}", ArithmeticError, ValueError):  # as from a step of 0
        is_range = override.is_range_sweep()
        count = (sweep.stop - sweep.start) / sweep.step if is_range else len(sweep.list)
        if count > most:
            raise InputError(f"{count:,.0f} values are over the limit of {most:,}")
        return list(override.sweep_string_iterator())


def override_value(key: str, value: str) -> Any:
    """The one value that an override gives, by Hydra's grammar."""
    override = _parsed(key, value)
    if override.is_sweep_override():
        raise InputError(f"{key}={value}: give one value here; only an experiment can sweep")
    return override.value()


def merged(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """As in Hydra, sections merge and all other values replace."""
    sections = (k for k, v in over.items() if isinstance(v, dict) and isinstance(base.get(k), dict))
    return {**base, **over, **{key: merged(base[key], over[key]) for key in sections}}


def overridden_keys(overrides: Mapping[str, str], values: Mapping[str, Any]) -> list[str]:
    """The dotted key of every value that the `overrides` or the nested `values` give."""
    sections = {
        key: _parsed(key, text).value()
        for key, text in overrides.items()
        if text.startswith("{") and not _is_bare_text(key, text)
    }
    keys = []
    for key, value in [*{**overrides, **sections}.items(), *values.items()]:
        if isinstance(value, dict):
            keys += [f"{key}.{inner}" for inner in overridden_keys({}, value)]
        else:
            keys.append(key)
    return keys


def read_config(file: Path, overrides: Mapping[str, str] | None = None) -> dict[str, Any]:
    """The values of one file, in which each override replaces the value of its key."""
    from omegaconf import OmegaConf

    from etp_exp.config.interpolation import load_unresolved, resolved

    config = load_unresolved(file)
    for key, text in (overrides or {}).items():
        with located("", Exception):  # OmegaConf raises many kinds
            value = text if _is_bare_text(key, text) else override_value(key, text)
            OmegaConf.update(config, key, value, merge=False)
    return resolved(config)


def compose_config(
    primary: str, experiment: str | None, overrides: Mapping[str, str], folders: Sequence[Path]
) -> dict[str, Any]:
    """The values that Hydra composes from conf/`primary`.yaml, an experiment and the overrides."""
    from hydra.errors import OverrideParseException

    from etp_exp.config.hydra_source import composed
    from etp_exp.config.interpolation import resolved

    words = [f"++{k}={quoted_value(v) if _is_bare_text(k, v) else v}" for k, v in overrides.items()]
    words += [f"+experiment={quoted_value(experiment)}"] if experiment else []
    try:
        return resolved(composed(primary, words, [CONF, *folders]))
    except InputError:
        raise
    except RecursionError:
        text = "its defaults or its references go round in a circle"
    except OverrideParseException as error:
        text = f"cannot read the override {error.override}: {str(error).splitlines()[0]}"
    except Exception as error:  # Hydra and OmegaConf raise many kinds
        text = f"{error}: {error.__cause__}" if error.__cause__ else str(error)
    text = text.partition("Config search path:")[0]
    raise InputError(" ".join(text.replace("++", "").split()))


@lru_cache
def _parsed(key: str, value: str) -> Any:
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    if len(value) > MOST_CHARACTERS:
        raise InputError(
            f"{key}: its value is over the limit of {MOST_CHARACTERS:,} characters; "
            "write range(FIRST,END), or put it into a file"
        )
    depth = 0
    for bracket in re.findall(r"[][(){}]", value):
        depth += 1 if bracket in "[({" else -1
        if depth > MOST_DEPTH:
            raise InputError(f"{key}: its brackets are nested past the limit of {MOST_DEPTH}")
    try:
        return OverridesParser.create().parse_override(f"key={value}")
    except HydraException as error:
        cause = str(error).splitlines()[0]
        if re.search("input|token", cause):  # the grammar's own words would not help
            cause = "write a list without spaces, and other text in quotes, as in \"key='a b',c\""
        raise InputError(f"cannot read the override {key}={value}: {cause}") from None


def _is_bare_text(key: str, value: str) -> bool:
    return bool(_TEXT.fullmatch(key)) and value != "null" and not value.startswith(("'", '"'))


def quoted_value(text: str) -> str:
    """The text as a value that Hydra takes as it is."""
    from hydra.core.override_parser.types import Quote, QuotedString

    return QuotedString(text, Quote.single).with_quotes()
