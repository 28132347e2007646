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
        and `attrs["best_known"]` the source of each instance's best known figure. Where costs have
        two levels, as in `xhstt`, each column has the first level in `COLUMN.infeasibility`.

    Raises:
        InputError: We hold no figures of that dataset and measure.

    Example:
        >>> etp_exp.report.published("itc2002")["best_mean"].sum()
    """
    import pandas as pd

    names = figures.instances(dataset)
    if not names:
        raise InputError(unknown("dataset with published figures", dataset, figures.datasets()))
    printed = {"cost": "", "cost_per_student": "cost"} if dataset == "carter" else {}
    methods = figures.methods(dataset, printed.get(measure, measure))
    known = figures.best_known(dataset, measure)
    bounds = figures.lower_bounds(dataset, measure)
    levels: dict[str, dict[str, tuple[float, float]]] = {
        "best_known": {name: (each.infeasibility, each.value) for name, each in known.items()},
        "lower_bound": {name: (each.infeasibility, each.value) for name, each in bounds.items()},
        "best_mean": {},
    }
    for key, method in methods.items():
        rows = method.figures.items()
        levels[f"{key}.best"] = {name: figures.levels(f.best) for name, f in rows if f.best}
        levels[f"{key}.mean"] = {name: figures.levels(f.mean) for name, f in rows if f.mean}
        for name, mean in {} if method.extended else levels[f"{key}.mean"].items():
            levels["best_mean"][name] = min(mean, levels["best_mean"].get(name, mean))
    if not any(levels.values()):
        raise InputError(f"we hold no published figures of {measure!r} on {dataset}")
    columns = {key: {name: cost for name, (_, cost) in own.items()} for key, own in levels.items()}
    if any(infeasibility for own in levels.values() for infeasibility, _ in own.values()):
        for key, own in levels.items():
            columns[f"{key}.infeasibility"] = {name: pair[0] for name, pair in own.items()}
    frame = pd.DataFrame(
        columns, index=pd.Index(sorted(names, key=natural_order), name="instance"), dtype=float
    )
    frame.attrs["methods"] = {
        key: {"source": method.source, "limit": method.limit, "runs": method.runs}
        for key, method in methods.items()
    }
    frame.attrs["best_known"] = {name: each.source for name, each in known.items()}
    return frame
