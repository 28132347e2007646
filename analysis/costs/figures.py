"""One figure for many runs, with its interval, and the published figure of the same kind."""

import numpy as np
import pandas as pd
from scipy import stats

import etp_exp

LEVEL = 0.95
# Exams' costs differ too much in size to be added, so each is divided by this published figure.
_DIVISOR = {"itc2007_exam": "best_mean", "carter": "best_known"}


def measure(dataset: str) -> str:
    divisor = _DIVISOR.get(dataset, "").replace("_", " ")
    return f"Cost over the {divisor}" if divisor else "Sum of costs"


def estimate(runs: pd.DataFrame) -> tuple[float, float]:
    """The figure of one algorithm on one dataset, and half the width of its confidence interval.

    It is the sum of the instances' mean costs, or for exams their geometric mean over a published
    figure. The interval is Welch's, from each instance's variance over the seeds, and NaN for one
    seed. A failed or infeasible run makes the figure infinite.
    """
    if not runs["feasible"].eq(True).all():
        return np.inf, np.nan
    dataset, costs = runs["dataset"].iloc[0], runs["cost"].astype(float).groupby(runs["instance"])
    means, variances = costs.mean(), costs.var() / costs.size()
    value = means.sum()
    if dataset in _DIVISOR:
        value = _geometric_mean(means / _divisors(dataset)[means.index])
        variances = variances * (value / means / len(means)) ** 2
    total = variances.sum(skipna=False)
    if not total > 0:
        return value, total
    freedom = total**2 / (variances**2 / (costs.size() - 1)).sum()
    return value, stats.t.ppf((1 + LEVEL) / 2, freedom) * np.sqrt(total)


def ours(runs: pd.DataFrame) -> str:
    if runs.empty:
        return ""
    value, margin = estimate(runs)
    if np.isinf(value):
        return f"{runs['feasible'].ne(True).sum()} of {len(runs)} runs infeasible"
    return " ± ".join(_text(runs, each) for each in (value, margin) if not np.isnan(each))


def best_published(runs: pd.DataFrame) -> str:
    """From the best mean of any method on each of these runs' instances."""
    if runs.empty or (dataset := runs["dataset"].iloc[0]) == "uumcas":  # nobody has published any
        return ""
    first = runs.groupby("instance").first()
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
