"""Show how far an experiment has come, who is at work on it, and the standings so far."""

import argparse
import json
import time
from dataclasses import asdict, astuple
from itertools import groupby
from pathlib import Path
from textwrap import indent

from rich.console import Console

from etp_exp.cli.tables import print_table
from etp_exp.experiment.execution.activity import ActiveDriver
from etp_exp.experiment.execution.progress import duration
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.experiment.watching import Snapshot, look_at
from etp_exp.records import Plan, read_plan, read_record, record_path, run_id

_MOST_LISTED = 20
_SECONDS_BETWEEN_LOOKS = 2
_SECONDS_BETWEEN_QUERIES = 10  # of Slurm, whose controller serves the whole site
_LOOKING_SHARE = 0.1  # of the time, so that watching a large grid takes little from it


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="an experiment's output folder")
    parser.add_argument("--logs", action="store_true", help="print the log of each failed run")
    parser.add_argument("--json", action="store_true", help="print one JSON object, on one line")
    parser.add_argument(
        "--watch", action="store_true", help="show it again until no driver or job is left"
    )


def run(arguments: argparse.Namespace) -> int:
    while True:
        began = time.process_time()
        now, runs = look_at(arguments.folder)
        if arguments.json:
            print(json.dumps(asdict(now)), flush=True)
        else:
            if arguments.watch:
                Console().clear()  # only a terminal is cleared
            _print_all(arguments.folder, now, runs, arguments.logs)
        if not (arguments.watch and (now.active or now.jobs)):
            return 1 if now.failed else 0
        pause = _SECONDS_BETWEEN_QUERIES if now.jobs else _SECONDS_BETWEEN_LOOKS
        print(end="" if arguments.json else "\n", flush=True)
        time.sleep(max(pause, (time.process_time() - began) / _LOOKING_SHARE))


def _print_all(folder: Path, now: Snapshot, runs: GridStatus, logs: bool) -> None:
    plan = read_plan(folder)
    assert plan
    totals = f"{now.done} done, {now.failed} failed, {now.missing} missing"
    print(f"{now.experiment}: {totals}, of {now.planned} planned")
    _print_activity(now)
    _print_groups(plan, runs)
    _print_standings(now)
    if not (now.active or now.jobs):
        _print_missing(plan, runs)
    for name, failure in now.failures.items():
        file = record_path(folder, name)
        print(f"failed: {failure} ({file})")
        if logs and file.exists():
            print(indent((read_record(file).log or "").rstrip(), "    "))
    for (cpu, seconds, source), count in runs.allowances.items():
        print(f"ITC limit: {seconds:g} s ({source}) for {count} of the runs, on {cpu}")
    if runs.unplanned:
        print(f"records of earlier plans, not counted: {runs.unplanned}")
    for warning in now.warnings:
        print(f"warning: {warning}")


def _print_activity(now: Snapshot) -> None:
    for job in now.jobs:
        print(f"Slurm job {job.id}: {job.state.lower()} {job.where}, {job.time_left} of time left")
    for driver in now.drivers:
        print(_describe(driver))
    if not now.active:
        unfinished = (now.missing or now.failed) and not now.jobs
        print("No driver is at work." + (" The same command does the rest." if unfinished else ""))
    running = [run for driver in now.drivers for run in driver.running]
    for run in running[:_MOST_LISTED]:
        what = f"{run.algorithm} on {run.dataset}/{run.instance}, seed {run.seed}"
        print(f"running: {what}, for {duration(run.seconds)}")
    if len(running) > _MOST_LISTED:
        print(f"running: {len(running) - _MOST_LISTED} more")


def _describe(driver: ActiveDriver) -> str:
    text = "A driver is at work"
    if driver.shard != "1/1":
        text = f"Shard {driver.shard} is at work"
    if driver.host is None:
        return f"{text}, before or after its runs."
    text += f" on {driver.host}: {len(driver.running)} running"
    if driver.is_silent:
        return f"{text}, but it has been silent for {duration(driver.silent_seconds or 0)}."
    if driver.seconds_left is None:
        return f"{text}; the time left is not known yet."
    return f"{text}, about {duration(driver.seconds_left)} left."


def _print_groups(plan: Plan, status: GridStatus) -> None:
    groups: dict[str, set[str]] = {}
    for cell in plan.cells:
        ids = groups.setdefault(f"{cell.algorithm} on {cell.dataset}", set())
        ids.update(run_id(cell.key, seed) for seed in plan.seeds)
    rows = []
    for name, ids in groups.items():
        done, failed = len(ids & status.done), len(ids & status.failed.keys())
        rows.append((name, done, failed, len(ids) - done - failed))
    print()
    print_table(("", "done", "failed", "missing"), rows)
    print()


def _print_standings(now: Snapshot) -> None:
    if now.standings:
        rows = (astuple(standing) for standing in now.standings[:_MOST_LISTED])
        print("Standings so far, on the instances and seeds that all these algorithms have:")
        headings = "", "mean rank", "instances", "runs", "feasible"
        print_table(headings, ((name, f"{rank:.2f}", *counts) for name, rank, *counts in rows))
        print()


def _print_missing(plan: Plan, status: GridStatus) -> None:
    ended = status.done | status.failed.keys()
    lines = []
    for cell in plan.cells:
        seeds = [seed for seed in plan.seeds if run_id(cell.key, seed) not in ended]
        if seeds:
            what = f"{cell.algorithm} on {cell.dataset}/{cell.instance}"
            lines.append(f"missing: {what}, seeds {_ranges(seeds)}")
    for line in lines[:_MOST_LISTED]:
        print(line)
    if len(lines) > _MOST_LISTED:
        print(f"missing: runs of {len(lines) - _MOST_LISTED} more pairs of algorithm and instance")


def _ranges(numbers: list[int]) -> str:
    stretches = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in stretch] for _, stretch in stretches]
    return ", ".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)
