"""An experiment's folder: `plan.json`, `runs/<id>.json`, and a file for each timetable.

A record holds its timetable's text too, unless that is large. A large one is stored only in its
file, and the record has that file's checksum.
"""

from collections.abc import Iterator
from dataclasses import replace
from glob import glob
from hashlib import sha256
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError, located
from etp_exp.records.encoding import decode_plan, decode_record, decode_trajectory, encode
from etp_exp.records.plan import Plan
from etp_exp.records.record import Record

LONGEST_SOLUTION = 100_000  # characters, of a timetable that its record holds

_PLAN = "plan.json"
_RUNS = "runs"


def record_path(folder: Path, run_id: str) -> Path:
    return Path(folder, _RUNS, f"{run_id}.json")


def record_files(folder: Path) -> list[Path]:
    return [record_path(folder, run_id) for run_id in stored_ids(folder)]


def stored_ids(folder: Path) -> list[str]:
    """The ids of the folder's records, by the names of their files."""
    names = sorted(glob("*.json", root_dir=Path(folder, _RUNS)))  # noqa: PTH207
    return [name.removesuffix(".json") for name in names]


def result_folders(folder: Path) -> list[Path]:
    """The folder itself if it holds results, or else those of its subfolders that do."""
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    found = [folder] if _has_results(folder) else list(filter(_has_results, folder.iterdir()))
    if not found:
        raise InputError(f"{folder}: no results here: expected plan.json or runs/*.json")
    return sorted(found)


def _has_results(folder: Path) -> bool:
    return (folder / _PLAN).is_file() or bool(stored_ids(folder))


def write_record(folder: Path, record: Record) -> None:
    """Store the record and its solution. The record comes last, so it never lacks its file."""
    file = _within(folder, f"{_RUNS}/{record.id}.json", record)
    write_solution(folder, record)
    write_atomically(file, encode(without_large_solution(record)))


def write_solution(folder: Path, record: Record) -> str | None:
    """Write the record's timetable, if it holds one, and return the file's path in `folder`."""
    outcome = record.outcome
    if not outcome or outcome.solution_sha256:
        return None
    write_atomically(_within(folder, outcome.solution_path, record), outcome.solution)
    return outcome.solution_path


def without_large_solution(record: Record) -> Record:
    """The record as it is stored: a large timetable gives way to its checksum."""
    outcome = record.outcome
    if not outcome or len(outcome.solution) <= LONGEST_SOLUTION:
        return record
    checksum = sha256(outcome.solution.encode()).hexdigest()
    return replace(record, outcome=replace(outcome, solution="", solution_sha256=checksum))


def _with_large_solution(folder: Path, record: Record) -> Record:
    outcome = record.outcome
    if not (outcome and outcome.solution_sha256):
        return record
    file = _within(folder, outcome.solution_path, record)
    with located(f"the timetable of {record.title}"):
        content = _read(file)
        if sha256(content).hexdigest() != outcome.solution_sha256:
            raise InputError(f"{file}: it has changed since the run")
    whole = replace(outcome, solution=content.decode(), solution_sha256=None)
    return replace(record, outcome=whole)


def has_lost_solution(folder: Path, record: Record) -> bool:
    """Whether the stored record's timetable was only in a file, which `folder` lacks."""
    outcome = record.outcome
    if not (outcome and outcome.solution_sha256):
        return False
    return not Path(folder, outcome.solution_path).is_file()


def _within(folder: Path, path: str, record: Record) -> Path:
    if Path(path).is_absolute() or ".." in Path(path).parts:
        raise InputError(f"the record {record.id} names a file outside {folder}")
    return Path(folder, path)


def read_record(file: Path, *, trajectory: bool = True, large_solution: bool = True) -> Record:
    """Without its trajectory, which is then empty, a record is read several times as fast.

    Without `large_solution`, a timetable that is only in its own file is left there. With it,
    `InputError` is raised if that file is lost or has changed.
    """
    record = decode_record(_read(file), file, trajectory=trajectory)
    if not large_solution:
        return record
    return _with_large_solution(Path(file).absolute().parent.parent, record)


def read_trajectory(file: Path) -> dict[str, list]:
    return decode_trajectory(_read(file), file)


def read_records(folder: Path, *, trajectory: bool = True) -> Iterator[Record]:
    """Yield the folder's records one at a time, whether or not its plan names them."""
    if not Path(folder).is_dir():
        raise InputError(f"{folder}: no such folder")
    return (read_record(file, trajectory=trajectory) for file in record_files(folder))


def write_plan(folder: Path, plan: Plan) -> None:
    write_atomically(Path(folder, _PLAN), encode(plan))


def read_plan(folder: Path) -> Plan | None:
    file = Path(folder, _PLAN)
    return decode_plan(_read(file), file) if file.exists() else None


def _read(file: Path) -> bytes:
    try:
        return Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}") from None
