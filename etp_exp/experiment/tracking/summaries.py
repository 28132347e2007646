"""What MLflow is given for a parent run: the report's figures for an algorithm on a dataset."""

import math
import time
from collections.abc import Collection
from itertools import cycle
from pathlib import Path
from typing import Any

from etp_exp.experiment.tracking.entries import Entry, as_text, run_name

FIGURES = ("mean_rank", "feasible_share", "mean_gap")
CURVE = "targets_reached"
_PARAMETERS = ("algorithm", "label", "dataset", "instances", "runs", "failed")
_POINTS_APART = 4
_MOST_WITH_TABLES = 12  # a tuning has hundreds of algorithms, and a table for each
_DESCRIPTION = """\
One algorithm on one dataset. Failed and infeasible runs count against it in every figure.

- `mean_rank`: 1 is best, among the algorithms of its grid.
- `feasible_share`: the share of its runs that ended feasible.
- `mean_gap`: to the best run on each instance, from 0 to 1. A run without a result counts 1.
- `targets_reached`: the share of (run, target) pairs reached, by millisecond or by iteration.

The report's tables for the dataset are under Artifacts, for the twelve best algorithms.
"""


def summarise(folder: Path, datasets: Collection[str]) -> dict[tuple[str, str], Entry]:
    """An entry for each of these datasets and each algorithm."""
    from etp_exp import report
    from etp_exp.report.items import COLOURS

    curves, start = report.anytime_curves(folder), round(1000 * time.time())
    overview, found = report.overview(folder), {}
    colours = dict(zip(overview.algorithm.unique(), cycle(COLOURS), strict=False))
    for dataset, rows in overview.groupby("dataset", sort=False):
        if dataset not in datasets:
            continue
        tables = report.table_files(folder, dataset)
        ranked = rows.sort_values("mean_rank", kind="stable").to_dict("records")
        for place, row in enumerate(ranked):
            curve = curves[(curves.dataset == dataset) & (curves.algorithm == row["algorithm"])]
            start -= 1  # the interface lists the latest first, and so in the order of their ranks
            found[dataset, row["algorithm"]] = Entry(
                name=run_name(f"{row['label']} on {dataset}"),
                status="FINISHED",
                start=start,
                end=start,
                parameters=as_text({key: row[key] for key in _PARAMETERS}),
                tags={
                    "mlflow.note.content": _DESCRIPTION,
                    "mlflow.runColor": colours[row["algorithm"]],
                },
                metrics=_metrics(row, curve),
                artifacts=tables if place < _MOST_WITH_TABLES else {},
            )
    return found


def _metrics(row: dict[str, Any], curve: Any) -> dict[tuple[str, int], float]:
    metrics = {(key, 0): float(row[key]) for key in FIGURES}
    for point in curve[::-_POINTS_APART][::-1].itertuples():
        step = round(point.time * (1000 if point.clock == "seconds" else 1))
        metrics[CURVE, step] = float(point.share)
    return {key: value for key, value in metrics.items() if not math.isnan(value)}
