"""All that the machine code of a function depends on: the functions and constants that it reaches.

Numba builds the values of global names into the code. We therefore follow the names to the objects
that they stand for, and read no source file. It does not matter whether a constant came from
another module, a data file or the environment, or whether a function was typed into a notebook.
"""

import hashlib
import sys
import sysconfig
from collections.abc import Callable, Iterable
from enum import Enum
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import is_jitted

from etp_exp.compiled.bytecode import summary

GENERIC_BODIES: dict[tuple[Callable[..., Any], type], Callable[..., Any]] = {}
"""The body that a generic function has for a class of its first argument."""

_LIBRARIES = {"numba", "llvmlite", "numpy", "scipy"}
_STANDARD_LIBRARY = sysconfig.get_path("stdlib")
_LITERALS = (type(None), type(...), int, float, complex, str, bytes, range, slice, np.dtype)
_MISSING = object()
_PLUMBING = {f"{__package__}.{name}" for name in ("lookup", "vectors")}
"""Modules that write LLVM code. Their sources are in the name of the cache folder."""


def is_ours(value: Any) -> bool:
    """Whether a function or a class belongs to this package, and not to a user."""
    return str(getattr(value, "__module__", "")).startswith("etp_exp.")


def is_users(value: Any) -> bool:
    """Whether a function or a class belongs neither to us nor to a library that Numba knows."""
    return not (is_ours(value) or _is_from_library(value))


