"""Released names, parameters and flags stay. New ones may be added, if they are optional."""

import inspect
import json
import re
from pkgutil import resolve_name

import pytest

from etp_exp.cli import main
from tests.release.pins import HERE

INTERFACE = json.loads((HERE / "interface.json").read_text())


def test_the_names_are_still_exported():
    for module, names in INTERFACE["names"].items():
        assert set(names) <= set(resolve_name(module).__all__)
        assert all(hasattr(resolve_name(module), name) for name in names)


def test_the_functions_take_their_arguments_by_place_and_by_name():
    for name, released in INTERFACE["parameters"].items():
        signature = inspect.signature(resolve_name(name))
        by_place = [parameter for parameter in released if not parameter.startswith("*")]
        assert list(signature.parameters)[: len(by_place)] == by_place, name
        signature.bind(**{parameter.lstrip("*"): None for parameter in released})


def test_the_commands_keep_their_flags(capsys):
    for command, flags in INTERFACE["flags"].items():
        with pytest.raises(SystemExit, match="0"):
            main([command, "--help"])
        assert set(flags) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out)), command
