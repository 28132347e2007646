"""Arrange runs into samples, so that runs that differ in more than their seed are never pooled."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.records import Cell, InstanceInfo, Record, run_id
from etp_exp.records.sample import is_short_of_time, marks
from etp_exp.report.colours import colours_of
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
    seeds: set[int]  # shared by all cells of its key, since they have the same runs


@dataclass(eq=False)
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
            self.entries.setdefault(place, entry)


def as_paths(folders: Folders) -> list[Path]:
    return [Path(folders)] if isinstance(folders, str | PathLike) else list(map(Path, folders))


def collect(folders: Folders, *, unplanned: bool = False, trajectories: bool = False) -> Results:
    return arrange(read_folders(as_paths(folders), unplanned=unplanned, trajectories=trajectories))


def arrange(held: Contents) -> Results:
    examples = {run.record.cell_key: run for run in held.runs.values()}
    groups = _groups(held)
    known = _by_name((entry for group in groups for entry in group), examples)
    infos: dict[_Place, InstanceInfo | None] = {}
    columns: list[_Column] = []
    namesakes: dict[str, list[_Column]] = defaultdict(list)
    for group in groups:
        places = _places(group, examples, known | _by_name(group, examples), infos)
        own = _columns(group, places, examples)
        for column in own:
            # Within one table of runs, labels tell unlike runs apart.
            alike = (c for c in namesakes[column.name] if c.label == column.label or c not in own)
            earlier = next((each for each in alike if each.continues(column)), None)
            if earlier:
                earlier.absorb(column)
            else:
                columns.append(column)
                namesakes[column.name].append(column)
    instances = _instances(infos)
    failures = defaultdict(list)
    for record in held.failed_attempts:
        failures[record.id].append(record)
    divided = [_Parts(column, held.runs, failures) for column in columns]
    shown = [
        (column.name, f"{label} ({mark})" if mark else label, parts, mark)
        for column, label, parts in zip(columns, _labels(columns), divided, strict=True)
        for mark in parts.marks
    ]
    colours = colours_of([name for name, *_ in shown])
    algorithms: list[ReportedAlgorithm] = []
    samples: list[Sample] = []
    for at, (name, label, parts, mark) in enumerate(shown):
        algorithms.append(ReportedAlgorithm(name, label, at, colours[at]))
        samples += parts.samples(mark, algorithms[at], instances)
    rows = {instance: row for row, instance in enumerate(instances.values())}
    samples = sorted(_with_seeds_elsewhere(samples), key=lambda sample: rows[sample.instance])
    names = [plan.experiment for plan in held.plans]
    names += [run.record.experiment for runs in held.unplanned for run in runs]
    return Results(
        instances=list(rows),
        algorithms=algorithms,
        samples={(sample.instance, sample.algorithm): sample for sample in samples},
        experiments=list(dict.fromkeys(filter(None, names))),
        settings=merge_settings(held.plans),
        left_out=held.left_out,
        unsound=held.unsound,
        at=_cut_at(held.runs.values()),
    )


def _cut_at(runs: Iterable[RecordedRun]) -> float | None:
    """The seconds after which an earlier report cut the runs in its runs.csv short, if it did."""
    moments = {run.at for run in runs}
    if len(moments) > 1:
        earliest = min(moment for moment in moments if moment is not None)
        raise InputError(
            f"some of these runs were cut after {earliest:g} s and others were not, "
            "so they cannot be compared"
        )
    return next(iter(moments), None)


def _with_seeds_elsewhere(samples: list[Sample]) -> Iterator[Sample]:
    """Tell each part of a divided column which seeds its other parts have.

    In a table of runs the parts come as columns of their own, with the same hash of parameters.
    """

    def whole(sample: Sample) -> object:
        parameters = sample.recorded[0].record.algorithm.hash if sample.recorded else None
        if not parameters:
            return sample.instance, sample.algorithm
        return sample.instance, sample.algorithm.name, sample.budget, parameters

    wholes = list(map(whole, samples))
    seeds: dict[object, set[int]] = defaultdict(set)
    for sample, key in zip(samples, wholes, strict=True):
        seeds[key] |= sample.seeds
    for sample, key in zip(samples, wholes, strict=True):
        others = seeds[key] - sample.seeds
        yield replace(sample, seeds_elsewhere=frozenset(others)) if others else sample


def _groups(held: Contents) -> list[list[_Planned]]:
    """The cells of each plan, and then those that plans for the unplanned runs would have had."""
    seeds: dict[str, set[int]] = defaultdict(set)
    groups = []
    for plan in held.plans:
        groups.append([_Planned(cell, seeds[cell.key]) for cell in plan.cells])
        for cell in plan.cells:
            seeds[cell.key].update(plan.seeds)
    for runs in held.unplanned:
        cells = []
        for record in (run.record for run in runs):
            if record.cell_key not in seeds:
                cells.append(_cell_of(record))
            seeds[record.cell_key].add(record.seed)
        groups.append([_Planned(cell, seeds[cell.key]) for cell in cells])
    return groups


def _cell_of(record: Record) -> Cell:
    instance, algorithm = record.instance, record.algorithm
    names = instance.dataset, instance.name, algorithm.name, algorithm.label
    return Cell(record.cell_key, *names, record.budget.as_asked)


def _by_name(
    entries: Iterable[_Planned], examples: dict[str, RecordedRun]
) -> dict[tuple[str, str], InstanceInfo]:
    return {
        (entry.cell.dataset, entry.cell.instance): examples[entry.cell.key].record.instance
        for entry in entries
        if entry.cell.key in examples
    }


def _places(
    group: list[_Planned],
    examples: dict[str, RecordedRun],
    by_name: dict[tuple[str, str], InstanceInfo],
    infos: dict[_Place, InstanceInfo | None],
) -> list[_Place]:
    """Each cell's instance, which joins `infos`. Without runs, it is found by its name."""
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
        found.setdefault((cell.algorithm, cell.label, *setup), column).absorb(column)
    names = dict.fromkeys(entry.cell.algorithm for entry in group)
    order = {name: at for at, name in enumerate(names)}
    return sorted(found.values(), key=lambda column: order[column.name])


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


