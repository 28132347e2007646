"""Compile a user's kernel again when something that it uses changes while the process runs.

In a notebook, a constant or a helper is often defined anew after the kernel was first called. Numba
would go on running the old machine code, and would link the old helper into any new kernel.
"""

from collections.abc import Callable
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

from numba.extending import is_jitted

from etp_exp.compiled.reach import Reach, is_users

Forget = Callable[[Any], None]
"""Drops the code that was compiled for an inlined function."""

_LARGEST_COPIED = 10**6  # bytes: Numba copies a smaller array into the code, and reads a larger one

_compiled_from: WeakKeyDictionary[Any, str] = WeakKeyDictionary()
"""For each of a user's functions, the digest of what its machine code was made from."""


def renewing(compiled: Any, decorator: Callable[[Any], Any], forget: Forget) -> Any:
    """Make a function that this decorator compiled look for changes whenever Python calls it."""
    compiled.__class__ = _renewing(compiled.__class__, decorator, forget)
    return compiled


@cache
def _renewing(dispatcher: type, decorator: Callable[[Any], Any], forget: Forget) -> type:
    class Renewing(dispatcher):
        _sources: "_Sources | None" = None

        def __call__(self, *arguments: Any, **named: Any) -> Any:
            if self._sources is None or self._sources.have_changed():
                self._sources = _renew(self, forget)
            return super().__call__(*arguments, **named)

        def __reduce__(self) -> Any:
            """A notebook's kernel is copied to the workers. Numba's copy would have no cache."""
            return decorator, (self.py_func,)

    return Renewing


class _Sources:
    """The names and arrays that a kernel reads. They are quick to look over, unlike a `Reach`."""

    def __init__(self, reach: Reach) -> None:
        self._readings = reach.readings
        copied = [array for array in reach.arrays if array.nbytes <= _LARGEST_COPIED]
        self._arrays = [(array, array.tobytes()) for array in copied]

    def have_changed(self) -> bool:
        if any(read() is not value for read, value in self._readings):
            return True
        return any(array.tobytes() != content for array, content in self._arrays)


def _renew(kernel: Any, forget: Forget) -> _Sources:
    """Drop the outdated code of every function that a kernel reaches, starting with the callees."""
    reach = Reach([kernel], into_ours=False)
    for function in filter(is_users, reach.functions):
        digest = Reach([function], into_ours=False).digest
        if _compiled_from.get(function) != digest:
            forget(function)
            if is_jitted(function):
                function.recompile()
            _compiled_from[function] = digest
    return _Sources(reach)
