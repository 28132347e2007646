"""Time `etp-exp report` and `load_trajectories` on made-up grids of growing size.

python -m analysis.speed report_speed [GRID ...]    24x5x31 is instances, algorithms and seeds

Each figure is the wall time, with the CPU time of all processes in brackets, and the peak memory of
the largest process. The page is timed in the Chromium on PATH, until the first frame after loading.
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

from analysis.study import markdown
from etp_exp import records
from tests.report.browser import chromium

GRIDS = ["24x5x31", "24x5x310", "24x5x5", "24x50x5", "24x150x5", "24x1000x2"]
POINTS = 300
_LOAD_TRAJECTORIES = "import etp_exp, sys; etp_exp.load_trajectories(sys.argv[1])"
_AFTER_NEXT_FRAME = "requestAnimationFrame(() => setTimeout(() => arguments[0](performance.now())))"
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


def measure(*words: str) -> str:
    """The time and memory of Python with these arguments, from its start."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *words], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"python {' '.join(words)} failed")
    wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    return f"{wall:.1f} ({cpu:.1f}) s, {usage.ru_maxrss / 1024:.0f} MB"


def open_page(page: Path) -> float:
    """The seconds until the page is shown and answers, in a browser that has just started."""
    with TemporaryDirectory() as profile, chromium(Path(profile)) as browser:
        browser.get(page.as_uri())
        return browser.execute_async_script(_AFTER_NEXT_FRAME) / 1000


def main() -> None:
    heads = ["Runs", "`--no-plots`", "With plots", "`load_trajectories`", "Page", "Opens"]
    print(markdown(["Instances × algorithms × seeds", *heads], [], 1))
    for grid in sys.argv[1:] or GRIDS:
        sizes = [int(size) for size in grid.split("x")]
        with TemporaryDirectory() as folder:
            with mock.patch("os.fsync"):  # waiting for the disk would take longer than the rest
                fabricate(Path(folder), *sizes)
            report = "-m", "etp_exp", "report", folder
            figures = [f"{np.prod(sizes):,}", measure(*report, "--no-plots"), measure(*report)]
            figures.append(measure("-c", _LOAD_TRAJECTORIES, folder))
            page = Path(folder, "report", "index.html")
            figures += [f"{page.stat().st_size / 1e6:.1f} MB", f"{open_page(page):.1f} s"]
        print(f"| {grid.replace('x', ' × ')} | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    main()
