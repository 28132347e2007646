"""Run a study through the command line, but no run that another folder holds already."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from analysis.replication.studies import Study
from etp_exp.experiment.execution.progress import duration
from etp_exp.experiment.machine import package_hash
from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.grid import Grid
from etp_exp.experiment.planning.specs import rounds
from etp_exp.records import read_record, record_path, write_record

_ASSUMED_PACE = 400_000  # iterations a second, to price a limit that is not in seconds


@dataclass(frozen=True)
class Job:
    """A study at the size that was asked for."""

    study: Study
    output: Path
    scale: float = 1.0
    most_instances: int | None = None

    @property
    def folder(self) -> Path:
        return self.output / self.study.name

    @cached_property
    def overrides(self) -> list[str]:
        words = [*self.study.overrides.split(), f"name={self.study.name}", f"output={self.folder}"]
        words.append(f"budget.scale={self.scale * self.study.scale:.12f}")
        if self.most_instances:
            kept = [name for names in Grid(compose(words)).names.values() for name in names]
            words.append(f"instances=[{','.join(kept[: self.most_instances])}]")
        return words

    @cached_property
    def grid(self) -> Grid:
        return Grid(compose(self.overrides))

    def limits(self) -> Iterator[tuple[tuple, float]]:
        """What identifies each run, short of reading its instance, and its limit in seconds."""
        for dataset, names in self.grid.names.items():
            for name, entry in ((n, e) for n in names for e in self.grid.algorithms):
                budget = self.grid.budget(dataset, name, entry)
                stages = json.dumps(entry.algorithm.config, sort_keys=True)
                seconds = budget.seconds or budget.iterations / _ASSUMED_PACE
                for seed in self.grid.config.seeds:
                    yield (dataset, name, stages, budget, seed), seconds

    def borrow(self, folders: Sequence[Path]) -> None:
        """Copy those of its runs that the present code has finished elsewhere."""
        for run_id in rounds(self.grid.cells(), self.grid.config.seeds):
            if record_path(self.folder, run_id).exists():
                continue
            files = (record_path(folder, run_id) for folder in folders)
            for record in map(read_record, filter(Path.exists, files)):
                if record.outcome and record.provenance.code_hash == package_hash():
                    write_record(self.folder, record)
                    break

    def run(self, workers: int) -> int:
        """Returns the exit status. MLflow is left out, since it would take time from the runs."""
        command = [sys.executable, "-m", "etp_exp", *self.overrides]
        return subprocess.run([*command, f"workers={workers}", "mlflow=false"]).returncode


def describe_cost(jobs: Sequence[Job], workers: int) -> str:
    """What each study adds to those before it, if every run lasts until its limit."""
    lines, known = [f"{'study':24}{'runs':>6}{'shared':>8}{'CPU time':>14}{'done after':>14}"], {}
    for job in jobs:
        limits = dict(job.limits())
        added = sum(seconds for run, seconds in limits.items() if run not in known)
        shared = len(limits.keys() & known.keys())
        known |= limits
        times = f"{duration(added):>14}{duration(sum(known.values()) / workers):>14}"
        lines.append(f"{job.study.name:24}{len(limits):6}{shared:8}{times}")
    total = duration(sum(known.values()) / workers)
    return "\n".join([*lines, f"{len(known)} runs: at most {total} of search, {workers} at a time"])
