"""Best (mean) for each instance and algorithm: alone, or beside the literature."""

from collections.abc import Iterator
from math import sqrt
from statistics import median

from etp_exp.datasets.published import Method
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import is_note, measure_for, measure_title
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.intervals import mean_of, variance
from etp_exp.report.stats.scores import Scores, has_note
from etp_exp.report.tables.entries import (
    EMPTY,
    INSTANCE,
    best_and_mean,
    interval,
    interval_notes,
    scores_in,
    sum_of,
    usual_notes,
)
from etp_exp.report.tables.gaps import lower_bound, proven_bound, reference_for
from etp_exp.report.tables.literature import Literature, method_column
from etp_exp.report.wording import dataset_title, interval_title, limits_text, protocol, sentence


def results_tables(results: Results, request: Request) -> Iterator[Table]:
    return (_results_table(part, request) for part in _measured(results, request))


def published_tables(results: Results, request: Request) -> Iterator[Table]:
    """Nothing for a dataset without published figures."""
    for part in _measured(results, request):
        literature = Literature.of(part, request.measure)
        methods = literature.named(request.published) or literature.usual(part)
        methods += literature.from_user
        if methods or (literature.has_best_known and not is_note(request.measure)):
            yield _published_table(part, request, literature, methods)


def _measured(results: Results, request: Request) -> list[Results]:
    """The datasets. Where a stage's note is measured, only the samples that have it."""
    if request.measure and is_note(request.measure):
        results = results.keep(sample for sample in results if has_note(sample, request.measure))
    return results.by_dataset()


def _results_table(results: Results, request: Request) -> Table:
    grid = [scores_in(results, instance, request.measure) for instance in results.instances]
    titles = {"sd": "SD", "median": "Median", "ci": interval_title(request.alpha, "mean")}
    columns = [INSTANCE]
    for one in results.algorithms:
        names = [_heading(results, request), *(titles[name] for name in request.statistics)]
        grouped = [Column(name, one.label, about=one) for name in names]
        columns += grouped if request.statistics else [Column(one.label, about=one)]
    rows = []
    for instance, scores in zip(results.instances, grid, strict=True):
        rows.append([Entry(instance.label)])
        for entry, each in zip(best_and_mean(scores), scores, strict=True):
            rows[-1] += [entry, *(_statistic(each, name, request) for name in request.statistics)]
    footer, notes = _sums(grid, [Entry()] * len(request.statistics)), usual_notes(results, rows)
    notes += interval_notes(rows)
    if request.statistics and _has_levels(results, request):
        notes.append(
            "The statistics after the best and the mean use only the feasible runs' costs."
        )
    bound = proven_bound(grid)
    if bound:
        columns.append(Column(bound.title))
        for row, instance in zip(rows, results.instances, strict=True):
            row.append(bound.entry(instance))
        footer, notes = [[*row, Entry()] for row in footer], notes + bound.notes
    caption = f"{_subject(results, request)}. {protocol(results)}"
    return Table(results.datasets[0], caption, columns, rows, footer, notes)


def _published_table(
    results: Results, request: Request, literature: Literature, methods: list[Method]
) -> Table:
    reference = reference_for(literature, request.gap)
    grid = [scores_in(results, instance, request.measure) for instance in results.instances]
    proven = proven_bound(grid)
    records = [each for each in (lower_bound(literature), reference) if each]
    columns = [INSTANCE]
    for algorithm in results.algorithms:
        limits = limits_text(sample.budget for sample in results.of(algorithm))
        columns.append(Column(_heading(results, request), algorithm.label, limits, about=algorithm))
        columns += [Column("Gap", algorithm.label, about=algorithm)] if reference else []
    if proven:
        columns.append(Column(proven.title))
    columns += map(method_column, methods)
    columns += [Column(each.title, "Published", pinned=each is reference) for each in records]
    rows = []
    for instance, scores in zip(results.instances, grid, strict=True):
        rows.append([Entry(instance.label)])
        for entry, each in zip(best_and_mean(scores), scores, strict=True):
            rows[-1] += [entry, reference.gap(each)] if reference else [entry]
        if proven:
            rows[-1].append(proven.entry(instance))
        rows[-1] += [literature.entry(method, instance) for method in methods]
        rows[-1] += [each.entry(instance) for each in records]
    notes = usual_notes(results, rows)
    notes += [note for each in (proven, *records) if each for note in each.notes]
    caption = (
        f"{_subject(results, request)}. Published results stand beside ours. Our protocol: "
        f"{protocol(results)}"
    )
    notes += literature.notes(results, methods)
    return Table(results.datasets[0], caption, columns, rows, notes=notes)


def _subject(results: Results, request: Request) -> str:
    title = sentence(measure_title(results.instances, request.measure))
    dataset = dataset_title(results)
    if is_note(request.measure):
        return f"{title} on {dataset}, as lowest (mean), or as one figure where all runs agree"
    if _has_levels(results, request):
        return f"{title} on {dataset}, as best / mean. Each figure is a pair: (infeasibility, cost)"
    return f"{title} on {dataset}, as best (mean)"


def _heading(results: Results, request: Request) -> str:
    if is_note(request.measure):
        return "Noted"
    return "Best / mean" if _has_levels(results, request) else "Best (mean)"


def _has_levels(results: Results, request: Request) -> bool:
    return any(measure_for(each, request.measure).two_level for each in results.instances)


def _sums(grid: list[list[Scores | None]], spacer: list[Entry]) -> list[list[Entry]]:
    """A row of sums, where they mean something."""
    sums = [sum_of(column) for column in zip(*grid, strict=True)]
    noted = any(each and is_note(each.measure.name) for each in grid[0])
    if len(grid) == 1 or noted or all(entry is EMPTY for entry in sums):
        return []
    return [[Entry("Sum"), *(cell for entry in sums for cell in (entry, *spacer))]]


def _statistic(scores: Scores | None, name: str, request: Request) -> Entry:
    if scores is None or len(scores.values) < (1 if name == "median" else 2):
        return EMPTY
    if name == "ci":
        return interval(scores.measure, mean_of([scores.values], request.alpha))
    value = median(scores.values) if name == "median" else sqrt(variance(scores.values))
    return number(scores.measure.text(value, mean=True), value)
