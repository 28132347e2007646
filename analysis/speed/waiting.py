"""The wait for a grid's first run, and for a command that has nothing left to do.

python -m analysis.speed waiting [new_machine] [first] [first_of_many] [finished] [--repeats 3]
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from analysis.speed import page
from etp_exp.paths import PACKAGE

SEEDS = 31
RUN_SECONDS = 0.05
BUDGET = f"budget.seconds={RUN_SECONDS}"
USUAL_GRID = ("algorithms=e2sa,sa,egd,megd,hc_sa", "datasets=itc2007_pe")
FIRST_RUN_ENDED = r"\[ *1/"

Timer = Callable[[], float]


def seconds_of(command: list[str], folder: Path, until: str | None, **variables: str) -> float:
    """Time a command to its end, or to a line that matches `until`, where it is stopped."""
    environment = os.environ | {"PYTHONUNBUFFERED": "1"} | variables
    environment.pop("MLFLOW_TRACKING_URI", None)
    began, seconds = time.perf_counter(), None
    options = {"cwd": folder, "env": environment, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **options) as driver:
        for line in driver.stdout:
            if until and not seconds and re.match(until, line):
                seconds = time.perf_counter() - began
                driver.terminate()
    if driver.returncode and not seconds:
        sys.exit(f"{' '.join(command)} ended with {driver.returncode}")
    return seconds or time.perf_counter() - began


def grid_seconds(folder: Path, *words: str, until: str | None = None) -> float:
    return seconds_of([sys.executable, "-m", "etp_exp", *words], folder, until)


def new_machine(folder: Path) -> Timer:
    """From `make run` in a new clone, with empty caches, to the end of the demo's first run"""

    def measure() -> float:
        clone = folder / str(time.monotonic_ns())
        subprocess.run(["git", "clone", "--quiet", PACKAGE.parent, clone], check=True)
        cache = str(clone / "cache")
        return seconds_of(["make", "run"], clone, FIRST_RUN_ENDED, XDG_CACHE_HOME=cache)

    return measure


def first(folder: Path) -> Timer:
    """From the command to the start of the demo's first run, with the kernels compiled"""
    return _to_first_run(folder)


def first_of_many(folder: Path) -> Timer:
    """The same for a grid of 5 algorithms × 24 instances × 31 seeds"""
    return _to_first_run(folder, *USUAL_GRID, f"seeds={SEEDS}")


def _to_first_run(folder: Path, *grid: str) -> Timer:
    def measure() -> float:
        for file in folder.glob("mlflow.db*"):
            file.unlink()
        words = *grid, BUDGET, f"output={time.monotonic_ns()}/results"
        return grid_seconds(folder, *words, until=FIRST_RUN_ENDED) - RUN_SECONDS

    measure()  # it compiles
    return measure


def finished(folder: Path) -> Timer:
    """The whole command for that grid, when its 3,720 runs are already finished"""
    grid_seconds(folder, *USUAL_GRID, BUDGET, "name=usual", "seeds=1", "mlflow=false")
    for file in list(folder.glob("results/usual/runs/*-1.json")):
        for seed in range(2, SEEDS + 1):  # copies of the real runs
            run_id = f"{file.stem.removesuffix('-1')}-{seed}"
            text = file.read_text().replace(f'"id":"{file.stem}"', f'"id":"{run_id}"')
            file.with_stem(run_id).write_text(text.replace('\n"seed":1,', f'\n"seed":{seed},'))
    command = *USUAL_GRID, BUDGET, "name=usual", f"seeds={SEEDS}"
    grid_seconds(folder, *command)
    return lambda: grid_seconds(folder, *command)


# The docstring of each is its row's name on the page.
WAITS = {each.__name__: each for each in (new_machine, first, first_of_many, finished)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(WAITS)}; by default all")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if "ETP_DATA" in os.environ:
        os.environ["ETP_DATA"] = str(Path(os.environ["ETP_DATA"]).resolve())
    rows = []
    with TemporaryDirectory() as scratch:
        for wait in [WAITS[name] for name in arguments.names or WAITS]:
            timer = wait(Path(scratch))
            seconds = statistics.median(timer() for _ in range(arguments.repeats))
            rows.append({"wait": wait.__doc__, "seconds": seconds})
    page.publish("waiting", rows, trial=len(sys.argv) > 1)


if __name__ == "__main__":
    main()
