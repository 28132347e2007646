"""How often and how soon runs become feasible, and what stays unplaced when they do not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import has_events
from etp_exp.report.results import ReportedInstance, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.scores import Scores
from etp_exp.report.tables.entries import (
    EMPTY,
    INSTANCE,
    feasible_share,
    leaders_by_mean,
    run_counts,
    scores_in,
    usual_notes,
)
from etp_exp.report.tables.literature import Literature, method_column
from etp_exp.report.wording import dataset_title, marks, protocol, significant


def feasibility_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        rows = [[Entry(instance.label), *_rates(part, [instance])] for instance in part.instances]
        caption = (
            f"Feasibility on {dataset_title(part)}: the share of runs that found a feasible "
            f"timetable, and the mean seconds that they took to find it. {protocol(part)}"
        )
        columns = _columns(part, ["Feasible", "Seconds"])
        footer = [[Entry("All"), *_rates(part, part.instances)]] if len(rows) > 1 else []
        table = Table(part.datasets[0], caption, columns, rows, footer, usual_notes(part, rows))
        yield _with_published(table, part, "seconds_to_feasible", request)


def unplaced_tables(results: Results, request: Request) -> Iterator[Table]:
    """After Table 1 of Tuga, Berretta and Mendes (2007).

    A type of problem that leaves no events unplaced has its infeasibility here instead.
    """
    for part in results.by_dataset():
        measure, title, rows = "unplaced", "Unplaced events", []
        if not all(map(has_events, part.instances)):
            measure, title = "infeasibility", "Infeasibility"
        for instance in part.instances:
            scores = scores_in(part, instance, measure)
            leaders = leaders_by_mean(scores)
            rows.append([Entry(instance.label)])
            for each, algorithm in zip(scores, part.algorithms, strict=True):
                rows[-1] += _unplaced(each, algorithm in leaders)
        solved = [sum(each.feasible > 0 for each in part.of(one)) for one in part.algorithms]
        totals = [(Entry(), Entry(), Entry(f"{n}/{len(rows)}"), Entry()) for n in solved]
        footer = [[Entry("Instances solved"), *(entry for four in totals for entry in four)]]
        caption = (
            f"{title} on {dataset_title(part)}: the least of any run, and the mean. Feasible "
            f"counts the feasible runs, and Seconds is the mean length of a run. {protocol(part)}"
        )
        columns = _columns(part, ["Least", "Mean", "Feasible", "Seconds"])
        table = Table(part.datasets[0], caption, columns, rows, footer, usual_notes(part, rows))
        yield _with_published(table, part, measure, request)


def _columns(results: Results, titles: Sequence[str]) -> list[Column]:
    return [INSTANCE, *(Column(t, a.label, about=a) for a in results.algorithms for t in titles)]


def _rates(results: Results, instances: Sequence[ReportedInstance]) -> Iterator[Entry]:
    for algorithm in results.algorithms:
        places = ((each, algorithm) for each in instances)
        samples = [results.samples[at] for at in places if at in results.samples]
        yield feasible_share(samples)
        yield _mean([t for each in samples for t in Scores.of(each, "seconds_to_feasible").values])


def _mean(seconds: Sequence[float]) -> Entry:
    return number(significant(fmean(seconds)), fmean(seconds)) if seconds else EMPTY


def _mean_unplaced(scores: Scores, bold: bool) -> Entry:
    if scores.mean is None:
        return EMPTY
    return Entry(scores.measure.text(scores.mean, mean=True), {"": scores.mean}, bold=bold)


def _unplaced(scores: Scores | None, bold: bool) -> list[Entry]:
    if scores is None:
        return [EMPTY] * 4
    sample = scores.sample
    counts = run_counts([sample], len(scores.infeasible))
    data = {"": sample.feasible, **counts, "infeasible": len(sample.runs) - sample.feasible}
    return [
        EMPTY if scores.best is None else number(str(scores.best), scores.best),
        _mean_unplaced(scores, bold),
        Entry(f"{sample.feasible}/{len(sample.recorded)}", data, marks(counts), sample=sample),
        _mean([run.outcome.seconds for run in sample.runs if run.outcome.seconds is not None]),
    ]


def _with_published(table: Table, results: Results, measure: str, request: Request) -> Table:
    """Add the published methods that the request names, and those of the user's file."""
    literature = Literature.of(results, measure)
    methods = literature.named(request.published) + literature.from_user
    if not (request.published or methods):
        return table
    return replace(
        table,
        caption=f"{table.caption} Published figures are best (mean)." if methods else table.caption,
        columns=[*table.columns, *map(method_column, methods)],
        rows=[
            [*entries, *(literature.entry(method, instance) for method in methods)]
            for instance, entries in zip(results.instances, table.rows, strict=True)
        ],
        footer=[[*entries, *[Entry()] * len(methods)] for entries in table.footer],
        notes=[*table.notes, *literature.notes(results, methods)],
    )
