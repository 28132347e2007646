"""Write a report's files."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from etp_exp.errors import InputError, unknown
from etp_exp.report.collecting import Folders, as_paths, collect
from etp_exp.report.document import Document, compose
from etp_exp.report.frame import write_runs
from etp_exp.report.render.latex import table_latex
from etp_exp.report.render.markdown import table_markdown
from etp_exp.report.render.pages import pages
from etp_exp.report.render.spreadsheet import table_csv
from etp_exp.report.settings import check_settings
from etp_exp.report.verdict import Summary

_MANIFEST = ".written"


def write_report(
    folders: Folders,
    out: Path | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    unplanned: bool = False,
    plots: bool = True,
    on_summary: Callable[[Summary], None] = lambda summary: None,
) -> Path:
    """Report on the runs in `folders`, into `out` or else the first folder's `report`.

    `options` replace keys of the plans' `report` sections. `on_summary` gets the verdict once the
    files are written. Returns the report's folder.
    """
    paths, options = as_paths(folders), options or {}
    check_settings(options)
    results = collect(paths, unplanned=unplanned, trajectories=plots)
    settings = check_settings({**results.settings, **options})
    names = [algorithm.name for algorithm in results.algorithms]
    if "baseline" in options and options["baseline"] not in names:
        raise InputError(unknown("baseline", options["baseline"], names))
    document = compose(results, settings, plots=plots)
    files: dict[str, str | bytes] = {**_table_files(document), **pages(document, results)}
    for section in document.sections:
        files |= {f"{name}.pdf": plot.pdf for name, plot in section.plots.items()}
    folder = Path(out or paths[0] / "report")
    try:
        _replace_files(folder, files)
        write_runs(results, folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot write the report: {error.strerror}") from None
    on_summary(document.summary)
    return folder


def table_files(folder: Path, dataset: str | None = None) -> dict[str, str]:
    """The text of the report's tables by file name, for one dataset or all. Nothing is written."""
    results = collect(folder)
    settings = check_settings(results.settings)
    chosen = results.keep(s for s in results if dataset in (None, s.instance.dataset))
    return _table_files(compose(chosen, settings, plots=False))


def _table_files(document: Document) -> dict[str, str]:
    files = {}
    for section in document.sections:
        for name, table in section.tables.items():
            files[f"{name}.tex"] = table_latex(table, name)
            files[f"{name}.md"] = table_markdown(table)
            files[f"{name}.csv"] = table_csv(table)
    return files


def _replace_files(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Write the files, and remove those left from an earlier report. The user's own stay."""
    folder.mkdir(parents=True, exist_ok=True)
    manifest = folder / _MANIFEST
    earlier = set(manifest.read_text(errors="replace").split()) if manifest.exists() else set()
    for file in folder.iterdir():
        if file.name in earlier and file.name not in files:
            file.unlink(missing_ok=True)
    manifest.write_text("\n".join(files) + "\n")
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
