"""What the `solve` command adds to its budget: at first, when it compiles, and on later runs.

python -m analysis.speed solve_costs [INSTANCE ...]    only the cases of these instances
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from analysis.speed import page
from etp_exp.datasets import load_dataset
from etp_exp.datasets.generators import generate

# The algorithm, the dataset, and the instance or the format of a generated one.
CASES = [
    ("auto", "socha", "hard01"),
    ("auto", "itc2007_exam", "exam_comp_set1"),
    ("auto", "carter", "hec-s-92"),
    ("auto", "itc2007_cb", "comp01"),
    ("auto", None, "college"),
    ("auto", None, "school"),
    ("e2sa", "socha", "hard01"),  # it needs all four stages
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


def waits(algorithm: str, dataset: str | None, name: str) -> dict[str, object]:
    """The seconds beyond a search of 1 s: once with an empty cache, and the mean of two more."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if dataset:
            path = load_dataset(dataset).instances([name])[0].path
        else:
            path = generate(name, folder / name)[0]
        options, cache = ("--algorithm", algorithm, "--seconds", "1"), str(folder / "kernels")
        answers = [solve(path, folder, *options, NUMBA_CACHE_DIR=cache) for _ in range(3)]
    first, *later = (answer["wall"] - answer["seconds"] for answer in answers)
    return {
        "algorithm": algorithm,
        "instance": f"`{dataset}/{name}`" if dataset else f"a generated {name}",
        "first": first,
        "later": statistics.mean(later),
    }


if __name__ == "__main__":
    names = sys.argv[1:]
    cases = [case for case in CASES if case[2] in names or not names]
    page.publish("solve_costs", [waits(*case) for case in cases], trial=bool(names))
