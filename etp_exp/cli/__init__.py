"""The command line: a subcommand, or Hydra overrides for an experiment.

Each subcommand is a module here with `add_arguments(parser)` and `run(arguments) -> exit status`.
"""

import argparse
import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from etp_exp import __version__
from etp_exp.errors import InputError, unknown

_OBJECTS_PER_COLLECTION = 50_000

_COMMANDS = {
    "solve": "find a timetable for one instance, without Ray or MLflow",
    "check": "score a timetable and name each violation",
    "describe": "print the sizes and densities of instances",
    "template": "write a workbook in which to describe your school or college",
    "generate": "write a seeded instance around a planted timetable",
    "fetch": "download benchmark instances",
    "list": "name the algorithms, datasets, experiments and cost terms, yours included",
    "status": "show what a grid is doing, what is left, and the standings so far",
    "report": "turn run records into tables, tests and plots",
    "calibrate": "set this machine's ITC time limit",
    "tune": "search an algorithm's parameters, and test the best on held-out instances",
    "conform": "check that an algorithm keeps to its budget, repeats, and is valid",
    "track": "log a folder's runs to MLflow, or rebuild a store from it",
    "verify": "score every timetable of a study again, against its record",
    "archive": "pack a study, with its code and instances, for a referee",
    "repeat": "do a stored run again from its record, and compare",
    "submit": "hand an experiment to Slurm",
    "node": "make this machine a node of a Ray cluster",
}

_USAGE = """\
usage: etp-exp [OVERRIDE ...]     run an experiment; with no override, a short demo
       etp-exp COMMAND [--help]

overrides:
  +experiment=socha_e2sa          a named grid
  algorithms=e2sa,tssp_sar  datasets=socha  instances=medium01,'easy*'  seeds=30  seed=1,2,7
  budget.seconds=10  budget.scale=0.1  budget.itc=1  budget.iterations=1000000
  workers=2  output=DIR  dry_run=true
  set.tssp.search.sample=1        a parameter, as set.ALGORITHM.STAGE.PARAMETER
  set.tssp.search.sample=1,2,4    a sweep: one variant for each value
  reuse=results/old               take the identical runs from other output folders
  rerun=all                       do runs again; or stale, or starved. none keeps edited code's

options:
  --config-dir DIR                your own algorithm/, dataset/ and experiment/ configs (./conf)
  --cfg job                       print the composed config, and run nothing
  -sc install=bash                shell completion: eval "$(etp-exp -sc install=bash)"

commands:
"""


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a path that we print may not be UTF-8
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _dispatch(_without_line_ends(words))
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as from `| head`; Python would flush once more as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _without_line_ends(words: list[str]) -> list[str]:
    """A script that was saved with Windows line ends leaves a carriage return on its last word."""
    if "\r" in words:
        raise InputError(
            "the command has Windows line ends, which cut it short at a backslash; "
            "save the script with Unix line ends"
        )
    return [word.removesuffix("\r") for word in words]


def _dispatch(words: list[str]) -> int:
    first = words[0] if words else ""
    if "_ARGCOMPLETE" in os.environ:
        import_module(f"{__name__}.completion").complete(_COMMANDS, _add_arguments)
    asks = {"-sc", "--shell-completion"} & set(words)
    if asks:
        print(import_module(f"{__name__}.completion").script([w for w in words if w not in asks]))
        return 0
    if first == "solve":  # its imports make objects that last: collecting takes a third of a second
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        atexit.register(gc.freeze)
    if first in _COMMANDS:
        parser = argparse.ArgumentParser(f"etp-exp {first}", description=_COMMANDS[first])
        return _add_arguments(first, parser).run(parser.parse_intermixed_args(words[1:]))
    if {"-h", "--help", "--hydra-help"} & set(words):
        print(_USAGE + "\n".join(f"  {name:12}{text}" for name, text in _COMMANDS.items()))
        return 0
    if first == "--version":
        print(__version__)
        return 0
    if re.fullmatch(r"\w[\w-]*", first):
        raise InputError(unknown("command", first, _COMMANDS))
    return import_module(f"{__name__}.experiment").run(words)


def _add_arguments(name: str, parser: argparse.ArgumentParser) -> ModuleType:
    module = "listing" if name == "list" else name  # a module `list` would hide the builtin here
    command = import_module(f"{__name__}.{module}")
    command.add_arguments(parser)
    return command
