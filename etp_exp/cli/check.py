"""`check`: score a timetable and name each violation."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from etp_exp.cli.instance import INSTANCE_HELP, add_instance_options, read_instance
from etp_exp.cli.out_file import require_writable, write_out
from etp_exp.cli.verdict import print_verdict, verdict_json
from etp_exp.formats import read_timetable
from etp_exp.problem import check


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    parser.add_argument("solution", metavar="SOLUTION", help="a timetable in the instance's format")
    add_instance_options(parser)
    parser.add_argument("--all", action="store_true", help="list every violation, however many")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write it anew, with week views")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: Namespace) -> int:
    problem = read_instance(arguments, arguments.instance)
    timetable = read_timetable(problem, arguments.solution)
    verdict = check(problem, timetable, listed=None) if arguments.all else check(problem, timetable)
    if arguments.out:
        require_writable(arguments.out, problem)
    written = write_out(problem, timetable, arguments.out) if arguments.out else []
    if arguments.json:
        print(json.dumps(verdict_json(problem, verdict)))
    else:
        print_verdict(problem, verdict)
        if verdict.abridged:
            print("\nAdd --all to list every violation.")
        if written:
            print("\nwrote", " and ".join(map(str, written)))
    return 0 if verdict.feasible else 1
