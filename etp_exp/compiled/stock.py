"""Numba's own compiler, through its documented interface: for versions that we have not tested."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

from etp_exp.compiled.cache_folders import VERSION
from etp_exp.compiled.reach import Reach, is_ours

# `register_jitable` documents `_nrt`. With reference counting, each inlined call would count every
# array of the state up and down, and a large kernel would take many minutes to compile.
_OPTIONS: Any = {"error_model": "numpy", "_nrt": False}
INLINED: Any = dict(_OPTIONS, forceinline=True)


def kernel(function: Callable[..., Any]) -> Any:
    """Only ours are cached. We could not tell whether a user has extended Numba with `overload`."""
    compiled = numba.njit(**_OPTIONS)(function)
    if is_ours(function):
        compiled.__class__ = _caching(compiled.__class__)
        compiled.copies = {}
    return compiled


def inline(function: Callable[..., Any]) -> Any:
    """A user's becomes a dispatcher, since only those have a documented way to be renewed."""
    if is_ours(function):
        return register_jitable(**INLINED)(function)
    return numba.njit(**INLINED)(function)


def forget(function: Callable[..., Any]) -> None:
    """There is nothing to drop but dispatchers, and `renewing` sees to those."""


@cache
def _caching(dispatcher: type) -> type:
    """Numba's class of compiled functions, but Python's calls go to a cached copy."""

    class Caching(dispatcher):
        def __call__(self, *arguments: Any, **named: Any) -> Any:
            given = (*arguments, *named.values())
            outline = _outline(given)
            if outline not in self.copies:
                self.copies[outline] = _cached_copy(self.py_func, given)
            return self.copies[outline](*arguments, **named)

    return Caching


def _outline(value: Any) -> Any:
    """A quick stand-in for Numba's type of a value."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim
    if isinstance(value, tuple):
        return type(value), *map(_outline, value)
    return type(value)


def _cached_copy(function: Any, arguments: tuple[Any, ...]) -> Any:
    """Compile a copy that is named after its arguments' types, and after all that it reaches.

    Numba's cache knows a function by its name and its own file, and misses a change elsewhere.
    It also takes no lock, so two processes must not add different types under one name.
    """
    kinds = [numba.typeof(argument) for argument in arguments]
    reach = Reach([function], kinds)
    digest = sha256(str((VERSION, reach.digest, kinds)).encode()).hexdigest()[:16]
    copy = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    copy.__qualname__ = f"{function.__qualname__}_{digest}"
    with suppress(RuntimeError):  # there is no folder that Numba can write to
        return numba.njit(**_OPTIONS, cache=reach.complete)(copy)
    return numba.njit(**_OPTIONS)(copy)
