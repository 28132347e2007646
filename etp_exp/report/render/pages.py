"""The whole report as one LaTeX document, and as one HTML page that needs no other file."""

from base64 import b64encode
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from etp_exp.report import provenance
from etp_exp.report.document import Document
from etp_exp.report.items import spans
from etp_exp.report.render.latex_text import escape
from etp_exp.report.results import Results

_HTML = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    undefined=StrictUndefined,
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_HTML.filters |= {"base64": lambda data: b64encode(data).decode(), "spans": spans}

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


def pages(document: Document, results: Results) -> dict[str, str]:
    """The text of each page, by its file's name."""
    facts = {
        "document": document,
        "origins": provenance.origins(results),
        "parameters": provenance.parameters(results),
        "failures": provenance.failures(results),
    }
    return {
        name: environment.get_template(f"{name}.jinja").render(facts)
        for name, environment in (("report.tex", _LATEX), ("index.html", _HTML))
    }
