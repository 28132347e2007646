"""`check`: score a timetable and name each violation."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from etp_exp.adapters import adapted
from etp_exp.adapters.adapter import LISTED_VIOLATIONS
from etp_exp.cli.instance import INSTANCE_HELP, add_instance_options, read_instance
from etp_exp.cli.out_file import require_writable, write_out
from etp_exp.cli.verdict import print_verdict, verdict_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    parser.add_argument("solution", metavar="SOLUTION", help="a timetable in the instance's format")
    add_instance_options(parser)
    parser.add_argument("--all", action="store_true", help="list every violation, however many")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="write it anew with its week view, or as NAME.html only that view",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: Namespace) -> int:
    problem = read_instance(arguments, arguments.instance)
    adapter = adapted(problem)
    timetable = adapter.read_solution(Path(arguments.solution))
    verdict = adapter.check(timetable, None if arguments.all else LISTED_VIOLATIONS)
    written = []
    if arguments.out:
        require_writable(arguments.out, adapter)
        written = write_out(adapter, timetable, arguments.out)
    if arguments.json:
        print(json.dumps(verdict_json(problem, verdict)))
    else:
        print_verdict(problem, verdict)
        if verdict.abridged:
            print("\nAdd --all to list every violation.")
        if written:
            print("\nwrote", " and ".join(map(str, written)))
    return 0 if verdict.feasible else 1
