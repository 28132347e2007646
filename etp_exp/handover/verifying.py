"""`verify`: score every stored timetable again, and hold the verdict against its record."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from etp_exp.adapters import Adapter, adapted
from etp_exp.base import Verdict
from etp_exp.errors import InputError
from etp_exp.formats.text import normalised, read_text
from etp_exp.handover.finding import Surroundings
from etp_exp.records import (
    InstanceInfo,
    Outcome,
    Record,
    read_record,
    record_files,
    result_folders,
    run_id,
)
from etp_exp.records.encoding import NewerFormatError
from etp_exp.records.soundness import flaw
from etp_exp.waiting import with_progress

_FIGURES = ("feasible", "cost", "unplaced", "distance_to_feasibility")


@dataclass
class Verification:
    """What `verify` found.

    Attributes:
        records: How many records it read.
        scored: How many timetables it scored again. A failed run has none.
        faults: A sentence for each record that disagrees with its timetable or its instance.
    """

    records: int = 0
    scored: int = 0
    faults: list[str] = field(default_factory=list)


def verify(folder: str | PathLike[str], *, config_dirs: Sequence[str | Path] = ()) -> list[str]:
    """Score every timetable of a study again, and compare the verdicts with the records.

    For a problem type or a cost term of a user's, this runs that user's checker.

    Args:
        folder: An output folder, or a folder that holds some, such as an unpacked archive.
        config_dirs: Your own config folders, by which instances and modules are found.

    Returns:
        A sentence for each record that disagrees, and so an empty list if all agree.

    Raises:
        InputError: If the folder holds no results.

    Example:
        >>> etp_exp.verify("results/demo")
        []
    """
    return verification(Path(folder), config_dirs).faults


def verification(folder: Path, config_dirs: Sequence[str | Path]) -> Verification:
    found = Verification()
    for each in result_folders(folder):
        problems = _Problems(Surroundings(each, config_dirs))
        for file in with_progress(record_files(each), "verifying"):
            found.records += 1
            try:
                record = read_record(file, trajectory=False)
            except NewerFormatError:
                raise
            except InputError as error:
                found.faults.append(str(error))
                continue
            found.scored += record.outcome is not None
            reasons = list(_disagreements(record, file, problems))
            if reasons:
                found.faults.append(f"{file} ({record.title}): {'; '.join(reasons)}")
    return found


class _Problems:
    """The problems of a folder's records, each read once."""

    def __init__(self, surroundings: Surroundings) -> None:
        self._surroundings = surroundings
        self._known: dict[str, Adapter | str] = {}  # or why it cannot be had

    def adapter(self, info: InstanceInfo) -> Adapter:
        key = json.dumps([info.dataset, info.name, info.hash, info.options], sort_keys=True)
        if key not in self._known:
            try:
                self._known[key] = adapted(self._surroundings.problem(info))
            except InputError as error:
                self._known[key] = str(error)
        known = self._known[key]
        if isinstance(known, str):
            raise InputError(known)
        return known


def _disagreements(record: Record, file: Path, problems: _Problems) -> Iterator[str]:
    if not file.stem == record.id == run_id(record.cell_key, record.seed):
        yield f"its id {record.id} does not fit its file's name and its seed"
    outcome = record.outcome
    if not outcome:
        return
    try:
        adapter = problems.adapter(record.instance)
        verdict = adapter.check(adapter.parse_solution(outcome.solution, "its timetable"), listed=0)
        differences = list(_differences(outcome, verdict))
        yield from differences or filter(None, [flaw(record)])
        copy = file.parents[1] / outcome.solution_path
        if read_text(copy) != normalised(outcome.solution):
            yield f"{outcome.solution_path} is not the timetable that the record holds"
    except InputError as error:
        yield str(error)


def _differences(outcome: Outcome, verdict: Verdict) -> Iterator[str]:
    """A term that only one of the two names counts as 0 in the other."""
    pairs = {name: (getattr(outcome, name), getattr(verdict, name)) for name in _FIGURES}
    for side in ("hard", "soft"):
        stored, checked = getattr(outcome, side), getattr(verdict, side)
        for term in {**stored, **checked}:
            pairs[f"{side}.{term}"] = stored.get(term, 0), checked.get(term, 0)
    for name, (said, found) in pairs.items():
        if said != found:
            yield f"{name} is {said} in the record, but the checker finds {found}"
