"""The decorators that compile a function: `kernel`, `inline` and `generic`.

Compiled code runs without reference counting, which doubles its speed. It cannot allocate, so
scratch arrays belong to the state.

The `tuned` compiler leans on Numba's private parts, and is used only with the versions that we have
tested. Any other version gets the `stock` compiler, which is slower and gives the same results.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

import numba
import numba.extending
import numpy as np
from numba.extending import overload

from etp_exp.compiled.reach import GENERIC_BODIES, is_ours
from etp_exp.compiled.renewing import renewing

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T", bound=type)

Array = np.ndarray
Fields = Any
"""A mutable record of named scalars, from `fields`."""

intrinsic: Callable[[Any], Callable[..., Any]] = numba.extending.intrinsic
"""Make a function from a generator of LLVM code."""

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Cast to the one integer type that compiled functions pass around."""

TESTED_NUMBAS = ("0.68.",)
COMPILER = "tuned" if numba.__version__.startswith(TESTED_NUMBAS) else "stock"
_compiler = import_module(f"{__package__}.{COMPILER}")

INLINED: Any = _compiler.INLINED
"""Numba's options for a function that only compiled code calls."""


def kernel(function: F) -> F:
    """Compile a function that Python calls, and cache it on disk.

    It is compiled again whenever a function or a constant that it uses has changed.

    Args:
        function: It may call the kit's functions, `inline` functions and other kernels. It cannot
            allocate, so pass arrays in. Its indices are not checked.

    Returns:
        The function, which Numba compiles when it first meets each kind of problem.

    Example:
        >>> @kernel
        ... def climb(state, trials):
        ...     for _ in range(trials):
        ...         if random_move(state):
        ...             attempt(state, 0)
    """
    compiled: F = _compiler.kernel(function)
    if is_ours(function):
        return compiled
    return renewing(compiled, kernel, _compiler.forget)


def inline(function: F) -> F:
    """Compile a function into the kernels that call it, so that the call costs nothing.

    Args:
        function: As for `kernel`. In addition, it must not use a negative index, a closure, a
            comprehension or `with`.

    Returns:
        The function, which plain Python can still call.

    Example:
        >>> @inline
        ... def excess(load, most):
        ...     return max(load - most, 0)
    """
    return _compiler.inline(function)


def by_reference(named_tuple: T) -> T:
    """Let kernels take a named tuple of arrays by its address, which is faster than by value.

    Compiled code can then read its fields by name. It cannot unpack, index or make such a tuple.

    Args:
        named_tuple: A class whose fields are arrays, numbers, `fields` or other such tuples.

    Returns:
        The class.

    Example:
        >>> @by_reference
        ... class Rota(NamedTuple):
        ...     duty: Array
        ...     tally: Fields
        ...     rng: Array
    """
    named_tuple._by_reference = True  # type: ignore[attr-defined]
    return named_tuple


def generic(declaration: F) -> F:
    """Declare an inlined function whose body a class of its first argument may replace."""

    @overload(declaration, jit_options=INLINED, strict=False)
    def _select(part: Any, *_: Any) -> Callable[..., Any]:
        return GENERIC_BODIES.get((declaration, part.instance_class), declaration)

    return declaration


def implements(declaration: Callable[..., Any], *classes: type) -> Callable[[F], F]:
    """Give the body of a generic function for these named-tuple classes."""

    def register(body: F) -> F:
        GENERIC_BODIES.update({(declaration, kind): body for kind in classes})
        return body

    return register


class _Fields(np.void):  # type: ignore[misc]
    """Like `numpy.record`, at a tenth of the time for each access."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except ValueError:
            raise AttributeError(name) from None

    __setattr__ = np.void.__setitem__


def fields(**values: int | float) -> Fields:
    """Make a record whose fields both Python and compiled code can read and assign.

    A named tuple cannot be assigned to, so a state keeps its running totals in such a record.

    Args:
        **values: The first value of each field. A `float` makes a field of floats, and an `int` a
            field of 64-bit integers.

    Returns:
        The record.

    Example:
        >>> tally = fields(cost=0, temperature=1.0)
        >>> tally.cost += 3
    """
    layout = [(k, np.float64 if isinstance(v, float) else np.int64) for k, v in values.items()]
    return np.array([tuple(values.values())], np.dtype((_Fields, layout), align=True))[0]
