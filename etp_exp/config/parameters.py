"""Hold a value from a config against the annotation of its parameter."""

import types
from typing import Any, Literal, Union, get_args, get_origin

from etp_exp.errors import InputError, unknown

_WORDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def coerce(name: str, value: Any, hint: Any) -> Any:
    """Return the value in the annotated type, so that 1 and 1.0 name the same run."""
    origin, options = get_origin(hint), get_args(hint)
    if origin in (Union, types.UnionType):
        return _first_fit(name, value, options)
    if origin is Literal and value not in options:
        raise InputError(unknown(name, value, map(str, options)))
    if origin is tuple:
        if not isinstance(value, list | tuple):
            raise InputError(f"{name} must be a list, not {value!r}")
        return tuple(coerce(name, item, options[0]) for item in value)
    if hint in (int, float) and type(value) in (int, float) and (hint is float or value % 1 == 0):
        return hint(value)
    if hint in _WORDS and type(value) is not hint:
        raise InputError(f"{name} must be {_WORDS[hint]}, not {value!r}")
    return value


def _first_fit(name: str, value: Any, options: tuple[Any, ...]) -> Any:
    if value is None and types.NoneType in options:
        return None
    errors = []
    for option in options:
        try:
            if option is not types.NoneType:
                return coerce(name, value, option)
        except InputError as error:
            errors.append(error)
    raise errors[0]
