"""A hash of the classes and functions of a notebook or a script, with all that they refer to."""

import dis
import hashlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from types import CodeType, FunctionType, ModuleType
from typing import Any

from etp_exp.solver.pickling import import_name

_ATOMS = (type(None), type(...), bool, int, float, complex, str, bytes)
# What Python keeps in a class, and no behaviour depends on.
_BOOKKEEPING = {
    *("__dict__", "__weakref__", "__doc__", "__module__", "__repr__", "__slotnames__", "_abc_impl"),
    *("__annotations__", "__dataclass_fields__", "__dataclass_params__", "__firstlineno__"),
}


class Fingerprint:
    """Describes code that has no file of its own to hash.

    It reads bytecode and values, so a cell's number, comments and layout do not count.

    Attributes:
        names: What that code uses of importable modules, as "module" or "module.name".
    """

    def __init__(self) -> None:
        self.names: set[str] = set()
        self._known: dict[int, tuple[object, str]] = {}

    def describe(self, value: Any) -> str:
        if type(value) in _ATOMS:
            return repr(value)
        if id(value) not in self._known:
            self._known[id(value)] = value, "itself"
            text = repr([type(value).__name__, *map(self.describe, self._parts(value))])
            self._known[id(value)] = value, hashlib.sha256(text.encode()).hexdigest()
        return self._known[id(value)][1]

    def _parts(self, value: Any) -> Iterator[Any]:
        if isinstance(value, ModuleType):
            self.names.add(value.__name__)
            yield value.__name__
        elif import_name(value):
            self.names.add(f"{value.__module__}.{value.__qualname__}")
            yield import_name(value)
        elif isinstance(value, type):
            yield value.__name__, value.__bases__
            yield sorted(item for item in vars(value).items() if item[0] not in _BOOKKEEPING)
        elif isinstance(value, FunctionType):
            yield from self._function(value)
        elif type(value) in (set, frozenset):
            yield from sorted(map(self.describe, value))
        elif type(value) in (list, tuple):
            yield from value
        elif isinstance(value, property):
            yield value.fget, value.fset
        elif isinstance(value, cached_property):
            yield value.func
        elif hasattr(value, "__wrapped__"):  # a kernel, a static method or a cached function
            yield value.__wrapped__, getattr(value, "targetoptions", None)
        elif isinstance(value, Mapping):
            yield from value.items()
        else:
            with suppress(Exception):  # what cannot be pickled is refused later
                state = value.__reduce_ex__(4)
                yield from (list(part) if isinstance(part, Iterator) else part for part in state)

    def _function(self, function: FunctionType) -> Iterator[Any]:
        yield function.__defaults__, function.__kwdefaults__
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # it is empty
                yield cell.cell_contents
        yield from self._code(function.__code__, function)

    def _code(self, code: CodeType, function: FunctionType) -> Iterator[Any]:
        yield code.co_varnames, code.co_argcount
        for step in dis.get_instructions(code):
            if isinstance(step.argval, CodeType):
                yield from self._code(step.argval, function)
                continue
            yield step.opname, step.argval
            is_global = step.opname in ("LOAD_GLOBAL", "LOAD_NAME")
            value = function.__globals__.get(step.argval) if is_global else None
            if step.opname == "IMPORT_NAME" or isinstance(value, ModuleType):
                module = getattr(value, "__name__", step.argval)
                self.names.update(f"{module}.{attribute}" for attribute in code.co_names)
                yield module
            elif is_global:
                yield value
