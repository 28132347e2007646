"""Arrange runs into samples, so that runs that differ in more than their seed are never pooled."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from etp_exp.datasets.dataset import natural_order
from etp_exp.records import BudgetInfo, Cell, InstanceInfo, Plan, run_id
from etp_exp.report.reading import read_folders
from etp_exp.report.results import Contender, Results, Row, Run, Sample
from etp_exp.report.settings import merge_settings
from etp_exp.report.wording import limits_text

Folders = str | PathLike | Sequence[str | PathLike]
_Place = tuple[str, str, str | None]  # dataset, instance, and its content if that is known


@dataclass
class _Entry:
    """A cell, and the seeds with which it is wanted."""

    cell: Cell
    seeds: set[int]


@dataclass
class _Series:
    """What becomes a contender: at most one cell for each instance."""

    name: str
    label: str
    hashes: set[str]  # of its parameters; none before a run has ended
    entries: dict[_Place, _Entry] = field(default_factory=dict)

    def continues(self, other: "_Series") -> bool:
        """Whether the two are parts of one column, as the shards of a grid are."""
        same_parameters = not (self.hashes and other.hashes) or self.hashes & other.hashes
        shared = self.entries.keys() & other.entries.keys()
        agree = all(self.entries[at].cell.key == other.entries[at].cell.key for at in shared)
        return self.name == other.name and bool(same_parameters) and agree

    def absorb(self, other: "_Series") -> None:
        self.hashes |= other.hashes
        for place, entry in other.entries.items():
            self.entries.setdefault(place, entry).seeds |= entry.seeds


def as_paths(folders: Folders) -> list[Path]:
    return [Path(folders)] if isinstance(folders, str | PathLike) else list(map(Path, folders))


def collect(folders: Folders, *, unplanned: bool = False, trajectories: bool = False) -> Results:
    held = read_folders(as_paths(folders), unplanned=unplanned, trajectories=trajectories)
    examples = {run.record.cell_key: run for run in held.runs.values()}
    groups = [*map(_planned, held.plans), *map(_recorded, held.unplanned)]
    infos: dict[_Place, InstanceInfo | None] = {}
    columns: list[_Series] = []
    for group in groups:
        places = _places(group, examples, infos, groups)
        for series in _series(group, places, examples):
            if earlier := next((each for each in columns if each.continues(series)), None):
                earlier.absorb(series)
            else:
                columns.append(series)
    rows, contenders = _rows(infos), _contenders(columns)
    samples = {
        (row, contender): _sample(row, contender, series.entries[place], held.runs)
        for place, row in rows.items()
        for series, contender in zip(columns, contenders, strict=True)
        if place in series.entries
    }
    names = [plan.experiment for plan in held.plans]
    names += [run.record.experiment for runs in held.unplanned for run in runs]
    settings = merge_settings(held.plans)
    experiments = list(dict.fromkeys(names))
    return Results(list(rows.values()), contenders, samples, experiments, settings, held.left_out)


def _planned(plan: Plan) -> list[_Entry]:
    return [_Entry(cell, set(plan.seeds)) for cell in plan.cells]


def _recorded(runs: Iterable[Run]) -> list[_Entry]:
    """The cells that a plan for these runs would have had, in natural order."""
    entries: dict[str, _Entry] = {}
    for record in (run.record for run in runs):
        key, instance, algorithm = record.cell_key, record.instance, record.algorithm
        asked = record.budget if record.budget.itc is None else BudgetInfo(None, record.budget.itc)
        cell = Cell(key, instance.dataset, instance.name, algorithm.name, algorithm.label, asked)
        entries.setdefault(key, _Entry(cell, set())).seeds.add(record.seed)
    return sorted(entries.values(), key=lambda entry: _natural(entry.cell))


def _natural(cell: Cell) -> tuple:
    amount = cell.budget.itc or cell.budget.iterations or cell.budget.seconds
    return cell.dataset, natural_order(cell.instance), cell.algorithm, amount, cell.key


def _places(
    group: list[_Entry],
    examples: dict[str, Run],
    infos: dict[_Place, InstanceInfo | None],
    groups: list[list[_Entry]],
) -> list[_Place]:
    """Each cell's instance, which joins `infos`. A cell without runs takes its namesake's."""
    namesakes = {
        (entry.cell.dataset, entry.cell.instance): examples[entry.cell.key].record.instance
        for entries in (*groups, group)
        for entry in entries
        if entry.cell.key in examples
    }
    places = []
    for cell in (entry.cell for entry in group):
        name, run = (cell.dataset, cell.instance), examples.get(cell.key)
        info = run.record.instance if run else namesakes.get(name)
        content = json.dumps([info.hash, info.goal, info.options], sort_keys=True) if info else None
        places.append((*name, content))
        infos.setdefault(places[-1], info)
    return places


def _series(group: list[_Entry], places: list[_Place], examples: dict[str, Run]) -> list[_Series]:
    """One series for each algorithm; or, if it meets an instance twice, for each of its setups."""
    visits = Counter((entry.cell.algorithm, at) for entry, at in zip(group, places, strict=True))
    repeated = {algorithm for (algorithm, _), count in visits.items() if count > 1}
    found: dict[tuple, _Series] = {}
    for entry, place in zip(group, places, strict=True):
        cell, run = entry.cell, examples.get(entry.cell.key)
        hashes = {run.record.algorithm.hash} if run else set()
        setup = (*hashes, cell.budget if cell.algorithm in repeated else None)
        series = _Series(cell.algorithm, cell.label, hashes, {place: entry})
        found.setdefault((cell.algorithm, *setup), series).absorb(series)
    order = list(dict.fromkeys(entry.cell.algorithm for entry in group))
    return sorted(found.values(), key=lambda series: order.index(series.name))


def _rows(infos: dict[_Place, InstanceInfo | None]) -> dict[_Place, Row]:
    versions = Counter(place[:2] for place in infos)
    seen: Counter[tuple[str, str]] = Counter()
    rows = {}
    for place, info in infos.items():
        dataset, name, _ = place
        seen[dataset, name] += 1
        label = name if versions[dataset, name] == 1 else f"{name} (version {seen[dataset, name]})"
        rows[place] = Row(dataset, name, label, info)
    return rows


def _contenders(columns: list[_Series]) -> list[Contender]:
    """Tell namesakes apart by their budgets, their parameters' hash or, at last, a number."""
    marks = [
        lambda series: limits_text(entry.cell.budget for entry in series.entries.values()),
        lambda series: min(series.hashes, default="no runs")[:7],
        lambda series: str(columns.index(series) + 1),
    ]
    labels = [series.label for series in columns]
    for mark in marks:
        namesakes = defaultdict(set)
        for label, series in zip(labels, columns, strict=True):
            namesakes[label].add(mark(series))
        labels = [
            f"{label} ({mark(series)})" if len(namesakes[label]) > 1 else label
            for label, series in zip(labels, columns, strict=True)
        ]
    return [Contender(series.name, labels[at], at) for at, series in enumerate(columns)]


def _sample(row: Row, contender: Contender, entry: _Entry, runs: dict[str, Run]) -> Sample:
    ids = [run_id(entry.cell.key, seed) for seed in sorted(entry.seeds)]
    found = [runs[each] for each in ids if each in runs]
    return Sample(
        row,
        contender,
        replace(entry.cell.budget, allowance_seconds=None, allowance_source=None),
        runs=[run for run in found if run.record.outcome],
        failed=[run for run in found if not run.record.outcome],
        missing=len(ids) - len(found),
    )
