"""The decorators that compile a function: `kernel`, `inline` and `generic`.

Compiled code runs without reference counting, which doubles its speed. It cannot allocate, so
scratch arrays belong to the state. A kernel may call into its own file and into `compiled` and
`search`, whose sources name the cache folder; a change anywhere else would not be noticed.
"""

import platform
from collections.abc import Callable
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any, TypeVar

import llvmlite.binding
import numba
import numba.extending
import numpy as np
from numba.extending import overload, register_jitable

from etp_exp.compiled import references  # noqa: F401 (it registers a type with Numba)
from etp_exp.compiled.cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

Array = np.ndarray
Fields = Any
"""A mutable record of named scalars, from `fields`."""

intrinsic: Callable[[Any], Callable[..., Any]] = numba.extending.intrinsic
"""Make a function from a generator of LLVM code."""

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Cast to the one integer type that compiled functions pass around."""

if platform.machine() in ("x86_64", "AMD64"):
    # LLVM would turn our conditional moves into branches, which a random search cannot predict.
    llvmlite.binding.set_option("etp_exp", "-x86-cmov-converter=false")


def _compiler(name: str) -> Any:
    """One of `pipelines`, which a process that finds its kernels cached never imports."""
    return lambda *arguments: resolve_name(f"etp_exp.compiled.pipelines:{name}")(*arguments)


_BARE: Any = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
INLINED: Any = dict(
    _BARE, forceinline=True, no_cpython_wrapper=True, pipeline_class=_compiler("InlineCompiler")
)


def kernel(function: F) -> F:
    """Compile a function that Python calls, and cache it on disk.

    Args:
        function: It may call the kit's functions, and other kernels of its own file. It cannot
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
    compiled = numba.njit(**_BARE, pipeline_class=_compiler("KernelCompiler"))(function)
    with suppress(OSError):  # typed at a prompt, it has no file to be cached under
        compiled._cache = KernelCache(function)
    return compiled


def inline(function: F) -> F:
    """Compile a function into the kernels that call it. Negative indices do not wrap around."""
    return register_jitable(**INLINED)(function)


_implementations: dict[tuple[Callable[..., Any], type], Callable[..., Any]] = {}


def generic(declaration: F) -> F:
    """Declare an inlined function whose body a class of its first argument may replace."""

    @overload(declaration, jit_options=INLINED, strict=False)
    def _select(part: Any, *_: Any) -> Callable[..., Any]:
        return _implementations.get((declaration, part.instance_class), declaration)

    return declaration


def implements(declaration: Callable[..., Any], *classes: type) -> Callable[[F], F]:
    """Give the body of a generic function for these named-tuple classes."""

    def register(body: F) -> F:
        _implementations.update({(declaration, kind): body for kind in classes})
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
    """Make a record whose fields both Python and compiled code can read and assign."""
    layout = [(k, np.float64 if isinstance(v, float) else np.int64) for k, v in values.items()]
    return np.array([tuple(values.values())], np.dtype((_Fields, layout), align=True))[0]
