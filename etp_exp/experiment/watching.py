"""`etp_exp.status`: how far an experiment has come, and who is working on it."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment.cluster.slurm_queue import QueuedJob, queued_jobs
from etp_exp.experiment.execution.activity import ActiveDriver, active_drivers
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.records import read_plan
from etp_exp.report.collecting import collect
from etp_exp.report.stats.ranking import Friedman
from etp_exp.report.stats.scores import complete_grid, measured


@dataclass(frozen=True)
class Standing:
    """An algorithm's place so far, on the instances and seeds that all the algorithms have."""

    algorithm: str
    mean_rank: float  # over those instances, as in the report; 1 is best
    instances: int
    runs: int
    feasible: int  # of those runs


@dataclass(frozen=True)
class Snapshot:
    """An experiment at one moment. `etp-exp status --json` prints the same fields.

    Attributes:
        experiment: Its name.
        planned: The number of runs in its plan, which `done`, `failed` and `missing` add up to.
        active: Whether a driver is at work, on any shard.
        drivers: For each, its `shard`, `host` and Slurm `job`, and the runs that are `running`.
        jobs: The submitted Slurm jobs that wait or run, each with its `id` and `state`.
        seconds_left: An estimate of when the drivers at work will have ended, if there is one.
        standings: The algorithms, best first, each with its `mean_rank` so far.
        failures: Which run failed and why, by the run's id.
        stale: The number of runs that were made by code which has changed since.
        starved: The number of stored runs that had less than their core.
        warnings: What is amiss with the stored runs.
    """

    experiment: str
    done: int
    failed: int
    missing: int
    planned: int
    active: bool
    drivers: list[ActiveDriver]
    jobs: list[QueuedJob]
    seconds_left: float | None
    standings: list[Standing]
    failures: dict[str, str]
    stale: int
    starved: int
    warnings: list[str]


def status(folder: str | PathLike[str]) -> Snapshot:
    """Tell how far an experiment has come. This is safe while it runs, from any machine.

    Args:
        folder: The experiment's output folder.

    Returns:
        The counts of its runs, who is at work on them, the time left and the standings so far.

    Raises:
        InputError: The folder holds no experiment.

    Example:
        >>> now = etp_exp.status("results/demo")
        >>> now.active, now.missing, now.standings[0].algorithm
    """
    return look_at(Path(folder))[0]


def look_at(folder: Path) -> tuple[Snapshot, GridStatus]:
    """Runs are counted last, so that the counts are final if nobody was at work."""
    jobs = queued_jobs(folder)
    drivers = active_drivers(folder, {job.own_id for job in jobs if job.state == "RUNNING"})
    runs, plan = GridStatus.of_plan(folder), read_plan(folder)
    assert plan
    estimates = [driver.seconds_left for driver in drivers if driver.seconds_left is not None]
    snapshot = Snapshot(
        experiment=plan.experiment,
        done=len(runs.done),
        failed=len(runs.failed),
        missing=runs.missing,
        planned=len(runs.planned),
        active=bool(drivers),
        drivers=drivers,
        jobs=jobs,
        seconds_left=max(estimates, default=None),
        standings=_standings(folder) if runs.done else [],
        failures=runs.failed,
        stale=len(runs.stale),
        starved=len(runs.starved),
        warnings=runs.warnings() + runs.damaged,
    )
    return snapshot, runs


def _standings(folder: Path) -> list[Standing]:
    try:
        results = measured(collect(folder), None)
    except InputError:  # a damaged record, which the warnings name
        return []
    grid = complete_grid(results, results.algorithms, None)
    if not grid:
        return []
    found = []
    columns = zip(*grid, strict=True)
    mean_ranks = Friedman.of(grid).mean_ranks
    for algorithm, mean_rank, column in zip(results.algorithms, mean_ranks, columns, strict=True):
        feasible = sum(run.outcome.feasible for scores in column for run in scores.sample.runs)
        runs = sum(map(len, column))
        found.append(Standing(algorithm.label, float(mean_rank), len(grid), runs, feasible))
    return sorted(found, key=lambda standing: standing.mean_rank)
