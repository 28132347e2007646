"""Decide what a report holds: what its config names, then the standard tables and plots."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from operator import call
from typing import TypeVar

from etp_exp.problem.wording import listed
from etp_exp.report.forking import forked_map
from etp_exp.report.items import Plot, Subject, Table
from etp_exp.report.measures import NOTE, STANDARD_NOTES, is_time
from etp_exp.report.render.charts import Chart, charts
from etp_exp.report.results import Results
from etp_exp.report.settings import PLOTS, TRACED, Request, Settings
from etp_exp.report.stats.scores import has_note
from etp_exp.report.tables import MAKERS
from etp_exp.report.tables.literature import Literature, departures, exclusions
from etp_exp.report.verdict import Summary, summarise
from etp_exp.waiting import with_progress

Item = TypeVar("Item", Table, Plot)
Named = TypeVar("Named")
_Makers = Mapping[str, Callable[[Results, Request], Iterator[Item]]]
_Pictures = list[tuple[str, "Picture"]]  # each with its preferred file name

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
    """A whole report, before any output format has rendered it."""

    title: str
    summary: Summary
    sections: list[Section]


def compose(results: Results, settings: Settings, *, plots: bool) -> Document:
    names = {"report", "index", "runs"}
    summary = summarise(results, settings)
    remarks = summary.caveats + _without_published_figures(results, settings)
    literature = (Literature.of(part, settings.measure) for part in results.by_dataset())
    if results.quoted and not any(each.from_user for each in literature):
        remarks.append("None of the published figures in your file is of this report's measure.")
    own = Section("The experiment's own tables and plots")
    own.tables = _name(_tables(results, settings.tables, remarks), names)
    sections = [own]
    for title, requests in _standard_tables(results, settings).items():
        fresh = _tables(results, [each for each in requests if each not in settings.tables], [])
        sections.append(Section(title, _name(fresh, names, own.tables)))
    if plots:
        kinds = [kind for kind in PLOTS if not (results.from_table and kind in TRACED)]
        requests = [each for each in map(settings.standard, kinds) if each not in settings.plots]
        asked, standard, curves = _draw(results, settings, requests)
        own.plots = _name(_found(settings.plots, asked, remarks), names)
        sections.insert(-1, Section("Plots", plots=_name(chain(*standard), names, own.plots)))
        sections.insert(2, Section("Curves", charts=curves))
    filled = [each for each in sections if each.tables or each.plots or each.charts]
    title = listed(results.experiments) or listed(results.datasets)
    return Document(title, replace(summary, caveats=remarks), filled)


def _without_published_figures(results: Results, settings: Settings) -> list[str]:
    """Nobody looks for published figures on synthetic instances, unless a table asks for some."""
    if any(each.published or each.kind == "published" for each in settings.tables):
        return exclusions(results)
    real = (s for s in results if not (s.instance.info and s.instance.info.synthetic))
    return exclusions(results.keep(real))


def make_tables(results: Results, request: Request) -> Iterator[tuple[str, Table]]:
    """The tables of one request, each with its preferred file name.

    One that stands for a paper's table says which of our algorithms depart from their papers.
    """
    as_a_papers = request.name or request.published or request.kind in ("published", "study")
    for name, table in _make(results, request, MAKERS):
        if as_a_papers and request.kind not in ("instances", "protocol"):
            shown = results.select(request.datasets, request.instances, request.algorithms)
            table = replace(table, notes=[*table.notes, *departures(shown)])
        yield name, table


def _tables(
    results: Results, requests: Sequence[Request], remarks: list[str]
) -> Iterator[tuple[str, Table]]:
    shown = with_progress(requests, "making the tables")
    return _found(requests, [list(make_tables(results, each)) for each in shown], remarks)


def _found(
    requests: Sequence[Request], made: Sequence[Sequence[Named]], remarks: list[str]
) -> Iterator[Named]:
    """All that was made. A request that gave nothing adds a remark."""
    for request, items in zip(requests, made, strict=True):
        if not items:
            name = request.name or request.kind
            remarks.append(f"{name} is left out, since these runs have no figures for it.")
        yield from items


def _standard_tables(results: Results, settings: Settings) -> dict[str, list[Request]]:
    standard = settings.standard
    kinds = ["overview", "sweep", "results", "published", "feasibility"]
    if any(sample.feasible < len(sample.runs) for sample in results):
        kinds.append("unplaced")
    if any(sample.feasible < len(sample.recorded) for sample in results) or is_time(
        settings.measure
    ):
        kinds.append("runtime")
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
    results: Results, settings: Settings, standard: Sequence[Request]
) -> tuple[list[_Pictures], list[_Pictures], list[Chart]]:
    """The pictures of the config's own requests and of the standard ones, and the page's charts.

    They take most of a report's time, and so are drawn side by side.
    """
    from etp_exp.report.plots import MAKERS

    requests = [*settings.plots, *standard]
    jobs: list[Callable[[], list]] = [partial(_pictures, results, r, MAKERS) for r in requests]
    jobs.append(partial(_charts, results, settings))
    *pictures, curves = forked_map(call, jobs, "drawing the plots")
    by_position: dict[int, Subject] = {each.position: each for each in results.algorithms}
    for group in pictures:  # an algorithm that comes back from another process is a copy
        for at, (name, picture) in enumerate(group):
            about = [s if isinstance(s, str) else by_position[s.position] for s in picture.about]
            group[at] = name, replace(picture, about=about)
    return pictures[: len(settings.plots)], pictures[len(settings.plots) :], curves


def _pictures(results: Results, request: Request, makers: _Makers[Plot]) -> _Pictures:
    from etp_exp.report.plots.canvas import saved

    request = replace(request, name=request.name or _PLOT_NAMES.get(request.kind))
    pictures = []
    for name, plot in _make(results, request, makers):
        pdf, svg = saved(plot.figure, "pdf"), saved(plot.figure, "svg")
        pictures.append((name, Picture(plot.caption, plot.about or [plot.scope], pdf, svg)))
    return pictures


def _charts(results: Results, settings: Settings) -> list[Chart]:
    return [] if results.from_table else list(charts(results, settings.standard("convergence")))


def _note_tables(results: Results, settings: Settings, measure: str) -> Iterator[Request]:
    """Beside published figures on the datasets that have any, and alone on the others."""
    if not any(has_note(sample, measure) for sample in results):
        return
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


def _make(results: Results, request: Request, makers: _Makers[Item]) -> Iterator[tuple[str, Item]]:
    """Each table or plot of a request, with its preferred file name."""
    chosen = results.select(request.datasets, request.instances, request.algorithms)
    if not chosen.samples or (request.kind in TRACED and chosen.from_table):
        return
    title = f"{request.title.rstrip('.')}. " if request.title else ""
    for item in makers[request.kind](chosen, request):
        name = _safe(f"{request.name or request.kind}_{item.scope}")
        yield name, replace(item, caption=title + item.caption)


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
