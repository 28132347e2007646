"""A run record as the parameters, metrics, tags and artifacts of a tracked run."""

import math
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import PurePosixPath

from etp_exp.records import Record

_MEASURES = (
    *("feasible", "unplaced", "distance_to_feasibility", "seconds", "cpu_seconds", "starved"),
    *("seconds_to_feasible", "seconds_to_best", "iterations", "evaluations", "peak_memory_mb"),
)
_SERIES = ("best_cost", "current_cost", "unplaced", "temperature")
_POINTS = 50
_LONGEST_VALUE = 5000


def name(record: Record) -> str:
    """Short, because the interface shows few of its letters."""
    return f"{record.algorithm.name} {record.instance.name} #{record.seed}"[:250]


def parameters(record: Record) -> dict[str, str]:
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
    return {_key(key): str(value)[:_LONGEST_VALUE] for key, value in values.items()}


def tags(record: Record) -> dict[str, str]:
    origin = record.provenance
    values = {
        "host": origin.host,
        "cpu": origin.cpu,
        "code_hash": origin.code_hash,
        "instance_hash": record.instance.hash,
        "synthetic": record.instance.synthetic,
        "error": record.error,
        "mlflow.source.git.commit": origin.commit,
    }
    return {key: str(value)[:_LONGEST_VALUE] for key, value in values.items() if value}


def metrics(record: Record) -> Iterator[tuple[str, float, int]]:
    """Key, value and step. A series' step is the millisecond of the run."""
    if not (outcome := record.outcome):
        return
    values = {key: getattr(outcome, key) for key in _MEASURES}
    if outcome.feasible:  # the cost of a partial timetable would sort among the best
        values |= {"cost": outcome.cost} | {f"soft/{k}": v for k, v in outcome.soft.items()}
    values |= {f"notes/{key}": value for key, value in outcome.notes.items()}
    for key, value in values.items():
        if isinstance(value, int | float):
            yield _key(key), float(value), 0
    moments = record.trajectory.get("seconds", [])
    for series in _SERIES:
        pairs = zip(moments, record.trajectory.get(series, []), strict=False)
        points = list({round(1000 * at): v for at, v in pairs if v is not None}.items())
        for step, value in _thinned(points):
            yield f"trajectory/{series}", float(value), step


def _thinned(points: list[tuple[int, float]]) -> Iterator[tuple[int, float]]:
    """Each point costs the store time, so take every few, and only the ends of a level stretch."""
    stride = max(math.ceil(len(points) / _POINTS), 1)
    for _, level in groupby(points[:-1:stride] + points[-1:], lambda point: point[1]):
        first, *rest = level
        yield from [first, *rest[-1:]]


def artifacts(record: Record) -> dict[str, str]:
    files = {"log.txt": record.log} if record.log else {}
    if outcome := record.outcome:
        files[f"solution{PurePosixPath(outcome.solution_path).suffix}"] = outcome.solution
    return files


def _key(text: str) -> str:
    """MLflow takes few characters in a key, and nothing that looks like a way out of a folder."""
    parts = re.sub(r"[^\w. /-]", "_", text)[:250].split("/")
    return "/".join(part.strip(".") or "_" for part in parts)
