"""Measure the wait for a grid's first run, and for a command that has nothing left to do.

    python -m analysis.speed waiting new_machine first first_of_many finished [--beside CHECKOUT]

CHECKOUT is another version of the project, which is measured in turns with this one. CPU time is
that of the command and all its processes. On a busy machine, only that can be compared.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from etp_exp.paths import PACKAGE

SEEDS = 31
RUN_SECONDS = 0.05
BUDGET = f"budget.seconds={RUN_SECONDS}"
USUAL_GRID = ("algorithms=e2sa,sa,egd,megd,hc_sa", "datasets=itc2007_pe")

Times = tuple[float, float]  # wall and CPU seconds


class Version:
    """A checkout, with a working folder of its own."""

    def __init__(self, checkout: Path, folder: Path) -> None:
        self.checkout, self.folder = checkout.resolve(), folder
        folder.mkdir()

    def time(self, *words: str, until: str | None = None) -> Times:
        """Time a command to its end, or to a line that matches `until`, where it is stopped."""
        environment = os.environ | {"PYTHONPATH": str(self.checkout)}
        environment.pop("MLFLOW_TRACKING_URI", None)
        return self.time_command(
            [sys.executable, "-u", "-m", "etp_exp", *words], environment, until
        )

    def time_command(
        self, command: list[str], environment: dict[str, str], until: str | None
    ) -> Times:
        began, before, times = time.perf_counter(), _cpu_of_children(), None
        options = {"cwd": self.folder, "env": environment, "stdout": subprocess.PIPE, "text": True}
        with psutil.Popen(command, **options) as driver:
            for line in driver.stdout:
                if until and not times and re.match(until, line):
                    times = time.perf_counter() - began, _cpu_of_tree(driver)
                    driver.terminate()
        if driver.returncode and not times:
            sys.exit(f"{' '.join(command)} ended with {driver.returncode}")
        return times or (time.perf_counter() - began, _cpu_of_children() - before)


def _cpu_of_children() -> float:
    return os.times().children_user + os.times().children_system


def _cpu_of_tree(root: psutil.Process) -> float:
    seconds = 0.0
    for process in [root, *root.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def new_machine(version: Version) -> Callable[[], Times]:
    """From `make run` in a new clone, with empty caches, to the end of the demo's first run."""

    def measure() -> Times:
        clone = version.folder / str(time.monotonic_ns())
        subprocess.run(["git", "clone", "--quiet", version.checkout, clone], check=True)
        environment = os.environ | {"XDG_CACHE_HOME": str(clone / "cache"), "PYTHONUNBUFFERED": "1"}
        return version.time_command(["make", "-C", str(clone), "run"], environment, r"\[ *1/")

    return measure


def first(version: Version) -> Callable[[], Times]:
    """From the command to the first run, with compiled kernels and a new MLflow store: the demo."""
    return _to_first_run(version, "algorithms=e2sa,auto", "datasets=demo", "seeds=5")


def first_of_many(version: Version) -> Callable[[], Times]:
    """The same with 5 algorithms × 24 instances × 31 seeds. Every instance is read beforehand."""
    return _to_first_run(version, *USUAL_GRID, f"seeds={SEEDS}")


def _to_first_run(version: Version, *grid: str) -> Callable[[], Times]:
    def measure() -> Times:
        for file in version.folder.glob("mlflow.db*"):
            file.unlink()
        words = *grid, BUDGET, f"output={time.monotonic_ns()}/results"
        wall, cpu = version.time(*words, until=r"\[ *1/")
        return wall - RUN_SECONDS, cpu - RUN_SECONDS

    measure()  # it compiles
    return measure


def finished(version: Version) -> Callable[[], Times]:
    """The same command again on 5 algorithms × 24 instances × 31 seeds = 3,720 finished runs."""
    version.time(*USUAL_GRID, BUDGET, "name=usual", "seeds=1", "mlflow=false")
    for file in list(version.folder.glob("results/usual/runs/*-1.json")):
        for seed in range(2, SEEDS + 1):  # copies of the real runs
            run_id = f"{file.stem.removesuffix('-1')}-{seed}"
            text = file.read_text().replace(f'"id":"{file.stem}"', f'"id":"{run_id}"')
            file.with_stem(run_id).write_text(text.replace('\n"seed":1,', f'\n"seed":{seed},'))
    command = *USUAL_GRID, BUDGET, "name=usual", f"seeds={SEEDS}"
    version.time(*command)
    return lambda: version.time(*command)


def main() -> None:
    measurements = {each.__name__: each for each in (new_machine, first, first_of_many, finished)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+", choices=measurements)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if "ETP_DATA" in os.environ:
        os.environ["ETP_DATA"] = str(Path(os.environ["ETP_DATA"]).resolve())
    checkouts = filter(None, [PACKAGE.parent, arguments.beside])
    with TemporaryDirectory() as scratch:
        versions = [Version(each, Path(scratch, str(at))) for at, each in enumerate(checkouts)]
        for name in arguments.names:
            print(measurements[name].__doc__, flush=True)
            timers = list(map(measurements[name], versions))
            rounds = [[timer() for timer in timers] for _ in range(arguments.repeats)]
            for version, times in zip(versions, zip(*rounds, strict=True), strict=True):
                wall, cpu = map(statistics.median, zip(*times, strict=True))
                print(f"  {version.checkout.name}: {wall:.1f} s, and {cpu:.1f} s of CPU time")


if __name__ == "__main__":
    main()
