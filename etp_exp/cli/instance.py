"""The options of every command that reads an instance."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any, get_args

from etp_exp.adapters import AnyProblem
from etp_exp.datasets.reading import read
from etp_exp.errors import InputError
from etp_exp.problem import Formulation, Goal

INSTANCE_HELP = (
    "a .tim, .stu, .crs, .in, .exam, .ctt, .ectt, .xml or .xlsx file, a folder of CSV files, "
    "or DATASET/INSTANCE"
)


def add_type_options(parser: ArgumentParser) -> None:
    parser.add_argument("--type", metavar="MODULE.CLASS", help="a problem type of your own")
    parser.add_argument(
        "--option",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="a keyword for that type's `read`; instance=ID picks one instance of an XHSTT archive",
    )


def add_instance_options(parser: ArgumentParser) -> None:
    add_type_options(parser)
    parser.add_argument(
        "--periods",
        type=int,
        metavar="N",
        help="the number of periods, for a Carter instance whose name is not a known one",
    )
    parser.add_argument(
        "--seats",
        type=int,
        metavar="N",
        help="for a Carter instance, the most students who may sit exams in one period",
    )
    parser.add_argument(
        "--goal",
        choices=get_args(Goal),
        help="the least cost (default), any feasible timetable, or Carter's fewest periods",
    )
    parser.add_argument(
        "--formulation",
        type=str.upper,
        choices=get_args(Formulation),
        help="the weights for a .ctt or .ectt file (default: UD2, the competition's)",
    )


def read_instance(arguments: Namespace, path: str | Path) -> AnyProblem:
    names = "periods", "seats", "goal", "formulation", "type"
    keys = {name: getattr(arguments, name) for name in names}
    return read(path, **keys, options=type_options(arguments))


def type_options(arguments: Namespace) -> dict[str, Any] | None:
    """The keywords of `--option`. Their values are read as in a config, so that 3 is a number."""
    if not arguments.option:
        return None
    from etp_exp.config.composing import override_value

    options = {}
    for option in arguments.option:
        key, equals, value = option.partition("=")
        if not equals:
            raise InputError(f"--option {option}: write it as KEY=VALUE")
        options[key] = value if key == "instance" else override_value(key, value)
    return options
