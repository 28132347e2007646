"""An experiment's folder: `plan.json`, `runs/<id>.json`, and a copy of each solution."""

from collections.abc import Iterator
from glob import glob
from pathlib import Path

from etp_exp.atomic import write_atomically
from etp_exp.errors import InputError
from etp_exp.records.encoding import decode_plan, decode_record, decode_trajectory, encode
from etp_exp.records.plan import Plan
from etp_exp.records.record import Record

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
    write_atomically(file, encode(record))


def write_solution(folder: Path, record: Record) -> str | None:
    """Write the copy of the record's timetable, if it has one, and return its path in `folder`."""
    outcome = record.outcome
    if not outcome:
        return None
    write_atomically(_within(folder, outcome.solution_path, record), outcome.solution)
    return outcome.solution_path


def _within(folder: Path, path: str, record: Record) -> Path:
    if Path(path).is_absolute() or ".." in Path(path).parts:
        raise InputError(f"the record {record.id} names a file outside {folder}")
    return Path(folder, path)


def read_record(file: Path, *, trajectory: bool = True) -> Record:
    """Without its trajectory, which is then empty, a record is read several times as fast."""
    return decode_record(_read(file), file, trajectory=trajectory)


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
