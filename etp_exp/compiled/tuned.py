"""Our own way to compile, for the versions of Numba that we have tested.

This module and those that only it imports (`cache`, `lowering`, `outlining`, `pipelines` and
`references`) use Numba's private parts. `stock` has the same interface, and uses none.
"""

import platform
import sys
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

import llvmlite.binding
import numba
from numba.core.typing.templates import builtin_registry
from numba.extending import register_jitable

from etp_exp.compiled import references  # noqa: F401 (it registers a type with Numba)
from etp_exp.compiled.cache import KernelCache

_PIPELINES = "etp_exp.compiled.pipelines"

if platform.machine() in ("x86_64", "AMD64"):
    # LLVM would turn our conditional moves into branches, which a random search cannot predict.
    llvmlite.binding.set_option("etp_exp", "-x86-cmov-converter=false")


def _pipeline(name: str) -> Any:
    """One of `pipelines`, which a process that finds its kernels cached never imports."""
    return lambda *arguments: resolve_name(f"{_PIPELINES}:{name}")(*arguments)


_BARE: Any = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
INLINED: Any = dict(
    _BARE, forceinline=True, no_cpython_wrapper=True, pipeline_class=_pipeline("InlineCompiler")
)


def kernel(function: Callable[..., Any]) -> Any:
    compiled = numba.njit(**_BARE, pipeline_class=_pipeline("KernelCompiler"))(function)
    compiled._cache = KernelCache(function)
    return compiled


def inline(function: Callable[..., Any]) -> Any:
    vars(function)["_inlined"] = _Registration(function)
    return function


class _Registration:
    """Tells Numba that kernels may call a function.

    A notebook's function is copied to the workers with its attributes. This is one of them, so the
    copy gets registered too.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = register_jitable(**INLINED)(function)

    def __reduce__(self) -> Any:
        return _Registration, (self._function,)


def forget(function: Callable[..., Any]) -> None:
    """Drop the code that was compiled for an inlined function, which Numba would link in again."""
    for value, kind in builtin_registry.globals:
        if value is function:
            for template in getattr(kind, "templates", ()):
                getattr(template, "_impl_cache", {}).clear()
    if _PIPELINES in sys.modules:
        sys.modules[_PIPELINES].forget_calls()
