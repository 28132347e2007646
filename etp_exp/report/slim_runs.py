"""Read a folder's records quickly, and keep no more of each than a report needs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from etp_exp.records import read_record, record_files
from etp_exp.report.forking import forked_map
from etp_exp.report.points import improvements
from etp_exp.report.results import RecordedRun

T = TypeVar("T")

BATCH = 500  # runs that one process reads at a time


def read_runs(folder: Path, trajectories: bool) -> Iterator[RecordedRun]:
    """Without `trajectories` their `progress` is empty, and they are read several times as fast."""
    files = record_files(folder)

    def read_batch(start: int) -> list[RecordedRun]:
        parts: dict[str, Any] = {}
        return [_read(file, folder, trajectories, parts) for file in files[start : start + BATCH]]

    batches = forked_map(read_batch, range(0, len(files), BATCH), f"reading records by the {BATCH}")
    return chain.from_iterable(batches)


def _read(file: Path, folder: Path, trajectories: bool, parts: dict[str, Any]) -> RecordedRun:
    def shared(key: str, part: T) -> T:
        """Many records describe one instance or algorithm, and can share one copy."""
        known = parts.setdefault(key, part)
        return known if known == part else part

    record = read_record(file, trajectory=trajectories, large_solution=False)
    versions = shared("versions", record.provenance.versions)
    slim = replace(
        record,
        instance=shared(record.instance.hash, record.instance),
        algorithm=shared(record.algorithm.hash, record.algorithm),
        outcome=record.outcome and replace(record.outcome, solution=""),
        provenance=replace(record.provenance, versions=versions),
        trajectory={},
        log=None,
    )
    return RecordedRun(slim, folder, improvements(record.trajectory), file.stem)
