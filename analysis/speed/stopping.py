"""What Ctrl-C costs: `auto` stopped halfway, against a run that was planned for that half.

ETP_DATA=... python -m analysis.speed stopping [--seconds HALF] [--seeds N] [DATASET ...]
"""

import argparse
import tempfile
import time
from collections import Counter
from pathlib import Path

import etp_exp
from etp_exp.cli.watching import COOLING_SECONDS
from etp_exp.datasets.generators import generate

INSTANCES = {
    "socha": ["medium05", "hard01"],
    "itc2002": ["competition01", "competition05", "competition12"],
    "itc2007_pe": ["comp-2007-2-3", "comp-2007-2-20"],
    "itc2007_cb": ["comp02", "comp07"],
    "itc2007_exam": ["exam_comp_set1", "exam_comp_set5"],
    "carter": ["car-f-92", "yor-f-83"],
    "generated": ["college", "school"],
}


def read(dataset: str, name: str):
    if dataset != "generated":
        return etp_exp.read(f"{dataset}/{name}")
    with tempfile.TemporaryDirectory() as scratch:
        return etp_exp.read(generate(name, Path(scratch, name))[0])


def halfway(problem, half: float, seed: int):
    """Do what the first Ctrl-C does. Returns the result, the best cost then, and the delay."""
    seen = {}

    def watch(run):
        if run.used >= 0.5 and not seen:
            seen.update(at=time.monotonic(), best=run.trace.best.cost)
            run._hurry(seen["at"] + COOLING_SECONDS)

    result = etp_exp.solve(problem, seconds=2 * half, seed=seed, watcher=watch)
    if not seen:  # it was optimal before then
        return result, result.cost, 0.0
    return result, seen["best"], time.monotonic() - seen["at"]


def measure(dataset: str, half: float, seeds: int) -> str:
    sums, longest = Counter(), 0.0
    for name in INSTANCES[dataset]:
        problem = read(dataset, name)
        for seed in range(1, seeds + 1):
            planned = etp_exp.solve(problem, seconds=half, seed=seed)
            cooled, uncooled, seconds = halfway(problem, half, seed)
            assert planned.feasible, name
            assert cooled.feasible, name
            sums.update(planned=planned.cost, cooled=cooled.cost, uncooled=uncooled)
            longest = max(longest, seconds)
    means = ", ".join(f"{key} {total / seeds:.0f}" for key, total in sums.items())
    ratio = sums["cooled"] / sums["planned"]
    return f"{dataset}: {means}; {ratio:.2f} times the planned, within {longest:.2f} s"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("datasets", nargs="*", default=list(INSTANCES))
    parser.add_argument("--seconds", type=float, default=5, help="until the Ctrl-C")
    parser.add_argument("--seeds", type=int, default=2)
    arguments = parser.parse_args()
    for dataset in arguments.datasets:
        print(measure(dataset, arguments.seconds, arguments.seeds), flush=True)
