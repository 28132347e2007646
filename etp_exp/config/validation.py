"""Check a config's plain values against the annotations of a dataclass, and build it."""

import dataclasses
import math
import re
import types
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, Union, get_args, get_origin
from typing import get_type_hints as type_hints

from etp_exp.errors import InputError, located, unknown

T = TypeVar("T")
_WORDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


class Rule(NamedTuple):
    """In `Annotated`: a condition on a value, and the words that end "KEY must be"."""

    holds: Callable[[Any], bool]
    words: str


class Shorthand(NamedTuple):
    """In `Annotated`: expands a short form before the value's type is checked."""

    expand: Callable[[Any], Any]


def as_list(value: Any) -> list[Any]:
    """One item stands for a list of it, and None for an empty list."""
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


Positive = Annotated[float, Rule(lambda number: 0 < number < math.inf, "positive and finite")]
NotNegative = Annotated[float, Rule(lambda number: 0 <= number < math.inf, "finite, and 0 or more")]
Share = Annotated[float, Rule(lambda number: 0 <= number <= 1, "from 0 to 1")]
Fraction = Annotated[float, Rule(lambda number: 0 < number < 1, "between 0 and 1")]
Count = Annotated[int, Rule(lambda number: number > 0, "positive")]
Natural = Annotated[int, Rule(lambda number: number >= 0, "a whole number from 0 up")]
Text = Annotated[str, Shorthand(lambda v: v if isinstance(v, list | dict | None) else str(v))]
OneOrMore = Annotated[tuple[T, ...], Shorthand(as_list)]


def parse(kind: type[T], values: Any, path: str = "", noun: str = "key", deep: bool = True) -> T:
    """Build the dataclass `kind`. An error names the `noun` at fault by its `path` in the config.

    Unless `deep`, a value annotated as a dict or as a dataclass is taken as it is.
    """
    hints, prefix = type_hints(kind, include_extras=True), f"{path}." if path else ""
    fields = {f.name: f for f in dataclasses.fields(kind) if f.init}  # type: ignore[arg-type]
    given = {}
    for key, value in mapping(values, path).items():
        if key not in fields:
            raise InputError(unknown(noun, prefix + key, (prefix + known for known in fields)))
        given[key] = (_nested if deep else coerce)(prefix + key, value, hints[key])
    for key, field in fields.items():
        if key not in given and field.default is field.default_factory:  # both are MISSING
            raise InputError(f"the {noun} {prefix}{key} is needed")
    with located(path):
        return kind(**given)


def mapping(value: Any, path: str = "") -> dict[str, Any]:
    """The keys, as text, and the values of a section. None is an empty section."""
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{path or 'it'} must hold keys with values, not {value!r}")
    return {str(key): item for key, item in (value or {}).items()}


def coerce(name: str, value: Any, hint: Any) -> Any:
    """Return the value in the annotated type, so that 1 and 1.0 name the same run."""
    origin, options = get_origin(hint), get_args(hint)
    if origin is Annotated:
        for shorthand in (each for each in options if isinstance(each, Shorthand)):
            value = shorthand.expand(value)
        typed = coerce(name, value, options[0])
        for rule in (each for each in options if isinstance(each, Rule) and not each.holds(typed)):
            raise InputError(f"{name} must be {rule.words}, not {value!r}")
        return typed
    if origin in (Union, types.UnionType):
        return _first_fit(name, value, options)
    if origin is Literal and value not in options:
        raise InputError(unknown(name, value, map(str, options)))
    if origin is tuple:
        if not isinstance(value, list | tuple):
            raise InputError(f"{name} must be a list, not {value!r}")
        return tuple(coerce(name, item, options[0]) for item in value)
    if hint in (int, float):
        value = without_leading_zeros(value)
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and (hint is float or (hint is int and value % 1 == 0)):
        return hint(value)
    if hint in _WORDS and type(value) is not hint:
        raise InputError(f"{name} must be {_WORDS[hint]}, not {value!r}")
    return value


def without_leading_zeros(value: Any) -> Any:
    """The number 10 for "010". A config keeps that as text, since it may be an instance's name."""
    if isinstance(value, str) and re.fullmatch(r"[-+]?0[0-9]{1,30}", value):
        return int(value)
    return value


def _nested(path: str, value: Any, hint: Any) -> Any:
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return parse(hint, value, path)
    if get_origin(hint) is dict:
        inner, items = get_args(hint)[1], mapping(value, path).items()
        return {key: _nested(f"{path}.{key}", item, inner) for key, item in items}
    return coerce(path, value, hint)


def _first_fit(name: str, value: Any, options: tuple[Any, ...]) -> Any:
    if value is None and types.NoneType in options:
        return None
    if isinstance(value, str) and str in options:  # the name 007 is not the number 7
        return value
    errors = []
    for option in (each for each in options if each is not types.NoneType):
        try:
            return coerce(name, value, option)
        except InputError as error:
            errors.append(error)
    raise errors[0]
