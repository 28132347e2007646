"""What was run: the instances, and each algorithm's protocol."""

from collections.abc import Iterator, Sequence
from typing import Any

from etp_exp.report.caveats import conditions
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import has_events
from etp_exp.report.results import ReportedInstance, Results, Sample
from etp_exp.report.settings import Request
from etp_exp.report.tables.entries import EMPTY, INSTANCE, name_entry
from etp_exp.report.wording import allowances, dataset_title, limits_text, sentence, significant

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
_NO_SIZES = ("name", "format", "synthetic", "fractional_costs")
_CLOCKS = {"cpu": "CPU", "wall": "wall"}
_ON_CLOCKS = {
    "CPU": "Under the CPU clock, a limit in seconds counts the run's own CPU time.",
    "wall": "Under the wall clock, a limit in seconds counts the time that passes.",
}


def instance_tables(results: Results, request: Request) -> Iterator[Table]:
    for part in results.by_dataset():
        layouts = _layouts(part.instances)
        columns = [INSTANCE, *(Column(title, subtitle=unit) for title, unit, _ in layouts.values())]
        columns.append(Column("Limit"))
        rows = [
            [
                Entry(instance.label),
                *(_entry(_statistic(instance, key), form) for key, (*_, form) in layouts.items()),
                Entry(limits_text(sample.budget for sample in part.on(instance))),
            ]
            for instance in part.instances
        ]
        caption = f"The instances of {dataset_title(part)}."
        if "stemming_seconds" in layouts:
            columns.append(Column("Stemming", subtitle="% of limit"))
            for row, instance in zip(rows, part.instances, strict=True):
                row.append(_stemming_share(part, instance))
            caption += (
                " Stemming is the reading of an instance. Its time is given in seconds, and as a "
                "share of the shortest limit."
            )
        if "groups" in layouts and all(map(has_events, part.instances)):
            caption += " A group is a set of participants with the same events."
        yield Table(part.datasets[0], caption, columns, rows)


def _layouts(instances: Sequence[ReportedInstance]) -> dict[str, tuple[str, str, str]]:
    """The statistics to show. A type of problem other than ours shows all that it describes."""
    if all(map(has_events, instances)):
        keys = (key for key in _STATISTICS if any(_statistic(each, key) for each in instances))
        return {key: _STATISTICS[key] for key in keys}
    described = (key for each in instances if each.info for key in each.info.statistics)
    return {
        key: (sentence(key.replace("_", " ")), "", "") for key in described if key not in _NO_SIZES
    }


def protocol_tables(results: Results, request: Request) -> Iterator[Table]:
    rows = [
        [
            Entry(dataset_title(part), about=part.datasets[0]),
            name_entry(algorithm),
            *_conditions(part.of(algorithm)),
            *_counts(part.of(algorithm)),
        ]
        for part in results.by_dataset()
        for algorithm in part.algorithms
    ]
    columns = [Column(title, left=True) for title in ("Dataset", "Algorithm", "Limit", "Clock")]
    columns += [Column("Cores"), Column("Instances")]
    titles = ("Planned", "Ended", "Infeasible", "Failed", "Missing", "Starved")
    columns += [*(Column(title, "Runs") for title in titles), Column("Failed", "Earlier attempts")]
    caption = f"The protocol. {allowances(results)}".strip()
    yield Table("", caption, columns, rows, notes=_protocol_notes(results) + conditions(results))


def _protocol_notes(results: Results) -> list[str]:
    """Explain the clocks and the kinds of run that occur."""
    clocks = {_CLOCKS.get(record.algorithm.clock or "") for record in results.records}
    notes = [note for clock, note in _ON_CLOCKS.items() if clock in clocks]
    if any(sample.feasible < len(sample.runs) for sample in results):
        notes.append("The infeasible runs are also counted under Ended.")
    if any(sample.starved for sample in results):
        notes.append(
            "A run is starved if other programs took part of its time on the wall clock. It is in "
            "no figure of the other tables."
        )
    if any(sample.failed_attempts for sample in results):
        notes.append("Where an attempt failed and was done again, only the later attempt counts.")
    return notes


def _conditions(samples: Sequence[Sample]) -> list[Entry]:
    """The limit, the clock and the cores. A table of runs or an old record may name no clock."""
    setups = [run.record.algorithm for sample in samples for run in sample.recorded]
    clocks = " or ".join(sorted({_CLOCKS[each.clock] for each in setups if each.clock in _CLOCKS}))
    cores = max((each.cores for each in setups), default=None)
    limits = Entry(limits_text(sample.budget for sample in samples))
    return [limits, Entry(clocks) if clocks else EMPTY, _entry(cores, "d")]


def _counts(samples: Sequence[Sample]) -> list[Entry]:
    by_sample = (
        (
            1,
            s.planned,
            len(s.runs),
            len(s.runs) - s.feasible,
            len(s.failed),
            s.missing,
            s.starved,
            s.failed_attempts,
        )
        for s in samples
    )
    return [_entry(sum(counts), "d") for counts in zip(*by_sample, strict=True)]


def _statistic(instance: ReportedInstance, key: str) -> Any:
    return instance.info.statistics.get(key) if instance.info else None


def _entry(value: Any, form: str) -> Entry:
    if value is None:
        return EMPTY
    if form:
        return number(format(value, form), value)
    return number(significant(value) if isinstance(value, float) else str(value), value)


def _stemming_share(results: Results, instance: ReportedInstance) -> Entry:
    limits = [run.record.budget.seconds for sample in results.on(instance) for run in sample.runs]
    stemming = _statistic(instance, "stemming_seconds")
    limit = min(filter(None, limits), default=None)
    if stemming is None or limit is None:
        return EMPTY
    return number(significant(100 * stemming / limit), 100 * stemming / limit)
