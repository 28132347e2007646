"""Move records out of an experiment's way, so that their runs are done again."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.records.folder import read_record, record_path, write_solution


def set_aside(folder: Path, ids: Iterable[str]) -> Path:
    """Move these records into a new result folder under `set_aside/`, and return that.

    Each moves by one rename, so wherever this is killed, it is in exactly one of the folders.
    """
    aside = Path(folder, "set_aside", f"{datetime.now(UTC):%Y%m%dT%H%M%S.%f}")
    for run_id in ids:
        file, solution = record_path(folder, run_id), None
        with suppress(InputError):  # a damaged record moves too
            solution = write_solution(aside, read_record(file, trajectory=False))
        record_path(aside, run_id).parent.mkdir(parents=True, exist_ok=True)
        file.rename(record_path(aside, run_id))
        if solution:
            Path(folder, solution).unlink(missing_ok=True)
    return aside
