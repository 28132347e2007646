"""Arrange runs into samples, so that runs that differ in more than their seed are never pooled."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from etp_exp.datasets.dataset import natural_order
from etp_exp.records import BudgetInfo, Cell, InstanceInfo, run_id
from etp_exp.report.reading import Contents, read_folders
from etp_exp.report.results import RecordedRun, ReportedAlgorithm, ReportedInstance, Results, Sample
from etp_exp.report.settings import merge_settings
from etp_exp.report.wording import limits_text

Folders = str | PathLike | Sequence[str | PathLike]
_Place = tuple[str, str, str | None]  # dataset, instance, and its content if that is known


@dataclass
class _Planned:
    """A cell, and the seeds with which it is wanted."""

    cell: Cell
    seeds: set[int]
    copies: set[Cell] = field(default_factory=set)  # in every plan, with that plan's code version


@dataclass
class _Column:
    """The cells of one column of the tables: at most one for each instance."""

    name: str
    label: str
    hashes: set[str]  # of its parameters; none before a run has ended
    entries: dict[_Place, _Planned] = field(default_factory=dict)

    def continues(self, other: "_Column") -> bool:
        """Whether the two are parts of one column, as the shards of a grid are."""
        same_parameters = not (self.hashes and other.hashes) or self.hashes & other.hashes
        shared = self.entries.keys() & other.entries.keys()
        agree = all(self.entries[at].cell.key == other.entries[at].cell.key for at in shared)
        return self.name == other.name and bool(same_parameters) and agree

    def absorb(self, other: "_Column") -> None:
        self.hashes |= other.hashes
        for place, entry in other.entries.items():
            own = self.entries.setdefault(place, entry)
            own.seeds |= entry.seeds
            own.copies |= entry.copies


def as_paths(folders: Folders) -> list[Path]:
    return [Path(folders)] if isinstance(folders, str | PathLike) else list(map(Path, folders))


def collect(folders: Folders, *, unplanned: bool = False, trajectories: bool = False) -> Results:
    return arrange(read_folders(as_paths(folders), unplanned=unplanned, trajectories=trajectories))


def arrange(held: Contents) -> Results:
    examples = {run.record.cell_key: run for run in held.runs.values()}
    groups = [
        [_Planned(cell, set(plan.seeds), {cell}) for cell in plan.cells] for plan in held.plans
    ]
    groups += map(_recorded, held.unplanned)
    infos: dict[_Place, InstanceInfo | None] = {}
    columns: list[_Column] = []
    for group in groups:
        places = _places(group, examples, infos, groups)
        for column in _columns(group, places, examples):
            if earlier := next((each for each in columns if each.continues(column)), None):
                earlier.absorb(column)
            else:
                columns.append(column)
    instances, algorithms = _instances(infos), _algorithms(columns)
    samples = {
        (instance, algorithm): _sample(instance, algorithm, column.entries[place], held.runs)
        for place, instance in instances.items()
        for column, algorithm in zip(columns, algorithms, strict=True)
        if place in column.entries
    }
    names = [plan.experiment for plan in held.plans]
    names += [run.record.experiment for runs in held.unplanned for run in runs]
    experiments, settings = list(dict.fromkeys(names)), merge_settings(held.plans)
    return Results([*instances.values()], algorithms, samples, experiments, settings, held.left_out)


def _recorded(runs: Iterable[RecordedRun]) -> list[_Planned]:
    """The cells that a plan for these runs would have had, in natural order."""
    entries: dict[str, _Planned] = {}
    for record in (run.record for run in runs):
        key, instance, algorithm = record.cell_key, record.instance, record.algorithm
        asked = record.budget if record.budget.itc is None else BudgetInfo(None, record.budget.itc)
        cell = Cell(key, instance.dataset, instance.name, algorithm.name, algorithm.label, asked)
        entries.setdefault(key, _Planned(cell, set())).seeds.add(record.seed)
    return sorted(entries.values(), key=lambda entry: _natural(entry.cell))


def _natural(cell: Cell) -> tuple:
    amount = cell.budget.itc or cell.budget.iterations or cell.budget.seconds
    return cell.dataset, natural_order(cell.instance), cell.algorithm, amount, cell.key


def _places(
    group: list[_Planned],
    examples: dict[str, RecordedRun],
    infos: dict[_Place, InstanceInfo | None],
    groups: list[list[_Planned]],
) -> list[_Place]:
    """Each cell's instance, which joins `infos`. Without runs, it is found by its name."""
    by_name = {
        (entry.cell.dataset, entry.cell.instance): examples[entry.cell.key].record.instance
        for entries in (*groups, group)
        for entry in entries
        if entry.cell.key in examples
    }
    places = []
    for cell in (entry.cell for entry in group):
        name, run = (cell.dataset, cell.instance), examples.get(cell.key)
        info = run.record.instance if run else by_name.get(name)
        content = json.dumps([info.hash, info.goal, info.options], sort_keys=True) if info else None
        places.append((*name, content))
        infos.setdefault(places[-1], info)
    return places


