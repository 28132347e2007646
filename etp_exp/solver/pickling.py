"""Pickle the classes and functions of a notebook or a script, which other processes lack."""

import io
import sys
from functools import reduce
from pkgutil import resolve_name
from typing import Any

import cloudpickle


def import_name(value: Any) -> str | None:
    """The "module:name" by which another process finds a class or a function, if it can."""
    module, name = getattr(value, "__module__", None), getattr(value, "__qualname__", None)
    if not (isinstance(module, str) and isinstance(name, str)) or module == "__main__":
        return None
    found = reduce(
        lambda owner, part: getattr(owner, part, None), name.split("."), sys.modules.get(module)
    )
    return f"{module}:{name}" if found is value else None


def dumps(value: object) -> bytes:
    """As `pickle.dumps`, but what has no `import_name` is copied, code and all."""
    _Pickler(stream := io.BytesIO()).dump(value)
    return stream.getvalue()


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Numba would copy a module's kernel too, and so compile it again."""
        if hasattr(type(value), "enable_caching") and (name := import_name(value)):
            return resolve_name, (name,)
        return super().reducer_override(value)
