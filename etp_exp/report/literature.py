"""The literature's figures on a benchmark, for scripts and notebooks."""

from typing import TYPE_CHECKING

from etp_exp.datasets import published as figures
from etp_exp.datasets.dataset import natural_order
from etp_exp.errors import InputError, unknown

if TYPE_CHECKING:
    from pandas import DataFrame


def published(dataset: str, measure: str = "cost") -> "DataFrame":
    """The published figures of a benchmark dataset, with a row for each instance.

    Args:
        dataset: Its name in the catalogue.
        measure: A column of `load_runs`, such as `unplaced` or `seconds_to_feasible`. Papers give
            Carter's costs as `cost_per_student`, so under `cost` it has only the best known.

    Returns:
        The columns `best_known`, `lower_bound` and `best_mean`, and `KEY.best` and `KEY.mean` for
        each method. What we do not hold is NaN. `best_mean` leaves out runs that a paper made with
        several times its usual limit. `attrs["methods"]` has each method's source, limit and runs,
        and `attrs["best_known"]` the source of each instance's best known figure.

    Raises:
        InputError: We hold no figures of that dataset and measure.

    Example:
        >>> etp_exp.report.published("itc2002")["best_mean"].sum()
    """
    import pandas as pd

    if not (names := figures.instances(dataset)):
        raise InputError(unknown("dataset with published figures", dataset, figures.datasets()))
    printed = {"cost": "", "cost_per_student": "cost"} if dataset == "carter" else {}
    methods = figures.methods(dataset, printed.get(measure, measure))
    known = figures.best_known(dataset, measure)
    columns: dict[str, dict[str, float]] = {
        "best_known": {name: each.value for name, each in known.items()},
        "lower_bound": {k: v.value for k, v in figures.lower_bounds(dataset, measure).items()},
        "best_mean": {},
    }
    for key, method in methods.items():
        rows = method.figures.items()
        columns[f"{key}.best"] = {name: float(each.best) for name, each in rows if each.best}
        columns[f"{key}.mean"] = {name: float(each.mean) for name, each in rows if each.mean}
    if not any(columns.values()):
        raise InputError(f"we hold no published figures of {measure!r} on {dataset}")
    frame = pd.DataFrame(
        columns, index=pd.Index(sorted(names, key=natural_order), name="instance"), dtype=float
    )
    usual = [f"{key}.mean" for key, method in methods.items() if not method.extended]
    frame["best_mean"] = frame[usual].min(axis="columns")
    frame.attrs["methods"] = {
        key: {"source": method.source, "limit": method.limit, "runs": method.runs}
        for key, method in methods.items()
    }
    frame.attrs["best_known"] = {name: each.source for name, each in known.items()}
    return frame
