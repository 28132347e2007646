"""Groups of parameters, for a stage that has too many to list side by side."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from etp_exp.config.validation import mapping, parse


@dataclass(frozen=True)
class Settings:
    """A group of a stage's parameters. A config names each of them as "group.parameter".

    A run records only those that differ from their defaults. A new one therefore changes no run's
    id, and a changed default is a change of the method's code.
    """


def groups_of(stage: Any) -> dict[str, Settings]:
    """The default of each group of a stage, or of its class."""
    defaults = {field.name: field.default for field in dataclasses.fields(stage)}
    return {name: default for name, default in defaults.items() if isinstance(default, Settings)}


def spelled_out(stage: Any, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The same parameters, but each that belongs to a group has a key of its own."""
    groups = groups_of(stage)
    flat: dict[str, Any] = {}
    for key, value in parameters.items():
        if key in groups:
            members = vars(value) if isinstance(value, Settings) else mapping(value, key)
            flat |= {f"{key}.{name}": member for name, member in members.items()}
        else:
            flat[key] = value
    return flat


def grouped(stage: Any, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Check the parameters that `spelled_out` gave, and gather them into their groups."""
    rest = dict(parameters)
    for group, default in groups_of(stage).items():
        keys = [key for key in rest if str(key).startswith(f"{group}.")]
        members = {key.partition(".")[2]: rest.pop(key) for key in keys}
        rest[group] = parse(type(default), vars(default) | members, group, noun="parameter")
    return rest


def recorded(stage: Any) -> dict[str, Any]:
    """A stage's parameters, without the members of groups that have their defaults."""
    usual = spelled_out(stage, groups_of(stage))
    flat = spelled_out(stage, dataclasses.asdict(stage))
    return {key: value for key, value in flat.items() if key not in usual or value != usual[key]}
