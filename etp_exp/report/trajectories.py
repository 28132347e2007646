"""Every point of every run as one DataFrame, which may have millions of rows."""

from array import array
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from etp_exp.report.collecting import Folders
from etp_exp.report.forking import forked_map
from etp_exp.report.loading import Cut, load, require_trajectories
from etp_exp.report.points import Points, read_points
from etp_exp.report.results import RecordedRun, Sample
from etp_exp.report.slim_runs import BATCH

if TYPE_CHECKING:
    from pandas import DataFrame

_COLUMNS = ("seconds", "iterations", "best_cost", "current_cost", "unplaced", "temperature")
_COUNTS = ("iterations", "unplaced")


def load_trajectories(dir: Folders, *, unplanned: bool = False) -> "DataFrame":
    """The trajectories of the runs in a result folder, in long form.

    Args:
        dir: A result folder, or several.
        unplanned: Include the records that the folder's plan does not name.

    Returns:
        A row for each recorded moment of each run. `id`, `dataset`, `instance`, `algorithm`,
        `label` and `seed` are as in `load_runs`, but the texts are categories. `seconds`,
        `iterations`, `best_cost`, `current_cost`, `unplaced` and `temperature` are as the search
        reported them. `best_cost` is missing until the run is feasible. Where costs have two
        levels, `objective` is the best solution's cost, feasible or not. A failed run has no rows.

    Raises:
        InputError: The folder holds no results, or a record cannot be read.

    Example:
        >>> points = etp_exp.load_trajectories("results/demo")
        >>> points[points.best_cost <= 100].groupby("id").seconds.min()
    """
    import pandas as pd

    results = load(dir, Cut(unplanned=unplanned))
    require_trajectories(results)
    runs = [(sample, run) for sample in results for run in sample.runs]
    names = list(_COLUMNS)
    if any(each.info and each.info.two_level for each in results.instances):
        names.append("objective")
    sizes, points = _read([run for _, run in runs], names)
    columns = _names_of(runs, sizes)
    for name in names:
        values = np.frombuffer(points.pop(name))
        columns[name] = _whole(values) if name in _COUNTS else values
    return pd.DataFrame(columns, copy=False)


def _read(runs: list[RecordedRun], names: list[str]) -> tuple[list[int], dict[str, array]]:
    """Each run's number of points, and the columns. These grow in place, so none is held twice."""

    def read_batch(start: int) -> list[np.ndarray]:
        batch = runs[start : start + BATCH]
        found = (read_points(run.file) for run in batch if run.file)
        return [_as_block(points, names) for points in found]

    doing = f"reading trajectories by the {BATCH}"
    batches = forked_map(read_batch, range(0, len(runs), BATCH), doing)
    sizes, columns = [], {name: array("d") for name in names}
    for block in chain.from_iterable(batches):
        sizes.append(block.shape[1])
        for column, values in zip(columns.values(), block, strict=True):
            column.frombytes(values.tobytes())
    return sizes, columns


def _as_block(points: Points, names: list[str]) -> np.ndarray:
    absent = np.full(len(points.get("seconds", ())), np.nan)
    return np.array([points.get(name, absent) for name in names])


def _names_of(runs: Sequence[tuple[Sample, RecordedRun]], sizes: list[int]) -> dict[str, Any]:
    """The columns that say which run a row is of. As categories, a row takes a byte or two."""
    import pandas as pd

    texts = {
        "id": [run.record.id for _, run in runs],
        "dataset": [sample.instance.dataset for sample, _ in runs],
        "instance": [sample.instance.name for sample, _ in runs],
        "algorithm": [sample.algorithm.name for sample, _ in runs],
        "label": [sample.algorithm.label for sample, _ in runs],
    }
    repeats = np.array(sizes, dtype=int)
    columns: dict[str, Any] = {
        name: pd.Categorical(values).repeat(repeats) for name, values in texts.items()
    }
    return columns | {"seed": np.array([run.record.seed for _, run in runs]).repeat(repeats)}


def _whole(values: np.ndarray) -> Any:
    import pandas as pd

    absent = np.isnan(values)
    values[absent] = 0
    return pd.arrays.IntegerArray(values.astype(np.int64), absent)
