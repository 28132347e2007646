"""What the `solve` command adds to its budget, and how it fares on a large college.

python -m analysis.speed solve_costs [compile] [college]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from etp_exp.datasets import load_dataset
from etp_exp.datasets.generators import generate

CASES = [
    ("auto", "socha", "hard01"),
    ("auto", "itc2007_exam", "exam_comp_set1"),
    ("auto", "carter", "hec-s-92"),
    ("auto", "itc2007_cb", "comp01"),
    ("auto", None, "college"),
    ("auto", None, "school"),
    ("e2sa", "socha", "hard01"),
]


def solve(instance: Path, folder: Path, *options: str, **environment: str) -> dict:
    """Run the command, and add its wall time and peak memory to what it prints."""
    command = [sys.executable, "-m", "etp_exp", "solve", instance, "--json", *options]
    started = time.perf_counter()
    with subprocess.Popen(
        [*command, "--out", folder / "out.csv"],
        stdout=subprocess.PIPE,
        env=os.environ | environment,
    ) as process:
        answer = json.loads(process.stdout.read())
        usage = os.wait4(process.pid, 0)[2]
    return answer | {"wall": time.perf_counter() - started, "megabytes": usage.ru_maxrss / 1024}


def compiling(folder: Path) -> None:
    """Each case starts with an empty cache. hard01 needs all four stages of E2SA."""
    for algorithm, dataset, name in CASES:
        if dataset:
            path = load_dataset(dataset).instances([name])[0].path
        else:
            path = generate(name, folder / name)[0]
        options, cache = ("--algorithm", algorithm, "--seconds", "1"), f"{algorithm}-{name}"
        answers = [
            solve(path, folder, *options, NUMBA_CACHE_DIR=str(folder / cache)) for _ in range(3)
        ]
        first, *warm = (answer["wall"] - answer["seconds"] for answer in answers)
        print(
            f"{algorithm} on {name}, beyond the search: {first:.1f} s at first, "
            f"in {answers[0]['megabytes']:.0f} MB; then {warm[0]:.2f} and {warm[1]:.2f} s",
            flush=True,
        )


def college(folder: Path) -> None:
    path = generate("college", folder / "college", events=2000, students=20_000)[0]
    for algorithm in ("auto", "e2sa"):
        answer = solve(path, folder, "--algorithm", algorithm, "--seconds", "30")
        print(
            f"{algorithm} on 2,000 events and 20,000 students: {answer['unplaced']} unplaced, "
            f"feasible after {answer['seconds_to_feasible']} s, cost {answer['cost']} "
            f"after {answer['seconds']:.2f} s, {answer['megabytes']:.0f} MB"
        )


if __name__ == "__main__":
    for name in sys.argv[1:] or ("compile", "college"):
        with tempfile.TemporaryDirectory() as scratch:
            {"compile": compiling, "college": college}[name](Path(scratch))
