"""What MLflow is given for a parent run: the report's figures for an algorithm on a dataset."""

import math
import time
from typing import TYPE_CHECKING

from etp_exp.experiment.tracking.entries import COLOUR, Entry, as_text, run_name

if TYPE_CHECKING:
    from etp_exp.report.aggregates import Aggregate
    from etp_exp.report.results import ReportedAlgorithm, Results

FIGURES = ("mean_rank", "feasible_share", "mean_gap")
CURVE = "targets_reached"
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


def summarise(dataset: "Results") -> "dict[ReportedAlgorithm, Entry]":
    """An entry for each algorithm on one dataset."""
    from etp_exp.report.aggregates import aggregates
    from etp_exp.report.writing import table_files

    (name,) = dataset.datasets
    tables = {file: text.encode(errors="replace") for file, text in table_files(dataset).items()}
    start, found = round(1000 * time.time()), {}
    for place, (algorithm, figures) in enumerate(aggregates(dataset).items()):
        names = {"algorithm": algorithm.name, "label": algorithm.label, "dataset": name}
        counts = {"instances": figures.instances, "runs": figures.runs, "failed": figures.failed}
        found[algorithm] = Entry(
            name=run_name(f"{algorithm.label} on {name}"),
            status="FINISHED",
            start=start - place,  # the interface lists the latest first, and so the best
            end=start - place,
            parameters=as_text(names | counts),
            tags={"mlflow.note.content": _DESCRIPTION, COLOUR: algorithm.colour},
            metrics=_metrics(figures),
            artifacts=tables if place < _MOST_WITH_TABLES else {},
        )
    return found


def _metrics(figures: "Aggregate") -> dict[tuple[str, int], float]:
    metrics = {(key, 0): float(getattr(figures, key)) for key in FIGURES}
    steps_per_unit = 1000 if figures.clock == "seconds" else 1
    for moment, share in figures.targets_reached[::-_POINTS_APART][::-1]:
        metrics[CURVE, round(moment * steps_per_unit)] = share
    return {key: value for key, value in metrics.items() if not math.isnan(value)}
