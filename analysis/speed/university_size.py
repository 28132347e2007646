"""Measure `auto` at the size of ITC-2019's largest instance and at a tenth, for docs/itc2019.md.

Usage: python -m analysis.speed university_size [SECONDS]

The limit is for the large instance, and the small one gets a tenth of it. Each is read, solved,
checked and written in a new process, whose peak memory is given. All times are CPU times.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

import etp_exp
from analysis import kept
from analysis.costs import itc2019
from etp_exp.datasets.generators import generate
from etp_exp.solver.algorithm import load
from etp_exp.solver.clock import CpuClock
from etp_exp.solver.run import Budget
from etp_exp.solver.task import Task

LARGEST = {"classes": 8813, "rooms": 768, "students": 40_000}


def measured(path: Path, seconds: float) -> dict[str, object]:
    started = time.process_time()
    problem = etp_exp.read(path)
    reading = time.process_time() - started
    result = Task(problem, load("auto"), Budget(seconds), 1, clock=CpuClock).run()
    etp_exp.write_timetable(problem, result.timetable, path.with_suffix(".out"))
    return {
        "File (MB)": round(path.stat().st_size / 1e6, 1),
        "Reading (s)": round(reading, 1),
        "Limit (s)": seconds,
        "Feasible after (s)": result.seconds_to_feasible and round(result.seconds_to_feasible, 1),
        "Cost": result.verdict.cost,
        "Microseconds a move": round(1e6 * result.seconds / result.evaluations, 2),
        "Peak memory (MB)": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 // 10**6,
    }


def main(seconds: float = 60) -> None:
    rows = []
    for divisor in (10, 1):
        sizes = {key: round(size / divisor) for key, size in LARGEST.items()}
        with tempfile.TemporaryDirectory() as folder:
            path, _ = generate("itc2019", Path(folder, "made.xml"), **sizes)
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                figures = pool.apply(measured, (path, seconds / divisor))
        rows.append({key.capitalize(): size for key, size in sizes.items()} | figures)
    kept.write(kept.FOLDER, itc2019.SIZES, pd.DataFrame(rows))
    itc2019.write_page()


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
