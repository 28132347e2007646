"""Measure what the machinery around the runs costs. Run it on an otherwise idle machine.

    python -m analysis.speed overhead throughput track plan resume memory shared

Each measurement starts `python -m etp_exp` in a temporary folder, as a user would.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, chdir
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import psutil

from etp_exp import records
from etp_exp.experiment.machine import cpu_model
from etp_exp.experiment.tracking import receipt, sqlite

MEDIUM = ["+experiment=socha_e2sa", "instances=[medium*]"]
OUTPUT = Path("results/socha_e2sa")
REPEATS = 3


def follow(*overrides: str) -> Iterator[tuple[str, psutil.Process]]:
    """Yield each line that the command prints, with its process."""
    command = [sys.executable, "-u", "-m", "etp_exp", *overrides]
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True) as driver:
        try:
            for line in driver.stdout:
                yield line, driver
        except GeneratorExit:
            driver.terminate()
            raise
    if driver.returncode:
        sys.exit(f"{' '.join(command)} ended with {driver.returncode}")


def seconds_to_end(*overrides: str) -> float:
    began = time.perf_counter()
    list(follow(*overrides))
    return time.perf_counter() - began


def throughput() -> None:
    """100 runs of 2 s on two workers, logged to a new MLflow store.

    A share is the runs' own time over that of two cores, from the first run's start to the last
    one's end. So it leaves out the start of Ray, the last of the logging and the report.
    """
    # All the seeds, because some need stages that the others leave uncompiled.
    warm = ["budget.seconds=0.1", "name=warm", "mlflow=false", "report.plots=[]"]
    seconds_to_end(*MEDIUM, "seeds=20", "workers=2", *warm)
    began = time.time()
    accounts = []
    for line, driver in follow(*MEDIUM, "seeds=20", "budget.seconds=2", "workers=2"):
        if line.startswith(("[  2/", "[ 97/")):
            accounts.append(cpu_account(driver))
        if line.startswith("100 done"):
            logged = time.time()
    runs = [
        (datetime.fromisoformat(record.provenance.started).timestamp(), record.outcome)
        for record in records.read_records(OUTPUT)
    ]
    first = min(start for start, _ in runs)
    last = max(start + outcome.wall_seconds for start, outcome in runs)
    available = 2 * (last - first)
    query = "SELECT count(*) FROM tags WHERE key = 'etp_exp.id'"
    print(f"  runs: {len(runs)}")
    print(f"  in MLflow: {sqlite.first_row(Path('mlflow.db').absolute(), query)[0]}")
    print(f"  the first starts after {first - began:.1f} s")
    print(f"  Ray has ended and MLflow is complete {logged - last:.1f} s after the last")
    print(f"  search, by wall time: {sum(o.wall_seconds for _, o in runs) / available:.1%}")
    search = sum(outcome.cpu_seconds for _, outcome in runs) / available
    print(f"  search, by CPU time: {search:.1%}")
    spent = {key: accounts[1][key] - accounts[0][key] for key in accounts[0]}
    shares = {key: seconds / spent["all"] for key, seconds in spent.items()}
    others = 1 - sum(share for key, share in shares.items() if key != "all")
    print(f"  the same, of what other programs left of the cores: {search / (1 - others):.1%}")
    print(f"  other programs and the hypervisor: {others:.1%}")
    for key in ("logging", "the driver and Ray", "idle"):
        print(f"  {key}: {shares[key]:.1%}")
    print(f"  longest overrun: {max(o.seconds for _, o in runs) - 2:.3f} s")
    print(f"  peak memory of a run: {max(o.peak_memory_mb for _, o in runs):.0f} MB")


def cpu_account(driver: psutil.Process) -> Counter[str]:
    """The seconds of the machine's cores so far, by what they went to."""
    machine = psutil.cpu_times()
    account = Counter(all=psutil.cpu_count() * time.monotonic(), idle=machine.idle + machine.iowait)
    kinds = {"logging_process": "logging", "fork_server": "runs"}
    for process in [driver, *driver.children(recursive=True)]:
        try:
            command, times = " ".join(process.cmdline()), process.cpu_times()
        except psutil.NoSuchProcess:  # a run has just ended
            continue
        kind = next((kinds[module] for module in kinds if module in command), "the driver and Ray")
        account[kind] += sum(times[: 4 if kind == "runs" else 2])  # ended runs too
    return account


