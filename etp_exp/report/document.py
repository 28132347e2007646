"""Decide what a report holds: what its config names, then the standard tables and plots."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from etp_exp.report.caveats import caveats
from etp_exp.report.measures import NOTE, STANDARD_NOTES
from etp_exp.report.plot import Plot
from etp_exp.report.results import Results
from etp_exp.report.settings import PLOTS, Request, Settings
from etp_exp.report.table import Table
from etp_exp.report.tables import MAKERS
from etp_exp.report.tables.literature import Literature, exclusions
from etp_exp.report.wording import listed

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
    own = Section("The experiment's own tables and plots")
    sections, remarks = [own], caveats(results) + exclusions(results)
    own.tables = _make(settings.tables, MAKERS, results, names, remarks)
    for title, requests in _standard_tables(results, settings).items():
        fresh = [request for request in requests if request not in settings.tables]
        sections.append(Section(title, _make(fresh, MAKERS, results, names, [])))
    if plots:
        from etp_exp.report.plots import MAKERS as PLOT_MAKERS

        own.plots = _make(settings.plots, PLOT_MAKERS, results, names, remarks)
        kinds = [kind for kind in PLOTS if all(kind != asked.kind for asked in settings.plots)]
        standard = _make(map(settings.standard, kinds), PLOT_MAKERS, results, names, [])
        sections.insert(-1, Section("Plots", plots=standard))
    title = listed(results.experiments)
    return Document(title, remarks, [each for each in sections if each.tables or each.plots])


def _standard_tables(results: Results, settings: Settings) -> dict[str, list[Request]]:
    standard = settings.standard
    feasibility, notes = [standard("feasibility")], []
    if any(sample.feasible < len(sample.runs) for sample in results):
        feasibility.append(standard("unplaced"))
    for measure in STANDARD_NOTES:
        quoted = any(Literature.of(part, measure).methods for part in results.by_dataset())
        kind = "published" if quoted else "results"
        notes.append(standard(kind, name=measure.removeprefix(NOTE), measure=measure))
    return {
        "Results": [standard("results"), standard("published"), *feasibility, *notes],
        "Statistics": [standard("ranks"), standard("wins"), standard("tests")],
        "Protocol": [standard("protocol"), standard("instances")],
    }


def _make(
    requests: Iterable[Request],
    makers: Mapping[str, Callable[[Results, Request], Iterator[Item]]],
    results: Results,
    names: set[str],
    remarks: list[str],
) -> dict[str, Item]:
    """Make and name the items. A request that yields none adds to the `remarks`."""
    made: dict[str, Item] = {}
    for request in requests:
        chosen = results.select(request.datasets, request.instances, request.algorithms)
        items = list(makers[request.kind](chosen, request)) if chosen.samples else []
        stem = request.name or request.kind
        if not items:
            remarks.append(f"{stem} is left out: these runs hold nothing for it.")
        for item in items:
            caption = (
                f"{request.title.rstrip('.')}. {item.caption}" if request.title else item.caption
            )
            made[_claim(f"{stem}_{item.scope}", names)] = replace(item, caption=caption)
    return made


def _claim(wish: str, names: set[str]) -> str:
    """A name that is not yet taken, and is safe for a file, a LaTeX label and a link."""
    plain = unicodedata.normalize("NFKD", wish).encode("ascii", "ignore").decode().lower()
    name = stem = re.sub(r"[^a-z0-9]+", "_", plain)[:_LONGEST_NAME].strip("_") or "item"
    copies = 1
    while name in names:
        copies += 1
        name = f"{stem}_{copies}"
    names.add(name)
    return name