def _columns(
    group: list[_Planned], places: list[_Place], examples: dict[str, RecordedRun]
) -> list[_Column]:
    """One column for each algorithm, split by parameters and budget if it has an instance twice."""
    visits = Counter((entry.cell.algorithm, at) for entry, at in zip(group, places, strict=True))
    repeated = {algorithm for (algorithm, _), count in visits.items() if count > 1}
    found: dict[tuple, _Column] = {}
    for entry, place in zip(group, places, strict=True):
        cell, run = entry.cell, examples.get(entry.cell.key)
        hashes = {run.record.algorithm.hash} if run else set()
        setup = (*hashes, cell.budget if cell.algorithm in repeated else None)
        column = _Column(cell.algorithm, cell.label, hashes, {place: entry})
        found.setdefault((cell.algorithm, *setup), column).absorb(column)
    order = list(dict.fromkeys(entry.cell.algorithm for entry in group))
    return sorted(found.values(), key=lambda column: order.index(column.name))


def _instances(infos: dict[_Place, InstanceInfo | None]) -> dict[_Place, ReportedInstance]:
    versions = Counter(place[:2] for place in infos)
    seen: Counter[tuple[str, str]] = Counter()
    instances = {}
    for place, info in infos.items():
        dataset, name, _ = place
        seen[dataset, name] += 1
        label = name if versions[dataset, name] == 1 else f"{name} (version {seen[dataset, name]})"
        instances[place] = ReportedInstance(dataset, name, label, info)
    return instances


def _algorithms(columns: list[_Column]) -> list[ReportedAlgorithm]:
    """Make equal labels unique, by adding the budget, the parameters' hash or else a number."""
    marks = [
        lambda column: limits_text(entry.cell.budget for entry in column.entries.values()),
        lambda column: min(column.hashes, default="no runs")[:7],
        lambda column: str(columns.index(column) + 1),
    ]
    labels = [column.label for column in columns]
    for mark in marks:
        by_name = defaultdict(set)
        for label, column in zip(labels, columns, strict=True):
            by_name[label].add(mark(column))
        labels = [
            f"{label} ({mark(column)})" if len(by_name[label]) > 1 else label
            for label, column in zip(labels, columns, strict=True)
        ]
    return [ReportedAlgorithm(column.name, labels[at], at) for at, column in enumerate(columns)]


def _sample(
    instance: ReportedInstance,
    algorithm: ReportedAlgorithm,
    entry: _Planned,
    runs: dict[str, RecordedRun],
) -> Sample:
    ids = {seed: run_id(entry.cell.key, seed) for seed in sorted(entry.seeds)}
    found = [runs[each] for each in ids.values() if each in runs]
    return Sample(
        instance,
        algorithm,
        replace(entry.cell.budget, allowance_seconds=None, allowance_source=None),
        runs=[run for run in found if run.record.outcome],
        failed=[run for run in found if not run.record.outcome],
        missing_seeds=frozenset(seed for seed, each in ids.items() if each not in runs),
        stale=sum(any(cell.is_stale(run.record) for cell in entry.copies) for run in found),
    )
