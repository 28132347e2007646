"""`verify`: score every timetable of a study again, against its record."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from etp_exp.cli.configs import add_config_dir
from etp_exp.handover.verifying import verification
from etp_exp.problem.wording import counted


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="an output folder or an archive's")
    add_config_dir(parser)
    parser.epilog = "For a problem type or a cost term of a user's, this runs that user's checker."


def run(arguments: Namespace) -> int:
    found = verification(arguments.folder, arguments.config_dir)
    for fault in found.faults:
        print(fault)
    if found.faults:
        print(f"NOT verified: {len(found.faults):,} of {counted(found.records, 'record')}")
        return 1
    print(f"verified: {counted(found.scored, 'timetable')}, each as its record says")
    if found.scored < found.records:
        print(f"with no timetable: {counted(found.records - found.scored, 'failed run')}")
    return 0
