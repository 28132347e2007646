"""A row for each algorithm, or for each value of a swept parameter, over a whole dataset."""

from collections.abc import Iterator

from etp_exp.problem.wording import counted
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.averages import Averages, averages
from etp_exp.report.sweeps import sweeps, value_text
from etp_exp.report.tables.entries import (
    comparison_notes,
    feasible_share,
    interval,
    interval_notes,
    legend,
    levels_data,
    name_entry,
)
from etp_exp.report.wording import DASH, dataset_title, level_text, percent_text, protocol

_ON_PAIRS = (
    "The mean is a pair: (infeasibility, cost). Its interval is of the cost alone, and needs every "
    "run to be feasible."
)
_ON_RANKS = "The algorithms are ranked on each instance, and 1 is best."
_ON_GAPS = (
    "A run's gap is the amount by which it exceeds the best run on its instance, as a share of its "
    "own value."
)


def overview_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        found = averages(part, request.measure, request.alpha)
        if found:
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
    notes = _notes(list(found.values()), request.alpha) + interval_notes(rows)
    notes += legend(rows) + comparison_notes(results)
    return Table(scope, caption, columns, rows, notes=notes, about=results.datasets)


def _notes(found: list[Averages], alpha: float) -> list[str]:
    notes = [_ON_RANKS, _ON_GAPS]
    if any(scores.unsuccessful for each in found for scores in each.column):
        notes.append("A run that failed or is infeasible has a gap of 100%.")
    if any(each.levels for each in found):
        notes.append(_ON_PAIRS)
    if not all(each.mean or each.levels for each in found):
        notes.append("A dash means that some run has no value, so there is no mean.")
    if any(each.mean and each.mean.low is not None for each in found):
        notes.append(f"The brackets hold the {level_text(alpha)} interval of the mean.")
    return notes


def _entries(each: Averages) -> list[Entry]:
    samples = [scores.sample for scores in each.column]
    rank, gap = number(f"{each.rank:.2f}", each.rank), each.gap.value
    return [feasible_share(samples), _mean(each), rank, number(percent_text(gap), gap)]


def _mean(each: Averages) -> Entry:
    measure, text = each.column[0].measure, DASH
    data: dict[str, object] = {}
    if each.mean:
        text = measure.text(each.mean.value, mean=True)
        data = {"": each.mean.value, "low": each.mean.low, "high": each.mean.high}
    if each.levels:
        text, data = measure.levels_text(each.levels, mean=True), data | levels_data(each.levels)
    if each.mean and each.mean.low is not None:
        text += f" {interval(measure, each.mean).text}"
    return Entry(text, data)
