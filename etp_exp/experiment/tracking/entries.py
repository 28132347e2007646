"""What MLflow is given for a run: its parameters, metrics, tags and artifacts."""

import hashlib
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from pathlib import Path, PurePosixPath

from etp_exp.experiment.keys import slug
from etp_exp.records import Record
from etp_exp.records.encoding import encode

RECORD_FILE = "record.json"
ID, EXECUTION, FOLDER = "etp_exp.id", "etp_exp.execution", "etp_exp.folder"
PARENT = "mlflow.parentRunId"
LAYOUT = "mlflow.etp_exp.layout"  # release 0.1.0 did not set it; the interface hides `mlflow.*`

_MEASURES = (
    *("feasible", "unplaced", "distance_to_feasibility", "seconds", "cpu_seconds", "starved"),
    *("seconds_to_feasible", "seconds_to_best", "iterations", "evaluations", "peak_memory_mb"),
)
_SERIES = ("best_cost", "current_cost", "unplaced", "temperature")
_POINTS = 50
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
    artifacts: dict[str, str]  # the text of each file


def execution(record: Record) -> str:
    """A hash that tells one execution of a run from another, which the run's id does not."""
    origin = record.provenance
    return hashlib.sha256(f"{record.id} {origin.host} {origin.started}".encode()).hexdigest()[:16]


def of_record(record: Record, folder: Path) -> Entry:
    origin, outcome = record.provenance, record.outcome
    start = round(1000 * datetime.fromisoformat(origin.started).timestamp())
    tags = {
        ID: slug(record.id),
        EXECUTION: execution(record),
        **folder_tags(folder),
        "host": origin.host,
        "cpu": origin.cpu,
        "code_hash": origin.code_hash,
        "instance_hash": record.instance.hash,
        "synthetic": record.instance.synthetic,
        "error": record.error,
        "mlflow.source.git.commit": origin.commit,
    }
    return Entry(
        name=run_name(f"{record.algorithm.name} {record.instance.name} #{record.seed}"),
        status="FINISHED" if outcome else "FAILED",
        start=start,
        end=start + round(1000 * outcome.seconds) if outcome else start,
        parameters=_parameters(record),
        tags=as_text({key: value for key, value in tags.items() if value}),
        metrics=_metrics(record),
        artifacts=artifacts(record),
    )


def folder_tags(folder: Path) -> dict[str, str]:
    """Where a run was logged from. That is for people and for caution: it identifies nothing."""
    return {FOLDER: storable(str(folder.resolve())), LAYOUT: "2"}


def artifacts(record: Record) -> dict[str, str]:
    files = {"log.txt": record.log} if record.log else {}
    if outcome := record.outcome:
        files[f"solution{PurePosixPath(outcome.solution_path).suffix}"] = outcome.solution
    return files | {RECORD_FILE: encode(record)}


def run_name(text: str) -> str:
    return storable(text)[:_LONGEST_NAME]


def as_text(values: Mapping[str, object]) -> dict[str, str]:
    """Parameters or tags, with keys and values that MLflow accepts."""
    return {_key(key): storable(str(value))[:_LONGEST_VALUE] for key, value in values.items()}


def storable(text: str) -> str:
    """Without the stray bytes that a file's name or a program's output may hold."""
    return text.encode(errors="replace").decode()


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


def _metrics(record: Record) -> dict[tuple[str, int], float]:
    """The step of a series is the millisecond of the run."""
    if not (outcome := record.outcome):
        return {("feasible", 0): 0.0}  # or crashes would raise a group's mean of it
    values = {key: getattr(outcome, key) for key in _MEASURES}
    if outcome.feasible:  # the cost of a partial timetable would sort among the best
        values |= {"cost": outcome.cost} | {f"soft/{k}": v for k, v in outcome.soft.items()}
    values |= {f"notes/{key}": value for key, value in outcome.notes.items()}
    metrics = {(_key(k), 0): float(v) for k, v in values.items() if isinstance(v, int | float)}
    moments = record.trajectory.get("seconds", [])
    for series in _SERIES:
        pairs = zip(moments, record.trajectory.get(series, []), strict=False)
        points = list({round(1000 * at): v for at, v in pairs if v is not None}.items())
        metrics |= {(f"trajectory/{series}", step): float(v) for step, v in _thinned(points)}
    return metrics


def _thinned(points: list[tuple[int, float]]) -> Iterator[tuple[int, float]]:
    """Each point costs the store time, so take every few, and only the ends of a level stretch."""
    stride = max(math.ceil(len(points) / _POINTS), 1)
    for _, level in groupby(points[:-1:stride] + points[-1:], lambda point: point[1]):
        first, *rest = level
        yield from [first, *rest[-1:]]


def _key(text: str) -> str:
    """MLflow takes few characters in a key, and nothing that looks like a way out of a folder."""
    parts = re.sub(r"[^\w. /-]", "_", text)[:_LONGEST_NAME].split("/")
    return "/".join(part.strip(".") or "_" for part in parts)
