"""Every point of every run as one DataFrame, which may have millions of rows."""

from collections.abc import Sequence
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
    for name, data in points.items():
        values = np.frombuffer(data, np.int64 if name in _COUNTS else float)
        columns[name] = pd.arrays.IntegerArray(values, values < 0) if name in _COUNTS else values
    return pd.DataFrame(columns, copy=False)


def _read(runs: list[RecordedRun], names: list[str]) -> tuple[list[int], dict[str, bytearray]]:
    """Each run's number of points, and the columns. These grow in place, so none is held twice."""

    def read_batch(start: int) -> tuple[list[int], list[bytes]]:
        batch = [read_points(run.file) for run in runs[start : start + BATCH] if run.file]
        sizes = [len(points.get("seconds", ())) for points in batch]
        return sizes, [_column(name, batch, sizes).tobytes() for name in names]

    sizes, columns = [], {name: bytearray() for name in names}
    starts, doing = range(0, len(runs), BATCH), f"reading trajectories by the {BATCH}"
    for more_sizes, parts in forked_map(read_batch, starts, doing):
        sizes += more_sizes
        for column, part in zip(columns.values(), parts, strict=True):
            column += part
    return sizes, columns


def _column(name: str, batch: list[Points], sizes: list[int]) -> np.ndarray:
    """Counts are whole numbers, with −1 where one is missing."""
    parts = (
        points[name] if name in points else np.full(size, np.nan)
        for points, size in zip(batch, sizes, strict=True)
    )
    values = np.concatenate(list(parts))
    return np.fmax(values, -1).astype(np.int64) if name in _COUNTS else values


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
