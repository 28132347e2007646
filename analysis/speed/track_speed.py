"""Time `etp-exp track` into a new store, and weigh the store.

python -m analysis.speed track_speed DIR [GRID ...]

A grid such as 24x5x31 has 24 instances, 5 algorithms and 31 seeds. Its records are copies of the
real ones in DIR, such as results/demo, since a store's size depends on parameters and trajectories.
"""

import os
import random
import subprocess
import sys
import time
from collections import defaultdict
from dataclasses import replace
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from etp_exp import records

GRIDS = ["24x5x31", "24x50x31"]


def copy_out(source: Path, folder: Path, instances: int, algorithms: int, seeds: int) -> None:
    """Each made-up algorithm takes its runs from one of the real ones, on the first instance."""
    real, rng, cells = list(records.read_records(source)), random.Random(1), []
    by_name = defaultdict(list)
    for record in real:
        if record.outcome and record.instance.name == real[0].instance.name:
            outcome = replace(record.outcome, starved=False)
            by_name[record.algorithm.name].append(replace(record, outcome=outcome))
    models = list(by_name.values())
    for i, a in product(range(instances), range(algorithms)):
        key, runs = f"{rng.getrandbits(64):016x}", models[a % len(models)]
        instance = replace(runs[0].instance, name=f"instance{i}", hash=f"{i:064x}")
        algorithm = replace(runs[0].algorithm, name=f"m{a}", label=f"m{a}", hash=f"{a:016x}")
        names = instance.dataset, instance.name, algorithm.name, algorithm.label
        cells.append(records.Cell(key, *names, runs[0].budget))
        for seed in range(1, seeds + 1):
            run = replace(rng.choice(runs), id=records.run_id(key, seed), seed=seed)
            records.write_record(folder, replace(run, instance=instance, algorithm=algorithm))
    records.write_plan(folder, records.Plan("speed", cells, list(range(1, seeds + 1)), {}))


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("| Runs | Wall time | CPU time | Memory | Bytes a run | On disk |")
    print("|--:|--:|--:|--:|--:|--:|")
    for grid in sys.argv[2:] or GRIDS:
        instances, algorithms, seeds = map(int, grid.split("x"))
        runs = instances * algorithms * seeds
        with TemporaryDirectory() as scratch:
            folder, store = Path(scratch, "results"), Path(scratch, "store")
            copy_out(Path(sys.argv[1]), folder, instances, algorithms, seeds)
            command = [sys.executable, "-m", "etp_exp", "track", str(folder)]
            env = os.environ | {"MLFLOW_TRACKING_URI": f"sqlite:///{store}/mlflow.db"}
            start = time.perf_counter()
            process = subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
            if status:
                sys.exit("track failed")
            size = sum(path.stat().st_size for path in store.rglob("*") if path.is_file())
            on_disk = sum(512 * path.stat().st_blocks for path in store.rglob("*"))
        print(
            f"| {runs:,} | {wall:.0f} s | {usage.ru_utime + usage.ru_stime:.0f} s "
            f"| {usage.ru_maxrss / 1024:.0f} MB "
            f"| {size / runs / 1000:.1f} KB | {on_disk / runs / 1000:.1f} KB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
