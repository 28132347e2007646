"""Keep a parent run for each column of the report on each dataset, with its runs under it.

The mean of `cost` over a group of runs leaves out those that were infeasible or failed, and so
flatters the algorithm that has most of them. A parent's figures count every run. MLflow cannot take
a metric back, so a parent whose figures are out of date is replaced.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from etp_exp.errors import InputError
from etp_exp.experiment.planning.specs import digest
from etp_exp.experiment.tracking import entries, folder_tag
from etp_exp.experiment.tracking.entries import COLOUR, EXECUTION, FOLDER, ID, LAYOUT, PARENT
from etp_exp.experiment.tracking.ledger import Ledger
from etp_exp.experiment.tracking.store import Store, Tags
from etp_exp.experiment.tracking.summaries import summarise
from etp_exp.records import Plan, record_files, run_id

if TYPE_CHECKING:
    from etp_exp.report.results import ReportedAlgorithm, Results


@dataclass(frozen=True)
class _Parent:
    algorithm: "ReportedAlgorithm"
    children: list[str]  # their executions
    execution: str  # a hash of all that its figures rest on


def update(store: Store, ledger: Ledger, folder: Path, plan: Plan, *, unfinished_too: bool) -> None:
    """Outdated parents always go. An unfinished grid gets new ones only with `unfinished_too`."""
    from etp_exp.report.collecting import collect

    held = {file.stem for file in record_files(folder)}
    finished = all(run_id(cell.key, seed) in held for cell in plan.cells for seed in plan.seeds)
    may_add, parts = finished or unfinished_too, []
    with suppress(InputError):  # the report itself tells why it cannot be made
        parts = collect(folder, trajectories=may_add).by_dataset()
    runs, current = store.runs(), dict[str, _Parent]()
    keys = {run.execution: run.key for run in runs if run.complete and not run.lacks_artifacts}
    for part in parts:
        parents = _of_dataset(part, plan)
        new = [parent for parent in parents if parent.execution not in keys]
        if new and may_add:
            ledger.add(parent.execution for parent in new)
            with suppress(InputError):
                keys |= _add(store, folder, part, new)
        current |= {keys[each.execution]: each for each in parents if each.execution in keys}
    ours = ledger.read()
    outdated = {r.key for r in runs if ID not in r.tags and r.execution in ours} - current.keys()

    wanted = {child: key for key, parent in current.items() for child in parent.children}
    changes: dict[str, Tags] = {}
    for run in (run for run in runs if run.execution in ours):
        present, due = run.tags.get(PARENT), wanted.get(run.execution)
        if due and due != present:
            changes[run.key] = {PARENT: due, COLOUR: current[due].algorithm.colour}
        elif not due and present in outdated:
            changes[run.key] = {PARENT: None}
    store.set_tags(changes)
    # One that still has children serves a copy of this folder.
    for key in outdated - {run.tags.get(PARENT) for run in runs if run.execution not in ours}:
        store.delete(key)


def _add(store: Store, folder: Path, dataset: "Results", parents: list[_Parent]) -> dict[str, str]:
    """Returns the key of each, by its execution."""
    summaries, new = summarise(dataset), {}
    origin = {FOLDER: folder_tag.tag_of(folder), LAYOUT: entries.PRESENT_LAYOUT}
    for parent in (each for each in parents if each.algorithm in summaries):
        entry = summaries[parent.algorithm]
        tags = entry.tags | origin | {EXECUTION: parent.execution}
        new[parent.execution] = replace(entry, tags=tags)
    return dict(zip(new, store.add(new.values()), strict=True))


def _of_dataset(dataset: "Results", plan: Plan) -> list[_Parent]:
    """The report decides which runs count, and which of one algorithm may not be pooled."""
    (name,) = dataset.datasets
    children = {
        one: [
            entries.execution(run.record) for sample in dataset.of(one) for run in sample.recorded
        ]
        for one in dataset.algorithms
    }
    cells = [cell for cell in plan.cells if cell.dataset == name]
    columns = [(one.label, one.colour, executions) for one, executions in children.items()]
    basis = digest([cells, plan.seeds, plan.report, columns])
    return [
        _Parent(one, executions, digest([basis, one.label]))
        for one, executions in children.items()
        if executions
    ]
