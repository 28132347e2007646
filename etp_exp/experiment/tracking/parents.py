"""Keep a parent run for each algorithm and dataset of a folder's plan, with its runs under it.

The mean of `cost` over a group of runs leaves out those that were infeasible or failed, and so
flatters the algorithm that has most of them. A parent's figures count every run. MLflow cannot take
a metric back, so a parent whose figures are out of date is replaced.
"""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.experiment.planning.specs import digest
from etp_exp.experiment.tracking.entries import EXECUTION, ID, PARENT, folder_tags
from etp_exp.experiment.tracking.ledger import Ledger
from etp_exp.experiment.tracking.store import Store
from etp_exp.experiment.tracking.summaries import summarise
from etp_exp.records import Plan, read_plan, run_id


@dataclass(frozen=True)
class _Parent:
    dataset: str
    algorithm: str
    children: list[str]  # their executions
    execution: str  # a hash of all that its figures rest on


def update(
    store: Store, ledger: Ledger, folder: Path, held: Mapping[str, str], *, unfinished_too: bool
) -> None:
    """`held` gives the execution of each of the folder's records, by its run id.

    A grid with missing runs gets new parents only with `unfinished_too`. It loses outdated ones.
    """
    if not (plan := read_plan(folder)):
        return
    parents, runs = _of_plan(plan, held), store.runs()
    keys = {run.execution: run.key for run in runs if run.complete and not run.lacks_artifacts}
    new = [parent for parent in parents if parent.execution not in keys]
    finished = all(run_id(cell.key, seed) in held for cell in plan.cells for seed in plan.seeds)
    if new and (finished or unfinished_too):
        ledger.add(parent.execution for parent in new)
        with suppress(InputError):  # the report itself tells why it cannot be made
            keys |= _add(store, folder, new)
    current = {keys[p.execution]: p for p in parents if p.execution in keys}
    ours = ledger.read()
    outdated = {r.key for r in runs if ID not in r.tags and r.execution in ours} - current.keys()

    wanted = {child: key for key, parent in current.items() for child in parent.children}
    moving = defaultdict(list)
    for run in runs:
        now, then = run.tags.get(PARENT), wanted.get(run.execution)
        if run.execution in ours and now != then and (then or now in outdated):
            moving[then].append(run.key)
    for key, children in moving.items():
        store.set_tag(children, PARENT, key)
    # One that still has children serves a copy of this folder.
    for key in outdated - {run.tags.get(PARENT) for run in runs if run.execution not in ours}:
        store.delete(key)


def _add(store: Store, folder: Path, parents: list[_Parent]) -> dict[str, str]:
    """Returns the key of each, by its execution."""
    summaries = summarise(folder, {parent.dataset for parent in parents})
    entries = {
        parent.execution: replace(
            entry, tags=entry.tags | folder_tags(folder) | {EXECUTION: parent.execution}
        )
        for parent in parents
        if (entry := summaries.get((parent.dataset, parent.algorithm)))
    }
    return dict(zip(entries, store.add(entries.values()), strict=True))


def _of_plan(plan: Plan, held: Mapping[str, str]) -> list[_Parent]:
    children: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for cell in plan.cells:
        ids = (run_id(cell.key, seed) for seed in plan.seeds)
        children[cell.dataset][cell.algorithm] += [held[each] for each in ids if each in held]
    parents = []
    for dataset, algorithms in children.items():
        cells = [cell for cell in plan.cells if cell.dataset == dataset]
        basis = digest([cells, plan.seeds, plan.report, algorithms])
        parents += [
            _Parent(dataset, algorithm, executions, digest([basis, algorithm]))
            for algorithm, executions in algorithms.items()
            if executions
        ]
    return parents
