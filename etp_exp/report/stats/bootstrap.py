"""Percentile intervals for a mean over instances. The same runs give the same interval."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

_RESAMPLES = 2000


class Estimate(NamedTuple):
    value: float
    low: float | None = None  # None where there is nothing to resample
    high: float | None = None

    def negated(self) -> "Estimate":
        if self.low is None or self.high is None:
            return Estimate(-self.value)
        return Estimate(-self.value, -self.high, -self.low)


def mean_over_instances(
    instances: Sequence[Sequence[Sequence[float]]],
    alpha: float,
    statistic: Callable[..., np.ndarray] = np.asarray,
    *,
    fixed_instances: bool = False,
) -> Estimate:
    """The mean of a statistic, which takes the mean of each of an instance's samples.

    Each sample's runs are resampled, and so are the instances unless they are fixed.
    """
    value = float(np.mean([statistic(*map(np.mean, samples)) for samples in instances]))
    count, rng = len(instances), np.random.default_rng(0)
    single_runs = all(len(sample) == 1 for samples in instances for sample in samples)
    if single_runs and (fixed_instances or count == 1):
        return Estimate(value)
    replicates = np.array(
        [
            statistic(*(rng.choice(s, (_RESAMPLES, len(s))).mean(axis=1) for s in samples))
            for samples in instances
        ]
    )
    if not fixed_instances:
        shape = replicates.shape
        replicates = replicates[rng.integers(count, size=shape), rng.integers(shape[1], size=shape)]
    low, high = np.quantile(replicates.mean(axis=0), [alpha / 2, 1 - alpha / 2])
    return Estimate(value, float(low), float(high))
