"""Do a stored run again from its record, and compare the two."""

import argparse
from pathlib import Path

from etp_exp.cli.configs import add_config_dir
from etp_exp.config.folders import config_folders
from etp_exp.experiment.repeating import repeat
from etp_exp.records import Record, read_record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("record", type=Path, metavar="RECORD", help="a file under DIR/runs/")
    parser.add_argument("--instance", type=Path, help="the instance, if it has moved")
    add_config_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    stored = read_record(arguments.record)
    print(f"{stored.title}\nstored:   {_summary(stored)}", flush=True)
    again = repeat(stored, arguments.instance, config_folders(arguments.config_dir))
    print(f"repeated: {_summary(again)}")
    if again.code_version != stored.code_version:
        print("warning: the record was made by another version of the code")
    if not again.outcome:
        print(again.log or "")
        return 1
    if not stored.outcome:
        return 0
    if again.outcome.solution == stored.outcome.solution:
        print("The timetables are identical.")
        return 0
    if stored.budget.iterations:
        print("The timetables differ.")
        return 1
    print("The timetables differ, as they may: only a budget in iterations repeats exactly.")
    return 0


def _summary(record: Record) -> str:
    if not (outcome := record.outcome):
        return f"failed: {record.error}"
    score = (
        f"cost {outcome.cost}" if outcome.feasible else f"infeasible, {outcome.unplaced} unplaced"
    )
    return f"{score}, {outcome.iterations:,} iterations in {outcome.seconds:.1f} s"
