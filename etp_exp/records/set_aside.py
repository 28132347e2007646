"""What an output folder keeps under `set_aside/`: replaced runs, failed attempts and old plans."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.records.folder import read_record, read_records, record_path, write_solution
from etp_exp.records.record import Record

_SET_ASIDE = "set_aside"
_FAILED = "failed-"


def new_place(folder: Path, suffix: str = "") -> Path:
    """A path under `set_aside/` that is named by the time."""
    return Path(folder, _SET_ASIDE, f"{datetime.now(UTC):%Y%m%dT%H%M%S.%f}{suffix}")


def set_aside(folder: Path, ids: Iterable[str]) -> Path:
    """Move these records into a new result folder under `set_aside/`, and return that.

    A failed attempt goes among the folder's `failed_attempts` instead. Each record moves by one
    rename, so wherever this is killed, it is in exactly one place.
    """
    aside = new_place(folder)
    for run_id in ids:
        file, target, solution = record_path(folder, run_id), record_path(aside, run_id), None
        with suppress(InputError):  # a damaged record moves too
            record = read_record(file, trajectory=False)
            solution = write_solution(aside, record)
            if not record.outcome:
                target = record_path(place_for_failure(folder, run_id), run_id)
        target.parent.mkdir(parents=True, exist_ok=True)
        file.rename(target)
        if solution:
            Path(folder, solution).unlink(missing_ok=True)
    return aside


def place_for_failure(folder: Path, run_id: str) -> Path:
    """The result folder for this run's next failed attempt: `failed-1`, then `failed-2`, ..."""
    places = (Path(folder, _SET_ASIDE, f"{_FAILED}{number}") for number in count(1))
    return next(place for place in places if not record_path(place, run_id).exists())


def failure_folders(folder: Path) -> list[Path]:
    """The result folders with the failed attempts. A report needs them, as it counts those."""
    return sorted(filter(Path.is_dir, Path(folder, _SET_ASIDE).glob(f"{_FAILED}*")))


def failed_attempts(folder: Path) -> Iterator[Record]:
    """The attempts that failed, and that a later attempt has replaced."""
    for place in failure_folders(folder):
        yield from read_records(place, trajectory=False)