def track() -> None:
    """`etp-exp track` into a new SQLite store: five real records, and 2,000 copies of them."""
    seconds_to_end(*MEDIUM, "budget.seconds=0.5", "seeds=1", "mlflow=false", "report.plots=[]")
    few = seconds_to_end("track", str(OUTPUT))
    Path("mlflow.db").unlink()
    copy_to_seeds(400)
    many = seconds_to_end("track", str(OUTPUT))
    print(f"  {few:.1f} s and {many:.1f} s: {1000 * (many - few) / 1995:.1f} ms for each run")


def copy_to_seeds(seeds: int) -> None:
    """Make a finished grid of many seeds from that of one."""
    for record in list(records.read_records(OUTPUT)):
        for seed in range(2, seeds + 1):
            run_id = records.run_id(record.cell_key, seed)
            records.write_record(OUTPUT, replace(record, id=run_id, seed=seed))
    records.write_plan(OUTPUT, replace(records.read_plan(OUTPUT), seeds=list(range(1, seeds + 1))))


def plan() -> None:
    """A dry run of 3 algorithms × 55 instances × 607 seeds = 100,155 runs."""
    grid = ["+experiment=goh_sampling", "seeds=607", "dry_run=true"]
    print(f"  {statistics.median(seconds_to_end(*grid) for _ in range(REPEATS)):.1f} s")


def resume() -> None:
    """A finished grid of 5,000 runs: five real records, copied under 1,000 seeds."""
    grid = [*MEDIUM, "budget.seconds=0.5"]
    seconds_to_end(*grid, "seeds=1")
    copy_to_seeds(1000)
    # The copies are marked as logged: a finished grid's store is not even opened.
    receipt.write(OUTPUT, OUTPUT.name, receipt.stamps(records.record_files(OUTPUT)))
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        for line, _ in follow(*grid, "seeds=1000"):
            if line.startswith("5000 done, 0 failed"):
                times.append(time.perf_counter() - began)
                break
    print(f"  {statistics.median(times):.1f} s, up to the report")


def memory() -> None:
    """The driver's resident memory during 1,000 short runs, each with a full trajectory."""
    grid = [*MEDIUM, "seeds=200", "budget.iterations=100000", "mlflow=false"]
    for line, driver in follow(*grid):
        if line.startswith(("[ 100/", "[ 500/", "[ 990/")):
            print(f"  after {line[1:5].strip()} runs: {driver.memory_info().rss / 2**20:.1f} MB")
        if line.startswith("1000 done"):
            break
    size = sum(file.stat().st_size for file in records.record_files(OUTPUT))
    print(f"  the records take {size / 2**20:.0f} MB")


def shared() -> None:
    """What each of 20 runs gets of its 2 s, with two busy programs on each core."""
    loop = ["sh", "-c", "while :; do :; done"]
    with ExitStack() as stack:
        for cpu in 2 * sorted(os.sched_getaffinity(0)):
            rival = stack.enter_context(psutil.Popen(loop, start_new_session=True))
            stack.callback(rival.kill)
            rival.cpu_affinity([cpu])
        grid = ["algorithms=[e2sa,auto]", "seeds=2", "budget.seconds=2", "mlflow=false"]
        seconds_to_end(*MEDIUM, *grid, "report.plots=[]")
    outcomes = [record.outcome for record in records.read_records(OUTPUT)]
    full = [outcome for outcome in outcomes if not outcome.feasible or outcome.cost > 0]
    shares = [outcome.cpu_seconds / 2 for outcome in full]
    print(f"  {len(full)} runs that did not end at cost 0: {min(shares):.1%} to {max(shares):.1%}")
    print(f"  median wall time: {statistics.median(o.wall_seconds for o in full):.1f} s")


def main() -> None:
    every = (throughput, track, plan, resume, memory, shared)
    measurements = {each.__name__: each for each in every}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+", choices=measurements)
    names = parser.parse_args().names
    os.environ.pop("MLFLOW_TRACKING_URI", None)
    data = os.environ.get("ETP_DATA")
    if data:
        os.environ["ETP_DATA"] = str(Path(data).resolve())
    print(cpu_model())
    for name in names:
        print(f"{name}: {measurements[name].__doc__.splitlines()[0]}", flush=True)
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            measurements[name]()


if __name__ == "__main__":
    main()
