"""One figure for many runs, with its interval, and the published figure of the same kind."""

import numpy as np
import pandas as pd

import etp_exp

# Exams' costs differ too much in size to be added, so each is divided by this published figure.
_DIVISOR = {"itc2007_exam": "best_mean", "carter": "best_known", "itc2019": "best_known"}


def measure(dataset: str) -> str:
    divisor = _DIVISOR.get(dataset, "").replace("_", " ")
    return f"Cost over the {divisor}" if divisor else "Sum of costs"


def estimate(runs: pd.DataFrame) -> tuple[float, float, float]:
    """The figure of one algorithm on one dataset, and the ends of its 95% interval.

    It is the sum of the instances' mean costs, or for exams their geometric mean over a published
    figure. A failed or infeasible run makes it infinite. The interval is the report's, and is NaN
    where that gives none. Each instance's costs are first scaled by their weight in the figure.
    """
    if not runs["feasible"].eq(True).all():
        return np.inf, np.nan, np.nan
    dataset, costs = runs["dataset"].iloc[0], runs["cost"].astype(float)
    means = costs.groupby(runs["instance"]).mean()
    value, scaled = means.sum(), costs * len(means)
    if dataset in _DIVISOR:
        value = _geometric_mean(means / _divisors(dataset)[means.index])
        scaled = costs * value / runs["instance"].map(means)
    seeds = runs.groupby("instance").cumcount()
    table = {"instance": runs["instance"], "algorithm": "ours", "seed": seeds, "cost": scaled}
    overview = etp_exp.report.table(pd.DataFrame(table), "overview")
    low, high = overview[["Mean cost low", "Mean cost high"]].astype(float).iloc[0]
    return value, low, high


def ours(runs: pd.DataFrame) -> str:
    if runs.empty:
        return ""
    value, low, high = estimate(runs)
    if np.isinf(value):
        return f"{runs['feasible'].ne(True).sum()} of {len(runs)} runs infeasible"
    if np.isnan(low):
        return _text(runs, value)
    return f"{_text(runs, value)} [{_text(runs, low)}, {_text(runs, high)}]"


def best_published(runs: pd.DataFrame) -> str:
    """From the best mean of any method on each of these runs' instances."""
    if runs.empty or runs["dataset"].iloc[0] == "uumcas":  # nobody has published any
        return ""
    dataset, first = runs["dataset"].iloc[0], runs.groupby("instance").first()
    if dataset == "itc2019":  # which has no published means
        return _text(runs, 1)
    if dataset == "carter":  # whose papers give the cost per student
        students = (first["cost"] / first["cost_per_student"]).round()
        means = etp_exp.report.published(dataset, "cost_per_student")["best_mean"] * students
    else:
        means = etp_exp.report.published(dataset)["best_mean"]
    if dataset in _DIVISOR:
        return _text(runs, _geometric_mean((means / _divisors(dataset))[first.index]))
    return _text(runs, means[first.index].sum(skipna=False))


def _divisors(dataset: str) -> pd.Series:
    return etp_exp.report.published(dataset)[_DIVISOR[dataset]]


def _geometric_mean(values: pd.Series) -> float:
    return float(np.exp(np.log(values).mean(skipna=False)))


def _text(runs: pd.DataFrame, value: float) -> str:
    return f"{value:.{3 if runs['dataset'].iloc[0] in _DIVISOR else 1}f}"
