"""A figure or a curve for each dataset and algorithm, as MLflow's parent runs show them."""

from math import nan
from typing import TYPE_CHECKING

from etp_exp.report.collecting import Folders, collect
from etp_exp.report.settings import check_settings
from etp_exp.report.stats.anytime import anytime
from etp_exp.report.stats.averages import averages
from etp_exp.report.stats.curves import clock_of

if TYPE_CHECKING:
    from pandas import DataFrame

_NAMES = ["dataset", "algorithm", "label"]


def overview(dir: Folders) -> "DataFrame":
    """The share of feasible runs, and the mean rank and gap of the table `overview`."""
    import pandas as pd

    results, rows = collect(dir), []
    settings = check_settings(results.settings)
    for part in results.by_dataset():
        found = averages(part, settings.measure, settings.alpha)
        for one in part.algorithms:
            samples, each = part.of(one), found.get(one)
            runs = sum(len(sample.recorded) for sample in samples)
            counts = len(samples), runs, sum(len(sample.failed) for sample in samples)
            share = sum(sample.feasible for sample in samples) / runs if runs else nan
            means = (each.rank, each.gap.value) if each else (nan, nan)
            rows.append([*part.datasets, one.name, one.label, *counts, share, *means])
    figures = ["instances", "runs", "failed", "feasible_share", "mean_rank", "mean_gap"]
    return pd.DataFrame(rows, columns=_NAMES + figures)


def anytime_curves(dir: Folders) -> "DataFrame":
    """The points of the plot `anytime`. `clock` says whether `time` is seconds or iterations."""
    import pandas as pd

    results, rows = collect(dir, trajectories=True), []
    measure = check_settings(results.settings).standard("anytime").measure
    for part in results.by_dataset():
        found, clock = anytime(part, measure), clock_of(part)
        for one, shares in found.shares.items():
            points = zip(found.times, shares, strict=True)
            rows += [[*part.datasets, one.name, one.label, clock, *point] for point in points]
    return pd.DataFrame(rows, columns=[*_NAMES, "clock", "time", "share"])
