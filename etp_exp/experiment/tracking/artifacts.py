"""A record as the files of an MLflow run, and back. Each part of it is stored once."""

import gzip
import json
from dataclasses import replace
from pathlib import Path, PurePosixPath

from etp_exp.records import Outcome, Record, read_record
from etp_exp.records.encoding import encode
from etp_exp.records.folder import without_large_solution

RECORD_FILE, _TRAJECTORY_FILE = "record.json", "trajectory.json.gz"
_PREVIEWED = (".csv", ".json", ".txt", ".xml")  # MLflow shows no file that ends in .sln


def files_of(record: Record) -> dict[str, bytes]:
    """A large timetable stays in the result folder alone."""
    record = without_large_solution(record)
    texts, outcome = {"log.txt": record.log} if record.log else {}, record.outcome
    if outcome and not outcome.solution_sha256:
        texts[_solution_file(outcome)] = outcome.solution
    elif outcome:
        texts["where_the_solution_is.txt"] = (
            f"It is too large to copy. In the result folder, it is {outcome.solution_path}\n"
        )
    bare = replace(record, outcome=outcome and replace(outcome, solution=""), trajectory={})
    texts[RECORD_FILE] = encode(bare)
    files = {name: text.encode(errors="replace") for name, text in texts.items()}
    if record.trajectory:
        points = json.dumps(record.trajectory, separators=(",", ":")).encode()
        files[_TRAJECTORY_FILE] = gzip.compress(points, compresslevel=4, mtime=0)
    return files


def record_in(folder: Path) -> Record:
    """The reverse of `files_of`. In older stores, the record's own file holds all of it."""
    record = read_record(folder / RECORD_FILE, large_solution=False)
    if (folder / _TRAJECTORY_FILE).exists():
        points = gzip.decompress((folder / _TRAJECTORY_FILE).read_bytes())
        record = replace(record, trajectory=json.loads(points))
    if record.outcome and (folder / _solution_file(record.outcome)).exists():
        solution = (folder / _solution_file(record.outcome)).read_bytes().decode()
        record = replace(record, outcome=replace(record.outcome, solution=solution))
    return record


def _solution_file(outcome: Outcome) -> str:
    suffix = PurePosixPath(outcome.solution_path).suffix
    return f"solution{suffix}" if suffix in _PREVIEWED else f"solution{suffix}.txt"
