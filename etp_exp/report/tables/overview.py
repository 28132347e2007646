"""A row for each algorithm, or for each value of a swept parameter, over a whole dataset."""

from collections.abc import Callable, Iterator
from functools import partial

from etp_exp.problem.wording import counted
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.averages import Averages, averages
from etp_exp.report.stats.bootstrap import Estimate
from etp_exp.report.sweeps import sweeps, value_text
from etp_exp.report.tables.entries import (
    EMPTY,
    comparison_notes,
    feasible_share,
    legend,
    name_entry,
)
from etp_exp.report.wording import dataset_title, percent_text, protocol


def overview_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        if found := averages(part, request.measure, request.alpha):
            rows = [[name_entry(algorithm), *_entries(each)] for algorithm, each in found.items()]
            heads = [Column("Algorithm", left=True)]
            yield _table(part.datasets[0], "Overview", heads, rows, part, found, request)


def sweep_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        for sweep in sweeps(part):
            swept = part.only(sweep.algorithms)
            found = averages(swept, request.measure, request.alpha)
            rows = [
                [number(value_text(value), value), name_entry(one), *_entries(found[one])]
                for series in sweep.series
                for value, one in series
                if one in found
            ]
            if rows:
                heads = [Column(sweep.parameter, left=True), Column("Algorithm", left=True)]
                scope, title = (
                    f"{part.datasets[0]}_{sweep.parameter}",
                    f"Sweep of {sweep.parameter}",
                )
                yield _table(scope, title, heads, rows, swept, found, request)


def _table(
    scope: str,
    title: str,
    heads: list[Column],
    rows: list[list[Entry]],
    results: Results,
    found: dict[ReportedAlgorithm, Averages],
    request: Request,
) -> Table:
    measure = measure_title(results.instances, request.measure)
    instances = counted(len(next(iter(found.values())).column), "instance")
    columns = [*heads, *map(Column, ("Feasible", f"Mean {measure}", "Mean rank", "Mean gap"))]
    caption = (
        f"{title}, by {measure} over {instances} of {dataset_title(results)}. {protocol(results)}"
    )
    notes = [
        "The mean is given only if every run has a value. A run's gap is its excess over the best "
        "run on the instance, as a share of its own value, and 100% if it has no value. In "
        f"brackets are {100 * (1 - request.alpha):g}% bootstrap intervals: over the seeds for the "
        "mean, and over instances and seeds for the gap."
    ]
    notes += legend(rows) + comparison_notes(results)
    return Table(scope, caption, columns, rows, notes=notes, about=results.datasets)


def _entries(each: Averages) -> list[Entry]:
    mean_text = partial(each.column[0].measure.text, mean=True)
    return [
        feasible_share([scores.sample for scores in each.column]),
        _estimate(each.mean, mean_text) if each.mean else EMPTY,
        number(f"{each.rank:.2f}", each.rank),
        _estimate(each.gap, percent_text),
    ]


def _estimate(found: Estimate, text: Callable[[float], str]) -> Entry:
    value, low, high = found
    ends = "" if low is None or high is None else f" [{text(low)}, {text(high)}]"
    return Entry(text(value) + ends, {"": value, "low": low, "high": high})
