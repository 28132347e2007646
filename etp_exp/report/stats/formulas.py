"""Tests and effect sizes on plain numbers. Where a test has no answer, it gives None."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import count
from math import comb, sqrt
from statistics import fmean, stdev
from typing import Any, NamedTuple

import numpy as np

_LARGEST_EXACT = 8  # runs in the smaller sample, as in SciPy
_MOST_EXACT_SIGNS = 50  # instances, as in SciPy


class TTest(NamedTuple):
    p: float
    low: float  # the confidence interval of the first mean less the second
    high: float


def t_test(a: Sequence[float], b: Sequence[float], alpha: float, *, welch: bool) -> TTest | None:
    """Two-sided. It needs two values in each sample, and spread in at least one."""
    if min(len(a), len(b)) < 2 or len(set(a)) == len(set(b)) == 1:
        return None
    with warnings.catch_warnings(action="ignore"):  # about one constant sample, which is sound
        result = scipy_stats().ttest_ind(a, b, equal_var=not welch)
    low, high = result.confidence_interval(1 - alpha)
    return TTest(float(result.pvalue), float(low), float(high))


def mean_interval(values: Sequence[float], alpha: float) -> tuple[float, float]:
    quantile = float(scipy_stats().t.ppf(1 - alpha / 2, len(values) - 1))
    half = quantile * stdev(values) / sqrt(len(values))
    return fmean(values) - half, fmean(values) + half


def ranks(keys: Sequence[Any]) -> np.ndarray:
    """Ranks from 1 of anything that sorts. Ties share the mean of their ranks."""
    position = {key: at for at, key in enumerate(sorted(set(keys)))}
    codes = np.array([position[key] for key in keys])
    ties = np.bincount(codes)
    return (np.cumsum(ties) - (ties - 1) / 2)[codes]


def mann_whitney(pairs: Sequence[tuple[Sequence[Any], Sequence[Any]]]) -> list[float | None]:
    """Each pair's two-sided p-value: exact for small samples, else by the normal approximation.

    Pairs of the same sizes go to SciPy together, as a call costs far more than a pair.
    """
    ps: list[float | None] = [None] * len(pairs)
    batches: dict[tuple[int, int], dict[int, np.ndarray]] = defaultdict(dict)
    for at, pair in enumerate(pairs):
        small, large = sorted(pair, key=len)
        if len(small) < 2:
            continue
        ranked = ranks([*small, *large])
        if ranked.min() == ranked.max():
            ps[at] = 1.0
        elif len(small) <= _LARGEST_EXACT:
            ps[at] = _exact_rank_sum(ranked, len(small))
        else:
            batches[len(small), len(large)][at] = ranked
    for (size, _), batch in batches.items():
        samples = np.hsplit(np.array(list(batch.values())), [size])
        for at, p in zip(batch, scipy_stats().mannwhitneyu(*samples, axis=1).pvalue, strict=True):
            ps[at] = float(p)
    return ps


def _exact_rank_sum(ranked: np.ndarray, size: int) -> float:
    """Count the subsets of `size` by their rank sums.

    With ties, SciPy's own choice is the approximation, which calls 0, 0, 0 against 1, 1, 1
    significant (0.047 for 0.1); and its permutation test is too slow for a whole report.
    """
    doubled = np.rint(2 * ranked).astype(int)
    ways = np.zeros((size + 1, size * doubled.max() + 1))
    ways[0, 0] = 1
    for rank in doubled:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    sums, observed = ways[size], doubled[:size].sum()
    return min(float(2 * min(sums[: observed + 1].sum(), sums[observed:].sum()) / sums.sum()), 1.0)


@cache
def least_rank_sum_p(a: int, b: int) -> float | None:
    """Mann and Whitney's p for samples of these sizes, if all of one beat all of the other."""
    if 2 <= min(a, b) <= _LARGEST_EXACT:
        return 2 / comb(a + b, a)
    return mann_whitney([(range(a), range(a, a + b))])[0]


def runs_needed(instances: int, alpha: float) -> int:
    """The fewest runs of each algorithm with which one instance can pass Holm's correction."""
    return next(n for n in count(2) if instances * (least_rank_sum_p(n, n) or 0) < alpha)


def signed_rank_p(signed: np.ndarray) -> float:
    """Wilcoxon's two-sided p. With ties, SciPy's exact method is too slow for a whole report."""
    if len(signed) > _MOST_EXACT_SIGNS:
        return float(scipy_stats().wilcoxon(signed).pvalue)
    doubled = np.rint(2 * signed).astype(int)
    chances = np.zeros(np.abs(doubled).sum() + 1)  # of each sum of the positive ranks
    chances[0] = 1
    for rank in np.abs(doubled):
        chances = (chances + np.roll(chances, rank)) / 2
    smaller = min(doubled[doubled > 0].sum(), -doubled[doubled < 0].sum())
    return min(float(2 * chances[: smaller + 1].sum()), 1.0)


def relative_difference(a: Any, b: Any) -> np.ndarray:
    """(a − b) / max(|a|, |b|), and 0 where both are 0. It is free of the unit."""
    larger = np.maximum(np.abs(a), np.abs(b))
    return (a - b) / np.where(larger, larger, 1)


def vargha_delaney(a: Sequence[Any], b: Sequence[Any]) -> float:
    """A = P(a < b) + P(a = b) / 2: the chance that a run of `a` beats a run of `b`."""
    rank_sum = ranks([*a, *b])[len(a) :].sum()
    return float(rank_sum / len(b) - (len(b) + 1) / 2) / len(a)


def holm(ps: Sequence[float | None]) -> list[float | None]:
    """Holm's step-down correction, over the tests that have an answer."""
    ordered = sorted((p, at) for at, p in enumerate(ps) if p is not None)
    adjusted: list[float | None] = [None] * len(ps)
    highest = 0.0
    for step, (p, at) in enumerate(ordered):
        adjusted[at] = highest = max(highest, min((len(ordered) - step) * p, 1.0))
    return adjusted


def scipy_stats() -> Any:
    """Import SciPy only when a test needs it, since that takes a second."""
    from scipy import stats

    return stats
