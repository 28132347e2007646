"""A report's tables, plots and verdict, for scripts and notebooks."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from etp_exp.errors import InputError, unknown
from etp_exp.report.collecting import Folders
from etp_exp.report.document import make_tables
from etp_exp.report.items import Table
from etp_exp.report.loading import Cut, load, require_trajectories, resolved, settings_for
from etp_exp.report.render.latex import table_latex
from etp_exp.report.results import Results
from etp_exp.report.settings import TRACED, PlotKind, Request, TableKind, check_settings
from etp_exp.report.verdict import summarise
from etp_exp.report.writing import write_report

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def write(
    dir: Folders, out: str | PathLike | None = None, *, plots: bool = True, **options: Any
) -> Path:
    """Write a whole report, as `etp-exp report` does.

    Args:
        dir: A result folder or a runs.csv, or several.
        out: The folder to write into. By default it is the first folder's `report`.
        plots: Whether to draw the plots too.
        **options: The command's options: `algorithms`, `instances`, `datasets`, `measure`, `at`,
            `published_file`, `unplanned`, `statistics`, `baseline`, `test`, `post_hoc`, `alpha`.

    Returns:
        The report's folder.

    Raises:
        InputError: The folder or an option is wrong, or a file of yours is in the way.

    Example:
        >>> etp_exp.report.write("results/demo", "paper/tables", instances="demo1", at=1)
    """
    return write_report(dir, Path(out) if out else None, options=options, plots=plots)


@overload
def table(
    dir: "Folders | DataFrame", kind: TableKind, *, format: Literal["frame"] = ..., **options: Any
) -> "DataFrame": ...
@overload
def table(
    dir: "Folders | DataFrame", kind: TableKind, *, format: Literal["latex"], **options: Any
) -> str: ...
def table(
    dir: "Folders | DataFrame",
    kind: TableKind,
    *,
    format: Literal["frame", "latex"] = "frame",
    unplanned: bool = False,
    **options: Any,
) -> "DataFrame | str":
    """One of the report's tables, with the columns of its CSV file or as LaTeX.

    Args:
        dir: A result folder or a runs.csv, or several; or a DataFrame with that file's columns.
        kind: Which table, as in an experiment's `report.tables`.
        format: "frame" for a DataFrame, or "latex" for the text of the table's `.tex` file.
        unplanned: Include the records that the folder's plan does not name.
        **options: The keys of such an entry: `datasets`, `instances`, `algorithms`, `measure`,
            `baseline`, `alpha` and so on. The experiment's own shared options are the defaults.
            `at` and `published_file` are as in `write`.

    Returns:
        The unrounded figures. Most kinds make a table for each dataset. These come one below the
        other, and the first column, `Part`, says which a row belongs to. `attrs["captions"]` has
        each part's caption and notes. As LaTeX, each part is a float of its own.

    Raises:
        InputError: The folder, kind or an option is wrong, or the runs hold nothing for this table.

    Example:
        >>> etp_exp.report.table("results/demo", "tests", measure="seconds_to_feasible")
    """
    if format not in ("frame", "latex"):
        raise InputError(unknown("format", format, ["frame", "latex"]))
    cut = Cut.take_from(options, unplanned)
    results = load(dir, cut)
    request = _request(results, "tables", kind, options | {"algorithms": cut.algorithms})
    tables = list(make_tables(results, request))
    if not tables:
        raise InputError(f"these runs hold nothing for the table {kind}")
    if format == "latex":
        return "\n".join(table_latex(each, name) for name, each in tables)
    return _frame([each for _, each in tables])


def _frame(tables: list[Table]) -> "DataFrame":
    import pandas as pd

    rows = []
    for each in tables:
        headings, figures = each.data()
        part = {"Part": each.scope} if each.scope else {}
        rows += [part | dict(zip(headings, row, strict=True)) for row in figures]
    frame = pd.DataFrame(rows)
    frame.attrs["captions"] = {each.scope: " ".join([each.caption, *each.notes]) for each in tables}
    return frame


def plot(
    dir: "Folders | DataFrame",
    kind: PlotKind,
    part: str | None = None,
    *,
    unplanned: bool = False,
    **options: Any,
) -> "Figure":
    """One of the report's plots.

    Args:
        dir: A result folder or a runs.csv, or several; or a DataFrame with that file's columns.
        kind: Which plot, as in an experiment's `report.plots`.
        part: Which figure, if there are several. Mostly this is a dataset's name.
        unplanned: Include the records that the folder's plan does not name.
        **options: The keys of such an entry: `datasets`, `instances`, `algorithms`, `measure`,
            `seed`, `target` and so on. `at` is as in `write`.

    Returns:
        A Matplotlib figure, which shows itself in a notebook and is not known to pyplot.
        `get_label()` gives its caption.

    Raises:
        InputError: The folder, kind or an option is wrong, the runs hold nothing for this plot, or
            `part` is needed. The message then lists the parts.

    Example:
        >>> etp_exp.report.plot("results/demo", "convergence").savefig("convergence.pdf")
    """
    from etp_exp.report.plots import MAKERS

    cut = Cut.take_from(options, unplanned)
    results = load(dir, cut, trajectories=kind in TRACED)
    if kind in TRACED:
        require_trajectories(results)
    request = _request(results, "plots", kind, options | {"instances": cut.instances})
    plots = {each.scope: each for each in MAKERS[kind](results, request)}
    if not plots:
        raise InputError(f"these runs hold nothing for the plot {kind}")
    if part is None and len(plots) > 1:
        raise InputError(f"{kind} has several figures: give as `part` one of {', '.join(plots)}")
    if part is not None and part not in plots:
        raise InputError(unknown("part", part, plots))
    found = plots[part or next(iter(plots))]
    found.figure.set_label(found.caption)
    return found.figure


def summary(dir: "Folders | DataFrame", *, unplanned: bool = False, **options: Any) -> str:
    """The verdict that opens the report: who leads on each dataset, by how much and how surely.

    Args:
        dir: A result folder or a runs.csv, or several; or a DataFrame with that file's columns.
        unplanned: Include the records that the folder's plan does not name.
        **options: `algorithms`, `instances`, `datasets`, `measure`, `at`, `alpha` or `post_hoc`,
            as in `write`.

    Returns:
        A few lines for each dataset, and then the caveats.

    Raises:
        InputError: The folder holds no results, or an option is wrong.

    Example:
        >>> print(etp_exp.report.summary("results/demo", alpha=0.01))
    """
    results = load(dir, Cut.take_from(options, unplanned))
    return str(summarise(results, settings_for(results, options)))


def _request(results: Results, key: str, kind: str, options: dict[str, Any]) -> Request:
    entry = {**resolved(results, options), "kind": kind}
    (request,) = getattr(check_settings({**results.settings, key: [entry]}), key)
    return request
