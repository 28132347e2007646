"""Write a report's files."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from etp_exp.errors import InputError
from etp_exp.report.collecting import Folders, as_paths
from etp_exp.report.document import Document, compose
from etp_exp.report.files import Content, replace_report
from etp_exp.report.frame import runs_csv
from etp_exp.report.loading import Cut, load, settings_for
from etp_exp.report.render.latex import table_latex
from etp_exp.report.render.markdown import table_markdown
from etp_exp.report.render.spreadsheet import table_csv
from etp_exp.report.results import Results
from etp_exp.report.settings import check_settings
from etp_exp.report.verdict import Summary
from etp_exp.waiting import with_progress


def write_report(
    folders: Folders,
    out: Path | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    plots: bool = True,
    on_results: Callable[[Results], object] = lambda results: None,
    on_summary: Callable[[Summary], None] = lambda summary: None,
) -> Path:
    """Report on the runs in `folders`, and return the report's folder.

    Args:
        folders: Result folders, or files like runs.csv.
        out: Where to write; by default, the `report_folder` of the first of them.
        options: The fields of `Cut`, and keys that replace those of the plans' `report` sections.
        plots: Whether to draw the plots too.
        on_results: Gets the runs as soon as they are read.
        on_summary: Gets the summary once the files are written.
    """
    from etp_exp.report.render.pages import pages

    paths, options = as_paths(folders), dict(options or {})
    cut = Cut.take_from(options)
    check_settings(options | {"measure": None})  # a mistake need not wait for the reading
    results = load(paths, cut, trajectories=plots)
    on_results(results)
    document = compose(results, settings_for(results, options), plots=plots)
    folder = Path(out or report_folder(paths[0]))
    files: dict[str, Content] = {**_table_files(document), **pages(document, results, folder)}
    for section in document.sections:
        files |= {f"{name}.pdf": plot.pdf for name, plot in section.plots.items()}
    files["runs.csv"] = runs_csv(results, folder)
    if any(path.resolve().parent == folder.resolve() and path.name in files for path in paths):
        raise InputError(f"{folder}: the report would replace its own input; choose another --out")
    own_folder = folder.resolve() == report_folder(paths[0]).resolve()
    try:
        replace_report(folder, files, own_folder=own_folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot write the report: {error.strerror}") from None
    on_summary(document.summary)
    return folder


def report_folder(source: Path) -> Path:
    """That of a runs.csv is not `report`, which may hold the fuller report of the records."""
    return source.with_name(f"{source.stem}_report") if source.is_file() else source / "report"


def table_files(results: Results) -> dict[str, str]:
    """The text of the report's tables by file name. Nothing is written."""
    return _table_files(compose(results, check_settings(results.settings), plots=False))


def _table_files(document: Document) -> dict[str, str]:
    tables = [item for section in document.sections for item in section.tables.items()]
    files = {}
    for name, table in with_progress(tables, "writing the tables"):
        files[f"{name}.tex"] = table_latex(table, name)
        files[f"{name}.md"] = table_markdown(table)
        files[f"{name}.csv"] = table_csv(table)
    return files
