"""`repeat`: do a stored run again from its record, and compare the two."""

import argparse
from pathlib import Path

from etp_exp.cli.configs import add_config_dir
from etp_exp.handover.repeating import repeat
from etp_exp.log import warn
from etp_exp.records import Record, read_record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("record", type=Path, metavar="RECORD", help="a file under DIR/runs/")
    parser.add_argument("--instance", type=Path, help="the instance, if it has moved")
    parser.add_argument(
        "--trust",
        action="store_true",
        help="run the programs and classes that it names, if not ours",
    )
    add_config_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    stored = read_record(arguments.record)
    print(f"{stored.title}\nstored:   {_summary(stored)}", flush=True)
    again = repeat(
        arguments.record,
        trust=arguments.trust,
        instance=arguments.instance,
        config_dirs=arguments.config_dir,
    )
    print(f"repeated: {_summary(again)}")
    if again.code_version != stored.code_version:
        warn("the record was made by another version of the code", once=False)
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
    outcome = record.outcome
    if not outcome:
        return f"failed: {record.error}"
    score = f"cost {outcome.cost}"
    if not outcome.feasible:
        score = f"infeasibility {outcome.infeasibility}, {score}"
    return f"{score}, {outcome.iterations:,} iterations in {outcome.seconds:.1f} s"
