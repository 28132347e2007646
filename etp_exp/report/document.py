"""Decide what a report holds: what its config names, then the standard tables and plots."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from typing import TypeVar

from etp_exp.problem.wording import listed
from etp_exp.report.caveats import caveats
from etp_exp.report.items import Plot, Table
from etp_exp.report.measures import NOTE, STANDARD_NOTES
from etp_exp.report.results import Results
from etp_exp.report.settings import PLOTS, Request, Settings
from etp_exp.report.tables import MAKERS
from etp_exp.report.tables.literature import Literature, exclusions

Item = TypeVar("Item", Table, Plot)

_LONGEST_NAME = 100


@dataclass
class Section:
    """Tables and plots, by the names of their files."""

    title: str
    tables: dict[str, Table] = field(default_factory=dict)
    plots: dict[str, Plot] = field(default_factory=dict)


@dataclass(frozen=True)
class Document:
    title: str
    caveats: list[str]
    sections: list[Section]


def compose(results: Results, settings: Settings, *, plots: bool) -> Document:
    names = {"report", "index", "runs"}
    remarks = caveats(results) + exclusions(results)
    own = Section("The experiment's own tables and plots")
    own.tables = _name(_make(settings.tables, MAKERS, results, remarks), names)
    sections = [own]
    for title, requests in _standard_tables(results, settings).items():
        fresh = _make([each for each in requests if each not in settings.tables], MAKERS, results)
        sections.append(Section(title, _name(fresh, names, own.tables)))
    if plots:
        from etp_exp.report.plots import MAKERS as PLOT_MAKERS

        own.plots = _name(_make(settings.plots, PLOT_MAKERS, results, remarks), names)
        requests = [each for each in map(settings.standard, PLOTS) if each not in settings.plots]
        standard = _name(_make(requests, PLOT_MAKERS, results), names, own.plots)
        sections.insert(-1, Section("Plots", plots=standard))
    title = listed(results.experiments)
    return Document(title, remarks, [each for each in sections if each.tables or each.plots])


def _standard_tables(results: Results, settings: Settings) -> dict[str, list[Request]]:
    standard = settings.standard
    feasibility = [standard("feasibility")]
    if any(sample.feasible < len(sample.runs) for sample in results):
        feasibility.append(standard("unplaced"))
    notes = [each for note in STANDARD_NOTES for each in _note_tables(results, settings, note)]
    return {
        "Results": [standard("results"), standard("published"), *feasibility, *notes],
        "Statistics": [standard("ranks"), standard("wins"), standard("tests")],
        "Protocol": [standard("protocol"), standard("instances")],
    }


def _note_tables(results: Results, settings: Settings, measure: str) -> Iterator[Request]:
    """Beside published figures on the datasets that have any, and alone on the others."""
    request = partial(settings.standard, name=measure.removeprefix(NOTE), measure=measure)
    unquoted = [
        part.datasets[0]
        for part in results.by_dataset()
        if not Literature.of(part, measure).usual(part)
    ]
    if unquoted == results.datasets:
        yield request("results")
        return
    yield request("published")
    if unquoted:
        yield request("results", datasets=tuple(unquoted))


def _make(
    requests: Iterable[Request],
    makers: Mapping[str, Callable[[Results, Request], Iterator[Item]]],
    results: Results,
    remarks: list[str] | None = None,
) -> Iterator[tuple[str, Item]]:
    """Each table or plot with its preferred file name. A request with none adds a remark."""
    for request in requests:
        chosen = results.select(request.datasets, request.instances, request.algorithms)
        items = list(makers[request.kind](chosen, request)) if chosen.samples else []
        stem = request.name or request.kind
        if not items and remarks is not None:
            remarks.append(f"{stem} is left out: these runs hold nothing for it.")
        title = f"{request.title.rstrip('.')}. " if request.title else ""
        for item in items:
            yield _safe(f"{stem}_{item.scope}"), replace(item, caption=title + item.caption)


def _name(
    items: Iterable[tuple[str, Item]], taken: set[str], replaced: Container[str] = ()
) -> dict[str, Item]:
    """Make the file names unique, and skip those that the config's own items have `replaced`."""
    named = {}
    for preferred, item in items:
        if preferred not in replaced:
            names = chain([preferred], (f"{preferred}_{copy}" for copy in count(2)))
            name = next(name for name in names if name not in taken)
            taken.add(name)
            named[name] = item
    return named


def _safe(name: str) -> str:
    """Safe for a file, a LaTeX label and a link."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9]+", "_", plain)[:_LONGEST_NAME].strip("_") or "item"
