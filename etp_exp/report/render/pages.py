"""The whole report as one LaTeX document, and as one HTML page that needs no other file."""

from base64 import b64encode
from collections.abc import Iterable
from functools import partial
from itertools import accumulate
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from etp_exp.report import provenance
from etp_exp.report.document import Document
from etp_exp.report.items import Entry, Subject, spans
from etp_exp.report.render.latex_text import escape
from etp_exp.report.render.run_lists import RunLists
from etp_exp.report.results import ReportedAlgorithm, Results

_PICTURE_BYTES = 6_000_000  # the page only links to the largest plots, if they would pass this

_HTML = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    undefined=StrictUndefined,
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_HTML.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}

# Braces belong to LaTeX here.
_LATEX = _HTML.overlay(
    autoescape=False,
    block_start_string="<%",
    block_end_string="%>",
    variable_start_string="<<",
    variable_end_string=">>",
    comment_start_string="<#",
    comment_end_string="#>",
)
_LATEX.filters["tex"] = escape


def pages(document: Document, results: Results, folder: Path) -> dict[str, str]:
    """The text of each page, by its file's name. Its links start from `folder`."""
    facts = {
        "document": document,
        "origins": provenance.origins(results),
        "parameters": provenance.parameters(results),
        "failures": provenance.failures(results),
    }
    page = _HTML.get_template("index.html.jinja").render(
        facts,
        results=results,
        run_lists=RunLists(results, folder),
        pictures=_pictures(document),
        plotly=_plotly() if any(section.charts for section in document.sections) else "",
        spans=spans,
        sort_key=_sort_key,
        classes=partial(_classes, results.datasets),
    )
    return {"report.tex": _LATEX.get_template("report.tex.jinja").render(facts), "index.html": page}


def _plotly() -> str:
    from plotly.offline import get_plotlyjs

    return get_plotlyjs()


def _pictures(document: Document) -> dict[str, str]:
    """The plots that fit on the page, in Base64, the smallest first."""
    plots = [item for section in document.sections for item in section.plots.items()]
    plots.sort(key=lambda item: len(item[1].svg))
    totals = accumulate(len(plot.svg) for _, plot in plots)
    return {
        name: b64encode(plot.svg).decode()
        for (name, plot), total in zip(plots, totals, strict=True)
        if total * 4 / 3 <= _PICTURE_BYTES
    }


def _classes(datasets: list[str], subjects: Iterable[Subject | None]) -> str:
    """The CSS classes by which the filters hide something, such as "a2 d0"."""
    return " ".join(
        f"a{each.position}" if isinstance(each, ReportedAlgorithm) else f"d{datasets.index(each)}"
        for each in subjects
        if isinstance(each, ReportedAlgorithm) or (each is not None and each in datasets)
    )


def _sort_key(entry: Entry) -> str:
    """A cell sorts by its mean or else its first figure. Without one, it sorts as text."""
    data = entry.data or {}
    value = data.get("mean", next(iter(data.values()), None))
    return f"{value:.8g}" if isinstance(value, int | float) else ""
