"""From overrides and a config's plain values to the dataclasses that declare its keys."""

import dataclasses
import typing
from typing import Any, TypeVar

from etp_exp.config.parameters import coerce
from etp_exp.errors import InputError, unknown

T = TypeVar("T")


def split_override(override: str) -> tuple[str, str]:
    """Its key and its value. We check every key, so Hydra's `+` may be given or left out."""
    key, equals, value = override.lstrip("+").partition("=")
    if not equals:
        raise InputError(f"{override!r} is no override: write KEY=VALUE, with no spaces in a list")
    return key, value


def is_bare_text(value: str) -> bool:
    """Whether an override's value, for a key that holds text, is to be taken as typed."""
    return value != "null" and not value.startswith(("'", '"'))


def as_names(value: Any) -> list[str]:
    """Expand the short forms of a list of names: nothing, one name, a number for a name."""
    names = [] if value is None else value
    return [str(name) for name in (names if isinstance(names, list) else [names])]


def parse(kind: type[T], values: Any, path: str = "") -> T:
    """Build the dataclass `kind` from a config's values. Errors name the key by its `path`."""
    hints = typing.get_type_hints(kind)
    prefix = f"{path}." if path else ""
    given = {}
    for key, value in _mapping(path, values).items():
        if key not in hints:
            raise InputError(unknown("key", prefix + key, (prefix + known for known in hints)))
        given[key] = _value(prefix + key, value, hints[key])
    for needed in dataclasses.fields(kind):  # type: ignore[arg-type]
        if needed.name not in given and needed.default is needed.default_factory:  # both MISSING
            raise InputError(f"the key {prefix}{needed.name} is needed")
    try:
        return kind(**given)
    except InputError as error:
        raise InputError(f"{path}: {error}" if path else str(error)) from None


def _value(path: str, value: Any, hint: Any) -> Any:
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return parse(hint, value, path)
    if typing.get_origin(hint) is dict:
        inner, items = typing.get_args(hint)[1], _mapping(path, value).items()
        return {key: _value(f"{path}.{key}", item, inner) for key, item in items}
    return coerce(path, value, hint)


def _mapping(path: str, value: Any) -> dict[str, Any]:
    if value is not None and not isinstance(value, dict):
        raise InputError(f"{path} must hold keys with values, not {value!r}")
    return {str(key): item for key, item in (value or {}).items()}
