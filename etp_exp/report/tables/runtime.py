"""Running times that account for the runs which never became feasible."""

from collections.abc import Iterator
from math import inf

from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import is_time, measure_title
from etp_exp.report.results import RecordedRun, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.running_time import longest_run, running_time
from etp_exp.report.stats.scores import Scores
from etp_exp.report.tables.entries import EMPTY, INSTANCE, feasible_share, scores_in, usual_notes
from etp_exp.report.wording import dataset_title, protocol, sentence

_DEFINITIONS = (
    "A run is a success if it found a feasible timetable. ERT is the expected running time: what "
    "all runs spent, divided by the number of successes. In it, a failed run is charged its limit. "
    "PAR10 is the mean, in which each run without success counts as ten times its limit."
)
_OTHER_UNIT = (
    "Where the limit is in another unit than this table, the longest run on the instance is taken "
    "as the limit."
)


def runtime_tables(results: Results, request: Request) -> Iterator[Table]:
    """Of the request's measure if that is a time, and else of the seconds to feasibility."""
    measure = request.measure if is_time(request.measure) else "seconds_to_feasible"
    clock = "iterations" if measure == "iterations" else "seconds"
    for part in results.by_dataset():
        if not all(_is_timed(run, measure, clock) for sample in part for run in sample.runs):
            continue
        rows = []
        for instance in part.instances:
            longest, row = longest_run(part.on(instance), clock), scores_in(part, instance, measure)
            rows.append([Entry(instance.label), *(e for s in row for e in _entries(s, longest))])
        titles = ("Success", "ERT", "PAR10")
        columns = [Column(title, a.label, about=a) for a in part.algorithms for title in titles]
        caption = (
            f"{sentence(measure_title(part.instances, measure))} on {dataset_title(part)}: success "
            f"rate, expected running time and PAR10. {protocol(part)}"
        )
        other_unit = any(bool(s.budget.iterations) != (measure == "iterations") for s in part)
        notes = [_DEFINITIONS, _OTHER_UNIT] if other_unit else [_DEFINITIONS]
        notes += usual_notes(part, rows)
        yield Table(part.datasets[0], caption, [INSTANCE, *columns], rows, notes=notes)


def _is_timed(run: RecordedRun, measure: str | None, clock: str) -> bool:
    """A table of runs from other software may have no times."""
    needed = [clock, measure or clock] if run.outcome.feasible else [clock]
    return all(getattr(run.outcome, name) is not None for name in needed)


def _entries(scores: Scores | None, longest: float) -> list[Entry]:
    if not scores:
        return [EMPTY] * 3
    times = running_time(scores, longest)
    figures = (
        number("∞", None) if time == inf else number(scores.measure.text(time, mean=True), time)
        for time in times
    )
    return [feasible_share([scores.sample]), *figures]