def _labels(columns: list[_Column]) -> list[str]:
    """Make equal labels unique, by adding the budget, the parameters' hash or else a number."""
    additions = [
        lambda at: limits_text(entry.cell.budget for entry in columns[at].entries.values()),
        lambda at: min(columns[at].hashes, default="no runs")[:7],
        lambda at: str(at + 1),
    ]
    labels = [column.label for column in columns]
    for addition in additions:
        namesakes = defaultdict(list)
        for at, label in enumerate(labels):
            namesakes[label].append(at)
        for positions in (each for each in namesakes.values() if len(each) > 1):
            if len(set(map(addition, positions))) > 1:
                for at in positions:
                    labels[at] += f" ({addition(at)})"
    return labels


class _Parts:
    """A column's runs, divided by their marks into those that may be pooled.

    The part with the mark "" is like the newest run. It also gets what is missing or starved.
    """

    def __init__(
        self, column: _Column, runs: dict[str, RecordedRun], failures: dict[str, list[Record]]
    ) -> None:
        self._entries, self._runs, self._failures = column.entries, runs, failures
        ids = (each for entry in column.entries.values() for each in _ids(entry).values())
        records = [runs[each].record for each in ids if each in runs]
        records = [record for record in records if not is_short_of_time(record)]
        self._mark_of = dict(zip((record.id for record in records), marks(records), strict=True))
        self.marks = sorted({"", *self._mark_of.values()})

    def samples(
        self, mark: str, algorithm: ReportedAlgorithm, instances: dict[_Place, ReportedInstance]
    ) -> Iterator[Sample]:
        for place, entry in self._entries.items():
            ids = _ids(entry)
            own = {seed: each for seed, each in ids.items() if self._mark_of.get(each, "") == mark}
            if not own:
                continue
            found = [self._runs[each] for each in own.values() if each in self._runs]
            counted = [run for run in found if run.record.id in self._mark_of]
            yield Sample(
                instances[place],
                algorithm,
                entry.cell.budget.as_asked,
                runs=[run for run in counted if run.record.outcome],
                failed=[run for run in counted if not run.record.outcome],
                missing_seeds=frozenset(s for s, each in own.items() if each not in self._runs),
                short_of_time=[run for run in found if run.record.id not in self._mark_of],
                failed_attempts=sum(map(self._failures_before, own.values())),
            )

    def _failures_before(self, run_id: str) -> int:
        """A failure of code that has been mended since is not the present method's."""
        run = self._runs.get(run_id)
        versions = (record.code_version for record in self._failures.get(run_id, ()))
        return sum(
            not run or version.revisions is None or version == run.record.code_version
            for version in versions
        )


def _ids(entry: _Planned) -> dict[int, str]:
    return {seed: run_id(entry.cell.key, seed) for seed in sorted(entry.seeds)}
