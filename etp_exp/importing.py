"""Import the class that a config names."""

from importlib import import_module
from typing import Any

from etp_exp.errors import InputError, located, unknown


def named_class(key: str, name: object) -> Any:
    """What "module.Class" names. Messages say that the name is the value of `key`."""
    module_name, _, class_name = str(name).rpartition(".")
    if not module_name:
        raise InputError(f"{key} must name a class as module.Class, not {name!r}")
    if "<locals>" in module_name or (
        module_name == "__main__" and not hasattr(import_module(module_name), class_name)
    ):
        raise InputError(f"{name} was defined in a notebook or a script; only that can run it")
    with located(f"cannot import {module_name}", Exception):
        module = import_module(module_name)
    if not hasattr(module, class_name):
        raise InputError(f"{module_name}: {unknown('class', class_name, dir(module))}")
    return getattr(module, class_name)
