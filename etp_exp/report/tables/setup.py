"""What was run: the instances, and each algorithm's protocol."""

from collections.abc import Iterator

from etp_exp.report.caveats import inconsistencies
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.results import ReportedInstance, Results
from etp_exp.report.settings import Request
from etp_exp.report.tables.entries import EMPTY, INSTANCE, name_entry, run_counts
from etp_exp.report.wording import allowances, dataset_title, limits_text, significant

# The keys of `describe`: title, subtitle and format.
_STATISTICS = {
    "events": ("Events", "", ".0f"),
    "courses": ("Courses", "", ".0f"),
    "curricula": ("Curricula", "", ".0f"),
    "rooms": ("Rooms", "", ".0f"),
    "features": ("Features", "", ".0f"),
    "periods": ("Periods", "", ".0f"),
    "students": ("Students", "", ".0f"),
    "groups": ("Groups", "", ".0f"),
    "conflict_density": ("Conflict", "density", ".3f"),
    "room_size": ("Room", "size", ".1f"),
    "room_suitability": ("Room", "suitability", ".2f"),
    "period_unavailability": ("Period", "unavailability", ".2f"),
    "stemming_seconds": ("Stemming", "seconds", ".4f"),
}


def instance_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        keys = [key for key in _STATISTICS if any(_statistic(each, key) for each in part.instances)]
        columns = [Column(_STATISTICS[key][0], subtitle=_STATISTICS[key][1]) for key in keys]
        columns = [INSTANCE, *columns, Column("Limit"), Column("Stemming", subtitle="% of limit")]
        rows = [
            [
                Entry(instance.label),
                *(_entry(instance, key) for key in keys),
                Entry(limits_text(sample.budget for sample in part.on(instance))),
                _stemming_share(part, instance),
            ]
            for instance in part.instances
        ]
        caption = (
            f"The instances of {dataset_title(part)}, the time that stemming took, and its share "
            "of the shortest limit. A group is a set of participants with the same events."
        )
        yield Table(part.datasets[0], caption, columns, rows)


def protocol_tables(results: Results, request: Request) -> Iterator[Table]:
    rows = []
    for part in results.by_dataset():
        for algorithm in part.algorithms:
            samples = part.of(algorithm)
            counts = run_counts(samples, sum(len(each.runs) - each.feasible for each in samples))
            limits = limits_text(sample.budget for sample in samples)
            figures = [len(samples), sum(each.planned for each in samples), *counts.values()]
            texts = Entry(dataset_title(part), about=part.datasets[0]), name_entry(algorithm)
            rows.append([*texts, Entry(limits), *(number(str(n), n) for n in figures)])
    columns = [Column(title, left=True) for title in ("Dataset", "Algorithm", "Limit")]
    titles = ("Planned", "Ended", "Infeasible", "Failed", "Missing", "Starved")
    columns += [Column("Instances"), *(Column(title, "Runs") for title in titles)]
    caption = (
        "The protocol. Infeasible and starved runs are among those that ended normally. "
        + allowances(results.records)
    )
    yield Table("", caption.strip(), columns, rows, notes=inconsistencies(results))


def _statistic(instance: ReportedInstance, key: str) -> float | None:
    return instance.info.statistics.get(key) if instance.info else None


def _entry(instance: ReportedInstance, key: str) -> Entry:
    value = _statistic(instance, key)
    return EMPTY if value is None else number(format(value, _STATISTICS[key][2]), value)


def _stemming_share(results: Results, instance: ReportedInstance) -> Entry:
    limits = [run.record.budget.seconds for sample in results.on(instance) for run in sample.runs]
    stemming = _statistic(instance, "stemming_seconds")
    limit = min(filter(None, limits), default=None)
    if stemming is None or limit is None:
        return EMPTY
    return number(significant(100 * stemming / limit), 100 * stemming / limit)
