"""Configs in which a value may refer to another, as ${seeds}, through OmegaConf."""

import re
from pathlib import Path
from typing import Any

from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from etp_exp.config.validation import mapping
from etp_exp.config.yaml_file import MOST_REPEATED, load_yaml
from etp_exp.errors import InputError, located

MOST_VALUES = 10_000  # OmegaConf needs seconds for more

_REFERENCE = re.compile(r"\$\{\s*(?:oc\.select:\s*)?(\.*)([\w.\[\]-]+)")
_Path = tuple[str, ...]


def load_unresolved(file: Path) -> DictConfig:
    values = load_yaml(file, MOST_VALUES)
    with located(file, OmegaConfBaseException):
        return OmegaConf.create(mapping(values))


def resolved(config: DictConfig) -> dict[str, Any]:
    """The plain values. Like aliases, references to references can stand for billions of them."""
    with located("", OmegaConfBaseException):
        plain = OmegaConf.to_container(config)
        if _repeated(plain) > MOST_REPEATED:
            raise InputError(f"references repeat more than the limit of {MOST_REPEATED:,} values")
        return mapping(OmegaConf.to_container(config, resolve=True, throw_on_missing=True))


def _repeated(plain: Any) -> int:
    """How many values the references stand for."""
    sizes: dict[_Path, int] = {}
    parts = _parts((), plain)

    def size(path: _Path) -> int:
        if path not in sizes:
            sizes[path] = 0  # OmegaConf reports a circle
            sizes[path] = 1 + sum(map(size, parts.get(path, ())))
        return sizes[path]

    return size(()) - len(parts)


def _parts(path: _Path, value: Any) -> dict[_Path, list[_Path]]:
    """For a value and each one inside it: the places of the values that it holds or refers to."""
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        parts: dict[_Path, list[_Path]] = {path: []}
        for key, item in items:
            parts[path].append((*path, str(key)))
            parts |= _parts((*path, str(key)), item)
        return parts
    references = _REFERENCE.findall(str(value))
    return {path: [(*path[: -len(dots)], *re.findall(r"[\w-]+", key)) for dots, key in references]}
