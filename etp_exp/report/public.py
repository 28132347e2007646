"""A report's tables, plots and verdict, for scripts and notebooks."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from etp_exp.errors import InputError, unknown
from etp_exp.report.collecting import Folders, arrange, collect
from etp_exp.report.reading import read_frame
from etp_exp.report.results import Results, matches
from etp_exp.report.settings import TRACED, PlotKind, Request, TableKind, check_settings
from etp_exp.report.tables import MAKERS
from etp_exp.report.verdict import summarise

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def table(
    dir: "Folders | DataFrame", kind: TableKind, *, unplanned: bool = False, **options: Any
) -> "DataFrame":
    """One of the report's tables, with the columns of its CSV file.

    Args:
        dir: A result folder, or several; or a DataFrame with the columns of runs.csv.
        kind: Which table, as in an experiment's `report.tables`.
        unplanned: Include the records that the folder's plan does not name.
        **options: The keys of such an entry: `datasets`, `instances`, `algorithms`, `measure`,
            `baseline`, `alpha` and so on. The experiment's own shared options are the defaults.

    Returns:
        The unrounded figures. Most kinds make a table for each dataset. These come one below the
        other, and the first column, `Part`, says which a row belongs to. `attrs["captions"]` has
        each part's caption and notes.

    Raises:
        InputError: The folder, kind or an option is wrong, or the runs hold nothing for this table.

    Example:
        >>> etp_exp.report.table("results/demo", "tests", measure="seconds_to_feasible")
    """
    import pandas as pd

    results = _results(dir, unplanned)
    chosen, request = _request(results, "tables", kind, options)
    tables = list(MAKERS[kind](chosen, request))
    if not tables:
        raise InputError(f"these runs hold nothing for the table {kind}")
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
        dir: A result folder, or several; or a DataFrame with the columns of runs.csv.
        kind: Which plot, as in an experiment's `report.plots`.
        part: Which figure, if there are several. Mostly this is a dataset's name.
        unplanned: Include the records that the folder's plan does not name.
        **options: The keys of such an entry: `datasets`, `instances`, `algorithms`, `measure`,
            `seed`, `target` and so on.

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

    results = _results(dir, unplanned, trajectories=kind in TRACED)
    chosen, request = _request(results, "plots", kind, options)
    plots = {each.scope: each for each in MAKERS[kind](chosen, request)}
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
        dir: A result folder, or several; or a DataFrame with the columns of runs.csv.
        unplanned: Include the records that the folder's plan does not name.
        **options: Keys of an experiment's `report` section: `measure`, `alpha` or `post_hoc`.

    Returns:
        A few lines for each dataset, and then the caveats.

    Raises:
        InputError: The folder holds no results, or an option is wrong.

    Example:
        >>> print(etp_exp.report.summary("results/demo", alpha=0.01))
    """
    results = _results(dir, unplanned)
    return str(summarise(results, check_settings({**results.settings, **options})))


def _results(source: "Folders | DataFrame", unplanned: bool, trajectories: bool = False) -> Results:
    from pandas import DataFrame

    if not isinstance(source, DataFrame):
        return collect(source, unplanned=unplanned, trajectories=trajectories)
    if trajectories:
        raise InputError("a table of runs has no trajectories; give the result folder")
    return arrange(read_frame(source))


def _request(
    results: Results, key: str, kind: str, options: Mapping[str, Any]
) -> tuple[Results, Request]:
    """A name that matches nothing is a mistake here, though not in a config that has been cut."""
    settings = check_settings({**results.settings, key: [{**options, "kind": kind}]})
    (request,) = getattr(settings, key)
    algorithms = [each.name for each in results.algorithms]
    for noun, patterns, names in [
        ("dataset", request.datasets, results.datasets),
        ("instance", request.instances, [each.name for each in results.instances]),
        ("algorithm", request.algorithms, algorithms),
        ("baseline", [request.baseline] * ("baseline" in options), algorithms),
    ]:
        for pattern in filter(None, patterns):
            if not any(matches(name, [pattern]) for name in names):
                raise InputError(unknown(noun, pattern, names))
    chosen = results.select(request.datasets, request.instances, request.algorithms)
    if not chosen.samples:
        raise InputError("no run is of those datasets, instances and algorithms together")
    return chosen, request