class Reach:
    """Follows some functions to everything that they use.

    Args:
        roots: The functions.
        argument_types: Numba's types of the arguments. Their classes choose the generic bodies.
        into_ours: Whether to look inside this package's functions, or only to name them.

    Attributes:
        complete: False if it met a value that it cannot describe. The code must not be cached then.
        functions: The functions that it met, with each one after those that it calls.
        readings: Pairs of a function that reads a name again, and the value that the name had.
        arrays: The arrays among the constants, which can change without being assigned to.
    """

    def __init__(
        self, roots: Iterable[Any], argument_types: Iterable[Any] = (), *, into_ours: bool = True
    ) -> None:
        self.complete = True
        self.functions: list[Any] = []
        self.readings: list[tuple[Callable[[], Any], Any]] = []
        self.arrays: list[np.ndarray] = []
        self._into_ours = into_ours
        self._hash = hashlib.sha256()
        self._places: dict[int, int] = {}  # the order in which the objects were met, by their id
        for root in (*roots, *_classes_in(argument_types)):
            self._follow(root, ())
        self._follow_generic_bodies()

    @property
    def digest(self) -> str:
        """A hash of all that it met, which is the same in every process."""
        return self._hash.hexdigest()[:16]

    def _write(self, *facts: Any) -> None:
        self._hash.update(repr(facts).encode())

    def _follow(self, value: Any, attributes: Iterable[str]) -> None:
        """Describe a value. Of a module or a class, only the given attributes can matter."""
        if isinstance(value, Enum):
            self._write(value)
            self._follow(type(value), ())
        elif isinstance(value, np.ndarray | np.generic):
            self._follow_array(value)
        elif isinstance(value, (*_LITERALS, types.Type, ir.Type)):
            self._write(type(value).__name__, value)
        elif isinstance(value, tuple | list | dict | set | frozenset):
            self._follow(type(value), ())
            self._write(len(value))
            for member in _in_order(value):
                self._follow(member, attributes)
        elif isinstance(value, ModuleType | type):
            self._follow_namespace(value, attributes)
        elif _is_from_library(value) or (is_ours(value) and not self._into_ours):
            self._write(getattr(value, "__module__", ""), value.__name__)
        elif self._is_new(value):
            self._follow_callable(value)

    def _is_new(self, value: Any) -> bool:
        is_new = id(value) not in self._places
        self._write(self._places.setdefault(id(value), len(self._places)))
        return is_new

    def _follow_array(self, array: Any) -> None:
        self._write(array.dtype, array.shape, array.strides)
        self._hash.update(array.tobytes())
        if isinstance(array, np.ndarray | np.void):
            self.arrays.append(array)  # type: ignore[arg-type]

    def _follow_namespace(self, owner: ModuleType | type, attributes: Iterable[str]) -> None:
        self._write(getattr(owner, "__module__", ""), owner.__name__)
        if _is_from_library(owner):
            return
        self._is_new(owner)
        if isinstance(owner, type) and issubclass(owner, Enum):
            self._write(dict(owner.__members__))
        elif isinstance(owner, type) and issubclass(owner, tuple):
            self._write(getattr(owner, "_fields", ()))
            self._follow(getattr(owner, "_field_defaults", {}), ())
        elif type(owner) is type or isinstance(owner, ModuleType):
            if "__getattr__" in vars(owner) and not owner.__name__.startswith("etp_exp"):
                self.complete = False  # it makes up its attributes when they are asked for
            for name in filter(vars(owner).__contains__, attributes):
                others = [other for other in attributes if other != name]  # modules form circles
                self._read(name, partial(vars(owner).get, name, _MISSING), others)
        else:
            self.complete = False

    def _follow_callable(self, value: Any) -> None:
        if is_jitted(value):
            options = sorted(value.targetoptions.items())
            self._follow((options, value.locals), ())
            self._follow_function(value.py_func)
        elif isinstance(value, FunctionType):
            self._follow_function(value)
        elif type(value).__name__ == "_Intrinsic":
            self._follow(value.__wrapped__, ())
        else:
            self.complete = False
            return
        self.functions.append(value)

    def _follow_function(self, function: Any) -> None:
        self._write(function.__module__, function.__qualname__)
        if function.__module__ in _PLUMBING:
            return
        if is_ours(function) and hasattr(function, "__wrapped__"):  # the wrapper serves Python
            self._follow(function.__wrapped__, ())
            return
        code = summary(function.__code__)
        self._write(code.digest)
        self.complete &= not code.imports
        self.readings.append((partial(getattr, function, "__code__"), function.__code__))
        self._follow((function.__defaults__, function.__kwdefaults__), code.attributes)
        for name in code.global_names:
            self._read(name, partial(function.__globals__.get, name, _MISSING), code.attributes)
        for cell in function.__closure__ or ():
            self._read("", partial(getattr, cell, "cell_contents"), code.attributes)

    def _read(self, name: str, read: Callable[[], Any], attributes: Iterable[str]) -> None:
        value = read()
        self.readings.append((read, value))
        if value is not _MISSING:
            self._write(name)
            self._follow(value, attributes)

    def _follow_generic_bodies(self) -> None:
        """A body counts once both its function and its class are met. It may lead to further ones.

        Other bodies are left out, or the digest would depend on what a process has imported.
        """
        waiting = dict(GENERIC_BODIES)
        while True:
            ready = {
                (self._places[id(function)], self._places[id(kind)]): (function, kind)
                for function, kind in waiting
                if id(function) in self._places and id(kind) in self._places
            }
            if not ready:
                return
            for places in sorted(ready):
                self._write(places)
                self._follow(waiting.pop(ready[places]), ())


def _is_from_library(value: Any) -> bool:
    """Whether it is a module, a class or a function that only an upgrade can change."""
    if isinstance(value, np.ufunc):
        return getattr(np, value.__name__, None) is value
    if not isinstance(getattr(value, "__name__", None), str):
        return False
    module = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    if module is None:  # a method of an object, or a function made by `exec`
        return False
    is_made_by_numba = type(value).__module__.startswith("numba.") and not is_jitted(value)
    return _is_library(module.partition(".")[0]) and not is_made_by_numba


def _is_library(package: str) -> bool:
    """A user's module may hide one of Python's, such as `sched`, so the name is not enough."""
    if package not in sys.stdlib_module_names:
        return package in _LIBRARIES
    file = getattr(sys.modules.get(package), "__file__", None)
    return file is None or file.startswith(_STANDARD_LIBRARY)


def _in_order(collection: Any) -> Iterable[Any]:
    if isinstance(collection, dict):
        return [each for pair in collection.items() for each in pair]
    if isinstance(collection, set | frozenset):
        return sorted(collection, key=repr)
    return collection


def _classes_in(kinds: Iterable[Any]) -> Iterable[type]:
    """The classes of the named tuples and enumerations among these types, at any depth."""
    for kind in kinds:
        if hasattr(kind, "instance_class"):
            yield kind.instance_class
        yield from _classes_in(getattr(kind, "types", ()))
