"""Decide what a report holds: what its config names, then the standard tables and plots."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from typing import TypeVar

from etp_exp.problem.wording import listed
from etp_exp.report.items import Plot, Subject, Table
from etp_exp.report.measures import NOTE, STANDARD_NOTES, is_time
from etp_exp.report.render.charts import Chart, charts
from etp_exp.report.results import Results
from etp_exp.report.settings import PLOTS, Request, Settings
from etp_exp.report.tables import MAKERS
from etp_exp.report.tables.literature import Literature, exclusions
from etp_exp.report.verdict import Summary, summarise

Item = TypeVar("Item", Table, Plot)
Named = TypeVar("Named")

_LONGEST_NAME = 100
_PLOT_NAMES = {"sweep": "sweep_plot"}  # where a table has the kind's name


@dataclass(frozen=True)
class Picture:
    """A plot as the bytes of its files, which take far less memory than its figure."""

    caption: str
    about: Sequence[Subject]
    pdf: bytes
    svg: bytes


@dataclass
class Section:
    """Tables and plots, by the names of their files."""

    title: str
    tables: dict[str, Table] = field(default_factory=dict)
    plots: dict[str, Picture] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)  # on the page alone


@dataclass(frozen=True)
class Document:
    title: str
    summary: Summary
    sections: list[Section]


def compose(results: Results, settings: Settings, *, plots: bool) -> Document:
    names = {"report", "index", "runs"}
    summary = summarise(results, settings)
    remarks = summary.caveats + exclusions(results)
    own = Section("The experiment's own tables and plots")
    own.tables = _name(_make(settings.tables, MAKERS, results, remarks), names)
    sections = [own]
    for title, requests in _standard_tables(results, settings).items():
        fresh = _make([each for each in requests if each not in settings.tables], MAKERS, results)
        sections.append(Section(title, _name(fresh, names, own.tables)))
    if plots:
        own.plots = _name(_draw(settings.plots, results, remarks), names)
        requests = [each for each in map(settings.standard, PLOTS) if each not in settings.plots]
        sections.insert(
            -1, Section("Plots", plots=_name(_draw(requests, results), names, own.plots))
        )
        curves = list(charts(results, settings.standard("convergence")))
        sections.insert(2, Section("Curves", charts=curves))
    filled = [each for each in sections if each.tables or each.plots or each.charts]
    return Document(listed(results.experiments), replace(summary, caveats=remarks), filled)


def _standard_tables(results: Results, settings: Settings) -> dict[str, list[Request]]:
    standard = settings.standard
    kinds = ["overview", "sweep", "results", "published", "feasibility"]
    kinds += ["unplaced"] * any(sample.feasible < len(sample.runs) for sample in results)
    unsuccessful = any(sample.feasible < len(sample.recorded) for sample in results)
    kinds += ["runtime"] * (unsuccessful or is_time(settings.measure))
    times = dict.fromkeys(each.measure for each in (*settings.tables, *settings.plots))
    runtimes = [
        standard("runtime", name=f"runtime_{measure}", measure=measure)
        for measure in times
        if is_time(measure) and measure != settings.measure
    ]
    notes = [each for note in STANDARD_NOTES for each in _note_tables(results, settings, note)]
    return {
        "Results": [*map(standard, kinds), *runtimes],
        "Statistics": list(map(standard, ["ranks", "pairs", "wins", "tests"])),
        "The stages' notes": notes,
        "Protocol": [standard("protocol"), standard("instances")],
    }


def _draw(
    requests: Iterable[Request], results: Results, remarks: list[str] | None = None
) -> Iterator[tuple[str, Picture]]:
    from etp_exp.report.plots import MAKERS
    from etp_exp.report.plots.canvas import saved

    named = (replace(each, name=each.name or _PLOT_NAMES.get(each.kind)) for each in requests)
    for name, plot in _make(named, MAKERS, results, remarks):
        pdf, svg = saved(plot.figure, "pdf"), saved(plot.figure, "svg")
        yield name, Picture(plot.caption, plot.about or [plot.scope], pdf, svg)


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
        stem, item = request.name or request.kind, None
        title = f"{request.title.rstrip('.')}. " if request.title else ""
        for item in makers[request.kind](chosen, request) if chosen.samples else ():
            yield _safe(f"{stem}_{item.scope}"), replace(item, caption=title + item.caption)
        if item is None and remarks is not None:
            remarks.append(f"{stem} is left out: these runs hold nothing for it.")


def _name(
    items: Iterable[tuple[str, Named]], taken: set[str], replaced: Container[str] = ()
) -> dict[str, Named]:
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
