"""Take a grid's runs from other output folders, so that no baseline is run twice."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from etp_exp.errors import located
from etp_exp.experiment.planning.specs import CellSpec
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.paths import expanded
from etp_exp.records import Record, read_record, record_path, result_folders, write_record
from etp_exp.records.privacy import publishable
from etp_exp.records.sample import attempt_order
from etp_exp.records.set_aside import failed_attempts, place_for_failure
from etp_exp.waiting import with_progress


def named_folders(reuse: Iterable[str]) -> list[Path]:
    """The output folders that `reuse` names. Raises `InputError` if one holds no results."""
    with located("reuse"):
        found = [each for name in reuse for each in result_folders(expanded(name))]
    return list(dict.fromkeys(found))


def neighbours(folder: Path) -> list[Path]:
    """The other output folders beside this one."""
    beside = (runs.parent for runs in folder.parent.glob("*/runs/"))
    return sorted(each for each in beside if each.name != folder.name)


def usable(offer: GridStatus) -> set[str]:
    """The runs that are done, sound, whole and current: just as if they were made here and now."""
    return offer.done - offer.stale.keys() - offer.starved - offer.lost


def take(
    offers: Mapping[Path, set[str]], runs: Mapping[str, tuple[CellSpec, int]]
) -> Iterator[Record]:
    """The latest attempt at each offered run, under the names that its cell has in this grid."""
    for run_id in with_progress(sorted(set().union(*offers.values())), "copying the reused runs"):
        files = [record_path(folder, run_id) for folder, ids in offers.items() if run_id in ids]
        record = max(map(read_record, files), key=attempt_order)
        cell = runs[run_id][0].planned
        yield replace(
            record,
            instance=replace(record.instance, dataset=cell.dataset, name=cell.instance),
            algorithm=replace(record.algorithm, name=cell.algorithm, label=cell.label),
        )


def copy_failed_attempts(offers: Mapping[Path, set[str]], folder: Path) -> None:
    """They come with their runs, or reuse would clear the record of a method that crashes."""
    for source, ids in offers.items():
        for record in failed_attempts(source):
            if record.id in ids:
                write_record(place_for_failure(folder, record.id), publishable(record))
