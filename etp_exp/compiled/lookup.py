"""A Python function of a whole number, for compiled code: tabulated, or memoised on demand."""

import weakref
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils

from etp_exp.compiled.jit import Array, generic, implements, intrinsic
from etp_exp.compiled.random import scaled, stirred

Lookup = Any
_PLACES = 2**20


class Table(NamedTuple):
    values: Array


class Memo(NamedTuple):
    known: Array  # [place]: the key plus 1, and its value. A new key replaces the old one
    function: int  # its address


def memo(function: Callable[[int], int], owner: object) -> Memo:
    """The function is kept alive for as long as the memo is, and the `owner` of any copies."""
    known = np.zeros((_PLACES, 2), np.int64)
    for holder in (known, owner):
        weakref.finalize(holder, id, function)
    return Memo(known, id(function))


@generic
def look_up(lookup: Lookup, key: int) -> int:
    """The function's value. The key is 0 or more."""
    return lookup.values[key]


@implements(look_up, Memo)
def _recall(lookup: Memo, key: int) -> int:
    known, place = lookup.known, scaled(stirred(np.uint64(key)), _PLACES)
    if known[place, 0] != key + 1:
        known[place, 1] = _call(lookup.function, key)
        known[place, 0] = key + 1
    return known[place, 1]


@intrinsic
def _call(_: Any, address: Any, key: Any) -> Any:
    """Kernels hold the interpreter's lock, so they may call it. An exception ends the kernel."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        python = context.get_python_api(builder)
        argument = python.long_from_longlong(args[1])
        result = python.call_function_objargs(builder.inttoptr(args[0], python.pyobj), [argument])
        python.decref(argument)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            context.call_conv.return_exc(builder)
        value = python.long_as_longlong(result)
        python.decref(result)
        return value

    return types.int64(types.int64, types.int64), emit
