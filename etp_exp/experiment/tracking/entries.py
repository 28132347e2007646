"""What MLflow is given for a run: its parameters, metrics, tags and artifacts."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from itertools import groupby

from etp_exp.experiment.keys import slug
from etp_exp.experiment.tracking.artifacts import files_of
from etp_exp.records import Plan, Record
from etp_exp.records.privacy import publishable
from etp_exp.records.sample import is_short_of_time
from etp_exp.report.colours import colours_of

ID, EXECUTION, FOLDER = "etp_exp.id", "etp_exp.execution", "etp_exp.folder"
PARENT, COLOUR = "mlflow.parentRunId", "mlflow.runColor"
LAYOUT, PRESENT_LAYOUT = "mlflow.etp_exp.layout", "3"  # the interface hides `mlflow.*`

_MEASURES = (
    *("feasible", "infeasibility", "objective", "unplaced", "distance_to_feasibility"),
    *("seconds", "cpu_seconds", "seconds_to_feasible", "seconds_to_best", "starved"),
    *("iterations", "evaluations", "peak_memory_mb"),
)
# How many points each series gets. A point takes 300 bytes of the store, so a large grid gets few.
_SERIES = dict.fromkeys(("best_cost", "objective", "unplaced", "current_cost", "temperature"), 50)
_SERIES_OF_A_LARGE_GRID = {"best_cost": 10, "objective": 10, "unplaced": 4}
_LARGE_GRID = 500  # runs
_LONGEST_NAME, _LONGEST_VALUE = 250, 5000


@dataclass(frozen=True)
class Entry:
    """One MLflow run, ready to be logged. Times are in milliseconds since 1970."""

    name: str
    status: str
    start: int
    end: int
    parameters: dict[str, str]
    tags: dict[str, str]
    metrics: dict[tuple[str, int], float]  # by key and step
    artifacts: dict[str, bytes]  # by file name


def execution(record: Record) -> str:
    """A hash that tells one execution of a run from another, which the run's id does not."""
    return execution_at(slug(record.id), _start(record))


def execution_at(run_id: str, start: int) -> str:
    """It rests only on what every layout has stored, so no run is taken for a new one."""
    return hashlib.sha256(f"{run_id} {start}".encode()).hexdigest()[:16]


class Entries:
    """Makes the entries of one folder's records."""

    def __init__(self, plan: Plan | None, folder_tag: str) -> None:
        names = list(dict.fromkeys(cell.algorithm for cell in plan.cells)) if plan else []
        self._colours = dict(zip(names, colours_of(names), strict=True))
        is_large = plan and len(plan.cells) * len(plan.seeds) > _LARGE_GRID
        self._series = _SERIES_OF_A_LARGE_GRID if is_large else _SERIES
        self._folder_tag = folder_tag

    def of(self, record: Record) -> Entry:
        record, start = publishable(record), _start(record)
        origin, outcome, name = record.provenance, record.outcome, record.algorithm.name
        tags = {
            ID: slug(record.id),
            EXECUTION: execution(record),
            FOLDER: self._folder_tag,
            LAYOUT: PRESENT_LAYOUT,
            COLOUR: self._colours.get(name) or colours_of([name])[0],
            "host": origin.host,
            "cpu": origin.cpu,
            "code_hash": origin.code_hash,
            "instance_hash": record.instance.hash,
            "synthetic": record.instance.synthetic,
            "error": record.error,
            "mlflow.source.git.commit": origin.commit,
        }
        return Entry(
            name=run_name(f"{name} {record.instance.name} #{record.seed}"),
            status="FINISHED" if outcome else "FAILED",
            start=start,
            end=start + round(1000 * outcome.seconds) if outcome else start,
            parameters=_parameters(record),
            tags=as_text({key: value for key, value in tags.items() if value}),
            metrics=_metrics(record, self._series),
            artifacts=files_of(record),
        )


def run_name(text: str) -> str:
    return storable(text)[:_LONGEST_NAME]


def as_text(values: Mapping[str, object]) -> dict[str, str]:
    """Parameters or tags, with keys and values that MLflow accepts."""
    return {_key(key): storable(str(value))[:_LONGEST_VALUE] for key, value in values.items()}


def storable(text: str) -> str:
    """Without the stray bytes that a file's name or a program's output may hold."""
    return text.encode(errors="replace").decode()


def _start(record: Record) -> int:
    return round(1000 * datetime.fromisoformat(record.provenance.started).timestamp())


def _parameters(record: Record) -> dict[str, str]:
    values = {
        "algorithm": record.algorithm.name,
        "label": record.algorithm.label,
        "dataset": record.instance.dataset,
        "instance": record.instance.name,
        "seed": record.seed,
    }
    values |= {f"budget.{key}": v for key, v in vars(record.budget).items() if v is not None}
    for stage, settings in record.algorithm.stages.items():
        values |= {f"{stage}.{key}": value for key, value in settings.items()}
    return as_text(values)


def _metrics(record: Record, series: Mapping[str, int]) -> dict[tuple[str, int], float]:
    """The step of a series is the millisecond of the run."""
    outcome = record.outcome
    if not outcome:
        return {("feasible", 0): 0.0}  # or crashes would raise a group's mean of it
    if is_short_of_time(record):
        return {("starved", 0): 1.0}  # it is in no sample, and so must be in no group's mean
    values = {key: getattr(outcome, key) for key in _MEASURES}
    if outcome.feasible:  # the cost of a partial timetable would sort among the best
        values["cost"] = outcome.cost
    if outcome.feasible or record.instance.two_level:
        values |= {f"soft/{term}": cost for term, cost in outcome.soft.items()}
    values |= {f"notes/{key}": value for key, value in outcome.notes.items()}
    metrics = {(_key(k), 0): float(v) for k, v in values.items() if isinstance(v, int | float)}
    moments = record.trajectory.get("seconds", [])
    for name, most in series.items():
        pairs = zip(moments, record.trajectory.get(name, []), strict=False)
        points = list({round(1000 * at): v for at, v in pairs if v is not None}.items())
        metrics |= {(f"trajectory/{name}", step): float(v) for step, v in _thinned(points, most)}
    return metrics


def _thinned(points: list[tuple[int, float]], most: int) -> Iterator[tuple[int, float]]:
    """Points that are evenly spread in their order, and of a level stretch only the ends."""
    if len(points) > most:
        points = [points[number * (len(points) - 1) // (most - 1)] for number in range(most)]
    for _, level in groupby(points, lambda point: point[1]):
        first, *rest = level
        yield from [first, *rest[-1:]]


@cache
def _key(text: str) -> str:
    """MLflow takes few characters in a key, and nothing that looks like a way out of a folder."""
    parts = re.sub(r"[^\w. /-]", "_", text)[:_LONGEST_NAME].split("/")
    return "/".join(part.strip(".") or "_" for part in parts)
