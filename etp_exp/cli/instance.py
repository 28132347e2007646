"""The options of every command that reads an instance."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from etp_exp.datasets.reading import read
from etp_exp.problem import Formulation, Goal, Problem

INSTANCE_HELP = (
    "a .tim, .stu, .crs, .in, .exam, .ctt, .ectt or .xlsx file, a folder of CSV files, "
    "or DATASET/INSTANCE"
)


def add_instance_options(parser: ArgumentParser) -> None:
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


def read_instance(arguments: Namespace, path: str | Path) -> Problem:
    names = "periods", "seats", "goal", "formulation"
    return read(path, **{name: getattr(arguments, name) for name in names})
