"""Measure `auto` on generated schools, whose planted timetables cost 0, and FET beside it.

    python -m analysis.speed schools [feasibility] [fet] [cost] [--classes N] [--absences X]
        [--seeds 1 2]

A seed makes the school, and seeds its runs. Each run is a process of its own.
"""

import argparse
import csv
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import etp_exp
from analysis.speed import fet
from analysis.speed.solve_costs import solve


def generate(folder: Path, classes: int, seed: int) -> Path:
    options = "--format=school", f"--classes={classes}", f"--seed={seed}"
    command = [sys.executable, "-m", "etp_exp", "generate", folder / "school", *options]
    subprocess.run(command, check=True, capture_output=True)
    return folder / "school"


def add_absences(school: Path, share: float, seed: int) -> None:
    """Make each teacher unavailable in this share of their free periods in the planted week."""
    problem = etp_exp.read(school)
    start = etp_exp.read_timetable(problem, f"{school}-planted.csv").period[:, None]
    people, periods, period = problem.participants, problem.periods, np.arange(len(problem.periods))
    teachers = people.of_role("lecturer")
    covers = (start <= period) & (period < start + problem.events.length[:, None])
    free = people.attendance[teachers] @ covers == 0
    away = np.argwhere(free & (np.random.default_rng(seed).random(free.shape) < share))
    with (school / "unavailable.csv").open("a", newline="") as file:
        csv.writer(file).writerows(
            (people.names[teachers[t]], periods.day_names[periods.day[p]], periods.label(p))
            for t, p in away
        )


def measure(school: Path, what: list[str], seed: int, seconds: int) -> dict[str, float | None]:
    """A figure is missing if its run found no feasible timetable."""
    options, figures = (f"--seed={seed}", f"--seconds={seconds}"), {}
    if "feasibility" in what:
        run = solve(school, school.parent, *options, "--goal=feasibility")
        figures["search"] = run["seconds_to_feasible"]
        figures["process"] = run["wall"] if run["feasible"] else None
        figures["megabytes"] = run["megabytes"]
    if "fet" in what:
        figures |= fet.solve(etp_exp.read(school), school.parent, seed, seconds)
    if "cost" in what:
        run = solve(school, school.parent, *options)
        figures["cost"] = run["cost"] if run["feasible"] else None
        figures["megabytes"] = run["megabytes"]
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", nargs="*", default=["feasibility"], help="feasibility, fet, cost")
    parser.add_argument("--classes", type=int, default=30)
    parser.add_argument("--absences", type=float, default=0, help="a share of teachers' free time")
    parser.add_argument("--seeds", type=int, nargs="+", default=range(1, 11))
    parser.add_argument("--seconds", type=int, default=10, help="the limit of each run")
    given, rows = parser.parse_args(), {}
    with TemporaryDirectory() as folder:  # so that no figure includes compiling
        solve(generate(Path(folder), 3, 0), Path(folder), "--iterations=100000")
    for seed in given.seeds:
        with TemporaryDirectory() as folder:
            school = generate(Path(folder), given.classes, seed)
            add_absences(school, given.absences, seed)
            rows[seed] = measure(school, given.what, seed, given.seconds)
        print(f"seed {seed}: {rows[seed]}", flush=True)
    table = pd.DataFrame(rows, dtype=float).T
    print(table.agg(["count", "min", "median", "max"]).round(2).to_string())


if __name__ == "__main__":
    main()
