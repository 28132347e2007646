"""Whether `auto` gives the same timetables when it is compiled for other CPUs.

python -m analysis.speed other_cpu [CPU ...]

A CPU is named as LLVM names it, and this machine must be able to run its code. The default,
x86-64, has neither AVX nor a popcount instruction.
"""

import sys
import tempfile
from pathlib import Path

from analysis.speed.solve_costs import solve
from etp_exp.datasets import load_dataset

INSTANCES = {"socha": "medium03", "itc2007_exam": "exam_comp_set9"}


def timetable(path: Path, folder: Path, **environment: str) -> str:
    solve(path, folder, "--iterations", "3000000", **environment)
    return (folder / "out.csv").read_text()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for dataset, name in INSTANCES.items():
            path, folder = load_dataset(dataset).instances([name])[0].path, Path(scratch)
            here = timetable(path, folder)
            for cpu in sys.argv[1:] or ["x86-64"]:
                there = timetable(path, folder, NUMBA_CPU_NAME=cpu, NUMBA_CPU_FEATURES="")
                print(f"{name} for {cpu}: {'the same' if there == here else 'DIFFERENT'}")
