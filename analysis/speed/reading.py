"""Measure how long reading and stemming take, and print the table of docs/performance.md.

Usage: python -m analysis.speed reading        (the benchmarks must be in ETP_DATA or fetchable)
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from etp_exp import read
from etp_exp.datasets import load_dataset
from etp_exp.datasets.generators import generate

BENCHMARKS = ("socha", "itc2002", "itc2007_pe", "lewis", "carter", "itc2007_exam")
COLLEGE = {"events": 2000, "students": 20_000}
REPEATS = 3


def stemming_seconds(path: Path) -> float:
    return statistics.median(read(path).stemming_seconds for _ in range(REPEATS))


def command_seconds(*words: object) -> float:
    """The time of a whole command, Python's start included."""
    times = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        command = [sys.executable, "-m", "etp_exp", *map(str, words)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    print("| Dataset | Mean (s) | Slowest (s) | Slowest instance |\n|---|--:|--:|---|")
    for dataset in BENCHMARKS:
        times = {i.name: stemming_seconds(i.path) for i in load_dataset(dataset).instances()}
        slowest = max(times, key=times.__getitem__)
        mean = statistics.mean(times.values())
        print(f"| `{dataset}` | {mean:.3f} | {times[slowest]:.3f} | {slowest} |")
    print("\n| Task | Seconds |\n|---|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, form in (("college", "CSV"), ("college.xlsx", "`.xlsx`")):
            path, _ = generate("college", Path(folder, name), **COLLEGE)
            task = "Read a synthetic college of {events:,} events and {students:,} students"
            print(f"| {task.format(**COLLEGE)}, {form} | {stemming_seconds(path):.2f} |")
        files = generate("tim", Path(folder, "a"), events=400, students=500, precedence=True)
        seconds = command_seconds("check", *files)
        print(f"| The whole `check` command on 400 events and 500 students | {seconds:.2f} |")
        print(f"| The whole `--help` command | {command_seconds('--help'):.2f} |")


if __name__ == "__main__":
    main()
