"""Figures from a paper that we do not hold, out of a CSV file of the user's."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from etp_exp.datasets import published
from etp_exp.datasets.published import Figure, Method
from etp_exp.errors import InputError, located, unknown
from etp_exp.log import warn
from etp_exp.problem.wording import listed
from etp_exp.records.sheet import named_rows
from etp_exp.report.measures import measure_for
from etp_exp.report.results import Results

_NEEDED = ("method", "instance")
_COLUMNS = (*_NEEDED, "best", "mean", "dataset", "measure", "source", "limit", "runs")


@dataclass(frozen=True)
class QuotedFigure:
    """One row of the file: what one method reached on one instance."""

    method: str
    instance: str
    figure: Figure
    dataset: str | None  # by default, whichever has an instance of that name
    measure: str | None  # by default, the one that the instance's goal sets
    source: str
    limit: str | None
    runs: int | None


def read_quoted(file: Path, results: Results) -> list[QuotedFigure]:
    """The file's figures, of which some must be on the instances of these results."""
    figures: dict[tuple, QuotedFigure] = {}
    for number, row in named_rows(file, numbers=("best", "mean")):
        with located(f"{file}, row {number}"):
            each = _figure(row, f"the file {file.name}")
            key = each.method, each.dataset, each.instance, each.measure
            if figures.setdefault(key, each) is not each:
                raise InputError(f"{each.method} has a figure on {each.instance} already")
    ours = {(name, one.name) for one in results.instances for name in (None, one.dataset)}
    foreign = [each for each in figures.values() if (each.dataset, each.instance) not in ours]
    if len(foreign) == len(figures):
        names = listed((each.name for each in results.instances), most=4)
        raise InputError(f"{file}: no figure is on an instance of these runs, which are {names}")
    if foreign:
        names = listed(dict.fromkeys(each.instance for each in foreign))
        warn(f"{file}: there is no run on {names}, so those figures are left out")
    return list(figures.values())


def _figure(row: dict[str, str], default_source: str) -> QuotedFigure:
    for column in row:
        if column not in _COLUMNS:
            raise InputError(unknown("column", column, _COLUMNS))
    for column in _NEEDED:
        if not row.get(column):
            raise InputError(f"no {column}; the columns are method, instance, best, mean")
    if not row.keys() & {"best", "mean"}:
        raise InputError("the file needs a column best or mean, or both")
    figure = Figure(_printed(row, "best"), _printed(row, "mean"))
    runs = row.get("runs")
    if runs and not runs.isdecimal():
        raise InputError(f"runs must be a whole number, not {runs!r}")
    return QuotedFigure(
        method=row["method"],
        instance=row["instance"],
        figure=figure,
        dataset=row.get("dataset") or None,
        measure=row.get("measure") or None,
        source=row.get("source") or default_source,
        limit=row.get("limit") or None,
        runs=int(runs) if runs else None,
    )


def _printed(row: dict[str, str], column: str) -> str:
    """Papers print a dash where they have no figure."""
    text = row.get(column, "")
    if text in ("", "-", "–", "—"):
        return ""
    try:
        published.levels(text)
    except ValueError:
        form = "a number from 0 up, or a pair such as (2, 1410)"
        raise InputError(f"{column} must be {form}, not {text!r}") from None
    return text


def methods_on(dataset: Results, measure: str) -> list[Method]:
    """The user's methods that have figures of this measure on the instances of one dataset."""
    names, by_method = {each.name for each in dataset.instances}, defaultdict(list)
    is_usual = measure == measure_for(dataset.instances[0]).name
    measures = {measure, None} if is_usual else {measure}
    for each in dataset.quoted:
        here = each.dataset in (None, *dataset.datasets) and each.instance in names
        if here and each.measure in measures and any(each.figure):
            by_method[each.method].append(each)
    return [_method(label, rows) for label, rows in by_method.items()]


def _method(label: str, rows: list[QuotedFigure]) -> Method:
    """A method's limit may differ by instance. Its number of runs is given only if it does not."""
    sources = listed(dict.fromkeys(each.source for each in rows))
    limits = " or ".join(dict.fromkeys(each.limit for each in rows if each.limit))
    runs = {each.runs for each in rows} - {None}
    figures = {each.instance: each.figure for each in rows}
    return Method(label, label, sources, figures, limits, runs.pop() if len(runs) == 1 else None)
