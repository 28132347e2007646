"""The share of a grid's time that goes to its searches, with Ray and MLflow around them.

    python -m analysis.speed overhead [--seeds 20] [--seconds 2] [--workers 2]

It runs E2SA on Socha's five medium instances, in a temporary folder with a new MLflow store. The
share is the runs' CPU time over that of the workers' cores, from the first run's start to the last
one's end. So it leaves out the start of Ray, the last of the logging and the report.
"""

import argparse
import os
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from analysis.speed import page
from etp_exp import records

GRID = ["+experiment=socha_e2sa", "instances=[medium*]"]


def run_grid(folder: str, *overrides: str) -> None:
    environment = os.environ | {"MLFLOW_TRACKING_URI": f"sqlite:///{folder}/mlflow.db"}
    command = [sys.executable, "-m", "etp_exp", *GRID, *overrides]
    subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)


def measure(seeds: int, seconds: float, workers: int) -> dict[str, float]:
    size = f"seeds={seeds}", f"workers={workers}"
    with TemporaryDirectory() as folder:
        # All the seeds, because some need stages that the others leave uncompiled.
        run_grid(folder, *size, "budget.seconds=0.1", f"output={folder}/warm", "mlflow=false")
        run_grid(folder, *size, f"budget.seconds={seconds}", f"output={folder}/timed")
        runs = list(records.read_records(Path(folder, "timed")))
    starts = [datetime.fromisoformat(run.provenance.started).timestamp() for run in runs]
    outcomes = [run.outcome for run in runs]
    end = max(start + each.wall_seconds for start, each in zip(starts, outcomes, strict=True))
    return {
        "runs": len(runs),
        "budget": seconds,
        "search": sum(each.cpu_seconds for each in outcomes) / (workers * (end - min(starts))),
        "overrun": max(each.seconds for each in outcomes) - seconds,
        "megabytes": max(each.peak_memory_mb for each in outcomes),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--workers", type=int, default=2)
    page.publish("overhead", [measure(**vars(parser.parse_args()))], trial=len(sys.argv) > 1)


if __name__ == "__main__":
    main()
