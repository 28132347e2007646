"""Confidence intervals for means of skewed costs. They are of the seeds, on the instances at hand.

Student's interval and the bootstrap both trust that the runs show how widely costs vary. A few runs
seldom do: most end near 0, and the rare bad one that decides the mean is not among them. So we take
Welch's interval and widen it for runs that were not seen. An outcome that n runs all missed may
still have a chance of ln(2 / alpha) / n. We suppose that it lies as far from the mean as the
furthest run on that side; and up to four times as far, if the runs range as widely as their mean is
large. tests/report/stats/test_simulations.py measures the coverage.
"""

from collections.abc import Sequence
from math import fsum, log, sqrt
from statistics import fmean
from typing import NamedTuple

FEWEST_RUNS = 3  # in each sample
FEWEST_VARYING = 7  # runs above the best of their sample, in all of an algorithm's samples together
_MOST_REACH = 4

Values = Sequence[float]


class Estimate(NamedTuple):
    """A mean, and its interval. The ends are None where the runs are too few for one."""

    value: float
    low: float | None = None
    high: float | None = None


def mean_of(samples: Sequence[Values], alpha: float) -> Estimate:
    """The mean over instances of the mean of each one's runs."""
    value, low, high = _estimate(samples, [], alpha)
    if low is not None and min(map(min, samples)) >= 0:
        low = max(low, 0.0)
    return Estimate(value, low, high)


def difference_of(first: Sequence[Values], second: Sequence[Values], alpha: float) -> Estimate:
    """The first algorithm's mean over some instances, less the second's over the same."""
    return _estimate(first, second, alpha)


def _estimate(added: Sequence[Values], subtracted: Sequence[Values], alpha: float) -> Estimate:
    terms = [*added, *([-value for value in sample] for sample in subtracted)]
    total, instances = fsum(map(fmean, terms)), len(added)
    varying = min(map(_varying, filter(None, [added, subtracted])))
    if varying < FEWEST_VARYING or min(map(len, terms)) < FEWEST_RUNS:
        return Estimate(total / instances)
    margin, chance = _welch_margin(terms, alpha), log(2 / alpha)
    below = chance * max(_reach(each) * (fmean(each) - min(each)) / len(each) for each in terms)
    above = chance * max(_reach(each) * (max(each) - fmean(each)) / len(each) for each in terms)
    low, high = total - margin - below, total + margin + above
    return Estimate(total / instances, low / instances, high / instances)


def _reach(sample: Values) -> float:
    """How many times as far as the furthest run an unseen one may lie."""
    spread, size = max(sample) - min(sample), abs(fmean(sample))
    return _MOST_REACH if spread >= size else 1 + (_MOST_REACH - 1) * spread / size


def _varying(samples: Sequence[Values]) -> int:
    return sum(len(each) - each.count(min(each)) for each in samples)


def _welch_margin(samples: Sequence[Values], alpha: float) -> float:
    """Half the width of the usual interval for the sum of the samples' means."""
    from scipy.special import stdtrit

    error, freedom = welch_error(samples)
    return float(stdtrit(freedom, 1 - alpha / 2)) * error


def welch_error(samples: Sequence[Values]) -> tuple[float, float]:
    """The standard error of a sum or difference of the means, and its degrees of freedom."""
    parts = [(variance(each) / len(each), len(each) - 1) for each in samples]
    total = fsum(part for part, _ in parts)
    return sqrt(total), total**2 / fsum(part**2 / freedom for part, freedom in parts)


def variance(values: Values) -> float:
    """As `statistics.variance`, whose exact fractions are too slow for a whole report."""
    mean = fmean(values)
    return fsum((value - mean) ** 2 for value in values) / (len(values) - 1)
