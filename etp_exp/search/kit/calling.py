"""One function under one name, whether a kernel or plain Python calls it."""

import inspect
from collections.abc import Callable
from functools import partial, wraps
from operator import index
from typing import Any, cast

from numba.extending import overload

from etp_exp.compiled.jit import INLINED, F, kernel
from etp_exp.errors import InputError
from etp_exp.search.state.state import State

_COUNTS: dict[str, Callable[[State], int]] = {
    "event": lambda state: len(state.schedule.period),
    "other": lambda state: len(state.schedule.period),
    "period": lambda state: len(state.hard.day),
    "i": lambda state: state.move.head["size"],
}


def anywhere(function: F) -> F:
    """A kernel inlines the function. Python calls it compiled, after checking its arguments."""
    compiled, signature = kernel(function), inspect.signature(function)
    names = list(signature.parameters)

    @wraps(function)
    def from_python(*arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != len(names):
            arguments = signature.bind(*arguments, **named).args
        if names[0] != "state":
            return compiled(*arguments)
        state, *rest = arguments
        if not isinstance(state, State):
            given = type(state).__name__
            raise InputError(f"{function.__name__} takes `search.state`, not {given}")
        return compiled(state, *map(partial(_checked, state), names[1:], rest))

    overload(from_python, jit_options=INLINED, strict=False)(lambda *_, **__: function)
    return cast(F, from_python)


def _checked(state: State, name: str, value: Any) -> Any:
    """Compiled code checks no index, and would be compiled again for each type of number."""
    if name == "limit":
        return float(value)
    if name == "snapshot":
        if (getattr(value, "shape", 0), getattr(value, "dtype", 0)) != (state.best.shape, "int64"):
            raise InputError("a snapshot must come from `search.snapshot()`")
        return value
    if name in _COUNTS and not 0 <= value < _COUNTS[name](state):
        raise InputError(f"{name} must be from 0 to {_COUNTS[name](state) - 1}, not {value}")
    return index(value)
