"""Show the done, failed and missing runs of an experiment. Safe while a driver is at work."""

import argparse
import json
from itertools import groupby
from pathlib import Path
from textwrap import indent

from etp_exp.experiment.planning.status import GridStatus
from etp_exp.records import Plan, read_plan, read_record, record_path, run_id

_MOST_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="an experiment's output folder")
    parser.add_argument("--logs", action="store_true", help="print the log of each failed run")
    parser.add_argument("--json", action="store_true", help="print the counts as one JSON object")


def run(arguments: argparse.Namespace) -> int:
    folder = arguments.folder
    status, plan = GridStatus.of_plan(folder), read_plan(folder)
    assert plan
    counts = {"done": len(status.done), "failed": len(status.failed), "missing": status.missing}
    warnings = status.warnings() + status.damaged
    if arguments.json:
        rest = {"planned": len(status.planned), "failures": status.failed, "warnings": warnings}
        rest |= {"stale": len(status.stale), "starved": len(status.starved)}
        print(json.dumps({"experiment": plan.experiment} | counts | rest))
        return 1 if status.failed else 0
    totals = ", ".join(f"{count} {state}" for state, count in counts.items())
    print(f"{plan.experiment}: {totals}, of {len(status.planned)} planned")
    _print_groups(plan, status)
    _print_missing(plan, status)
    for name, failure in status.failed.items():
        file = record_path(folder, name)
        print(f"failed: {failure} ({file})")
        if arguments.logs and (log := read_record(file).log):
            print(indent(log.rstrip(), "    "))
    for (cpu, seconds, source), count in status.allowances.items():
        print(f"ITC limit: {seconds:g} s ({source}) for {count} of the runs, on {cpu}")
    if status.unplanned:
        print(f"records of earlier plans, not counted: {status.unplanned}")
    for warning in warnings:
        print(f"warning: {warning}")
    return 1 if status.failed else 0


def _print_groups(plan: Plan, status: GridStatus) -> None:
    groups: dict[str, set[str]] = {}
    for cell in plan.cells:
        ids = groups.setdefault(f"{cell.algorithm} on {cell.dataset}", set())
        ids.update(run_id(cell.key, seed) for seed in plan.seeds)
    width = max(map(len, groups), default=0)
    print(f"\n{'':{width}}    done  failed missing")
    for name, ids in groups.items():
        done, failed = len(ids & status.done), len(ids & status.failed.keys())
        print(f"{name:{width}}{done:8}{failed:8}{len(ids) - done - failed:8}")
    print()


def _print_missing(plan: Plan, status: GridStatus) -> None:
    ended = status.done | status.failed.keys()
    lines = [
        f"missing: {cell.algorithm} on {cell.dataset}/{cell.instance}, seeds {_ranges(seeds)}"
        for cell in plan.cells
        if (seeds := [seed for seed in plan.seeds if run_id(cell.key, seed) not in ended])
    ]
    for line in lines[:_MOST_LISTED]:
        print(line)
    if len(lines) > _MOST_LISTED:
        print(f"missing: runs of {len(lines) - _MOST_LISTED} more pairs of algorithm and instance")


def _ranges(numbers: list[int]) -> str:
    stretches = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in stretch] for _, stretch in stretches]
    return ", ".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)
