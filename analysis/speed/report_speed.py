"""The time and memory of `etp-exp report`, on made-up grids of growing size.

python -m analysis.speed report_speed [GRID ...]    24x5x31 is instances, algorithms and seeds
"""

import os
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import numpy as np

from analysis.speed import page
from etp_exp import records

GRIDS = ["24x5x5", "24x5x31", "24x5x310", "24x50x5", "24x150x5"]
POINTS = 300
BUDGET = records.BudgetInfo(60.0)
STATISTICS = {"events": 400, "rooms": 10, "students": 200, "stemming_seconds": 0.01}
PROVENANCE = records.Provenance("2026-01-01T00:00:00", "node", "CPU", {"numpy": "2"}, None, "code")


def trajectory(rng: np.random.Generator, cost: int) -> dict[str, list]:
    early = np.geomspace(0.003, 0.3, POINTS // 3, endpoint=False)
    seconds = np.append(early, np.linspace(0.3, 60, POINTS - len(early)))
    temperature = 20 * np.exp(-seconds / 12) * rng.uniform(0.9, 1.1)
    current = (cost + 40 * temperature * rng.uniform(1, 1.3, POINTS) * (1 - seconds / 60)).astype(
        int
    )
    return {
        "seconds": (seconds * rng.uniform(0.99, 1)).tolist(),
        "iterations": (seconds * 5e6).astype(int).tolist(),
        "best_cost": np.minimum.accumulate(current).tolist(),
        "current_cost": current.tolist(),
        "unplaced": [0] * POINTS,
        "temperature": temperature.tolist(),
    }


def record(rng: np.random.Generator, cell: records.Cell, seed: int, cost: int) -> records.Record:
    run_id = records.run_id(cell.key, seed)
    outcome = records.Outcome(
        *(True, cost, 0, 0, {"clash": 0}, {"single": cost}, 0, 60.0, 60.0, False),
        *(0.003, 59.0, 3 * 10**8, 3 * 10**8, 300.0, {}, "44 9\n" * 400, f"solutions/{run_id}.sln"),
    )
    instance = records.InstanceInfo(
        cell.dataset, cell.instance, cell.instance, "cost", {}, None, True, STATISTICS, None
    )
    algorithm = records.AlgorithmInfo(cell.algorithm, cell.label, cell.algorithm, {})
    ended = ("ok", None, outcome, trajectory(rng, cost), PROVENANCE)
    return records.Record(run_id, "speed", instance, algorithm, BUDGET, seed, *ended)


def fabricate(folder: Path, instances: int, algorithms: int, seeds: int) -> None:
    """Datasets have up to 60 instances, as the largest benchmark has."""
    rng, cells = np.random.default_rng(1), []
    for i, a in product(range(instances), range(algorithms)):
        names = f"set{i // 60 + 1}", f"instance{i + 1}", f"method{a + 1}", f"method{a + 1}"
        cells.append(records.Cell(f"{i}x{a}", *names, BUDGET))
        for seed in range(1, seeds + 1):
            cost = int(rng.poisson(5 + 3 * i + 2 * a))
            records.write_record(folder, record(rng, cells[-1], seed, cost))
    records.write_plan(folder, records.Plan("speed", cells, list(range(1, seeds + 1)), {}))


def report(folder: str, *options: str) -> tuple[float, float]:
    """The command's seconds, and the peak megabytes of its largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "etp_exp", "report", folder, *options]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure(grid: str) -> dict[str, float]:
    instances, algorithms, seeds = map(int, grid.split("x"))
    with TemporaryDirectory() as folder:
        with mock.patch("os.fsync"):  # waiting for the disk would take longer than the rest
            fabricate(Path(folder), instances, algorithms, seeds)
        tables, _ = report(folder, "--no-plots")
        whole, megabytes = report(folder)
    sizes = {"instances": instances, "algorithms": algorithms, "seeds": seeds}
    return sizes | {"tables": tables, "whole": whole, "megabytes": megabytes}


if __name__ == "__main__":
    page.publish("report_speed", map(measure, sys.argv[1:] or GRIDS), trial=len(sys.argv) > 1)
