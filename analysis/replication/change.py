"""By how much one algorithm changes another's cost or time, on the instances that both ran on."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

ALPHA = 0.05
POWER = 0.8  # the chance of a verdict, for which further runs are sized

_INFEASIBLE_COST = 2  # times the highest cost of a feasible run on its instance


class Change(NamedTuple):
    """The logarithm of a ratio, so that it is negative if the first algorithm does better."""

    mean: float
    error: float  # its standard error
    degrees_of_freedom: float

    @property
    def interval(self) -> tuple[float, float]:
        reach = self.error * stats.t.isf(ALPHA / 2, self.degrees_of_freedom)
        return self.mean - reach, self.mean + reach


def log_ratios(runs: pd.DataFrame, first: str, second: str, measure: str) -> pd.Series:
    """For each instance and seed, the logarithm of the first's value over the second's.

    Two runs that both have no value say nothing about their ratio, and are left out.
    """
    values = runs[measure].where(runs["status"] == "ok").astype(float)
    if measure == "cost":
        values = values.where(runs["feasible"]) + 1  # a cost may be 0
        stand_ins = _INFEASIBLE_COST * values.groupby(runs["instance"]).transform("max")
    else:
        stand_ins = runs["budget_seconds"].astype(float)
    table = runs.assign(known=values.notna(), log=np.log(values.fillna(stand_ins)))
    pairs = table.pivot(index=["instance", "seed"], columns="algorithm", values=["known", "log"])
    ratios = (pairs["log", first] - pairs["log", second]).astype(float)
    return ratios[pairs["known"].eq(True).any(axis=1)].dropna()


def mean_change(ratios: pd.Series) -> Change | None:
    """Each instance has the same weight. None if there are too few ratios for an interval.

    The error comes from the spread between the seeds of each instance, with Welch's degrees of
    freedom. If an instance has only one seed, it comes from the spread between the instances, which
    is larger.
    """
    if len(ratios) < 2:
        return None
    by_instance = ratios.groupby("instance")
    means, seeds = by_instance.mean(), by_instance.size()
    if seeds.min() < 2:
        return Change(means.mean(), means.sem(), len(means) - 1)
    variances = by_instance.var() / seeds
    if not variances.any():
        return Change(means.mean(), 0, math.inf)
    freedom = variances.sum() ** 2 / (variances**2 / (seeds - 1)).sum()
    return Change(means.mean(), math.sqrt(variances.sum()) / len(means), freedom)


def times_the_runs(z: float) -> float:
    """The factor by which the runs must grow, to show a difference that is now z errors wide."""
    needed = stats.norm.isf(ALPHA / 2) + stats.norm.ppf(POWER)
    return max(float(needed / z) ** 2, 1) if z > 0 else math.inf
