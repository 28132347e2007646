"""Tests and effect sizes on plain numbers. Where a test has no answer, it gives None."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import count
from math import comb, erfc, sqrt
from statistics import fmean
from typing import Any

import numpy as np

from etp_exp.report.stats.intervals import Values, variance, welch_error

_LARGEST_EXACT = 8  # runs in the smaller sample, as in SciPy
_MOST_EXACT_UNTIED = 20  # runs outside the largest group of equal ones
_MOST_EXACT_SIGNS = 50  # instances, as in SciPy
_FEWEST_SKEWED_FOR_STUDENT = 20  # runs in each sample


def t_test(a: Values, b: Values, *, welch: bool) -> float | None:
    """The two-sided p-value of Welch's or Student's test, where the test keeps to its level.

    It needs two runs in each sample, and spread in at least one. Welch's test is of equal means,
    whatever the spreads, and rejects too often if a sample is skewed. Student's is of one common
    distribution, and bears skew in large samples of the same size.
    """
    from scipy.special import stdtr

    if min(len(a), len(b)) < 2 or len(set(a)) == len(set(b)) == 1:
        return None
    bears_skew = not welch and len(a) == len(b) >= _FEWEST_SKEWED_FOR_STUDENT
    if (_is_skewed(a) or _is_skewed(b)) and not bears_skew:
        return None
    if welch:
        error, freedom = welch_error([a, b])
    else:
        freedom = len(a) + len(b) - 2
        pooled = ((len(a) - 1) * variance(a) + (len(b) - 1) * variance(b)) / freedom
        error = sqrt(pooled / len(a) + pooled / len(b))
    return float(2 * stdtr(freedom, -abs(fmean(a) - fmean(b)) / error))


def _is_skewed(values: Values) -> bool:
    """Whether costs pile up at their floor of 0, or their deviation exceeds their mean."""
    return min(values) == 0 or (min(values) > 0 and variance(values) > fmean(values) ** 2)


def ranks(keys: Sequence[Any]) -> np.ndarray:
    """Ranks from 1 of anything that sorts. Ties share the mean of their ranks."""
    places, ties = _ties(keys)
    return _middle_ranks(ties)[places]


def _ties(keys: Sequence[Any]) -> tuple[np.ndarray, np.ndarray]:
    """Each key's place among the distinct keys, and how many keys each place has."""
    place_of = {key: at for at, key in enumerate(sorted(set(keys)))}
    places = np.array([place_of[key] for key in keys])
    return places, np.bincount(places)


def _middle_ranks(ties: np.ndarray) -> np.ndarray:
    return np.cumsum(ties) - (ties - 1) / 2


def mann_whitney(a: Sequence[Any], b: Sequence[Any]) -> float | None:
    """The two-sided p-value. It is exact for small samples, and where most runs tie.

    The normal approximation errs in just those cases: it gives 0.047 for 0, 0, 0 against 1, 1, 1,
    where the truth is 0.1.
    """
    small, large = sorted([a, b], key=len)
    if len(small) < 2:
        return None
    places, ties = _ties([*small, *large])
    if len(ties) == 1:
        return 1.0
    middles = _middle_ranks(ties)
    rank_sum, size, total = float(middles[places[: len(small)]].sum()), len(small), len(places)
    if size <= _LARGEST_EXACT or total - ties.max() <= _MOST_EXACT_UNTIED:
        sums, chances = _rank_sums(tuple(ties.tolist()), size)
        tails = chances[sums <= rank_sum].sum(), chances[sums >= rank_sum].sum()
        return min(float(2 * min(tails)), 1.0)
    spread = total + 1 - float((ties**3 - ties).sum()) / (total * (total - 1))
    deviation = sqrt(size * len(large) * spread / 12)
    half_step = float(np.diff(middles).min()) / 2  # the correction for continuity
    distance = max(abs(rank_sum - size * (total + 1) / 2) - half_step, 0)
    return erfc(distance / deviation / sqrt(2))


@lru_cache(1024)
def _rank_sums(ties: tuple[int, ...], size: int) -> tuple[np.ndarray, np.ndarray]:
    """The rank sums that `size` runs drawn at random can have, and the chance of each.

    We count the subsets of the runs outside the largest tie, and fill each up from that tie.
    """
    middles, largest = _middle_ranks(np.array(ties)), ties.index(max(ties))
    doubled = np.rint(2 * middles).astype(int)
    others = np.repeat(np.delete(doubled, largest), np.delete(ties, largest))
    most = min(size, len(others))
    ways = np.zeros((most + 1, most * others.max() + 1))  # by the number of runs, and their sum
    ways[0, 0] = 1
    for rank in others:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    subsets = comb(sum(ties), size)
    weights = np.array([comb(ties[largest], size - n) / subsets for n in range(most + 1)])
    taken, sums = np.nonzero(ways)
    return sums / 2 + (size - taken) * middles[largest], ways[taken, sums] * weights[taken]


@cache
def least_rank_sum_p(a: int, b: int) -> float | None:
    """Mann and Whitney's p for samples of these sizes, if all of one beat all of the other."""
    return mann_whitney(range(a), range(a, a + b))


def runs_needed(instances: int, alpha: float) -> int:
    """The fewest runs of each algorithm with which one instance can pass Holm's correction."""
    return next(n for n in count(2) if instances * (least_rank_sum_p(n, n) or 0) < alpha)


def signed_rank_p(signed: np.ndarray) -> float:
    """Wilcoxon's two-sided p. With ties, SciPy's exact method is too slow for a whole report."""
    sizes = np.abs(signed)
    if len(signed) > _MOST_EXACT_SIGNS:
        corrected = max(abs(signed.sum()) - sizes.min(), 0)  # for continuity
        return erfc(corrected / sqrt(2 * (sizes**2).sum()))
    doubled = np.rint(2 * signed).astype(int)
    chances = np.zeros(np.abs(doubled).sum() + 1)  # of each sum of the positive ranks
    chances[0] = 1
    for rank in np.abs(doubled):
        chances[rank:] += chances[:-rank].copy()
    smaller = min(doubled[doubled > 0].sum(), -doubled[doubled < 0].sum())
    return min(float(2 * chances[: smaller + 1].sum() / chances.sum()), 1.0)


def vargha_delaney(a: Sequence[Any], b: Sequence[Any]) -> float:
    """A = P(a < b) + P(a = b) / 2: the chance that a run of `a` beats a run of `b`."""
    rank_sum = ranks([*a, *b])[len(a) :].sum()
    return float(rank_sum / len(b) - (len(b) + 1) / 2) / len(a)


def holm(ps: Sequence[float | None], tests: int | None = None) -> list[float | None]:
    """Holm's step-down correction, over the tests that have an answer.

    If these were picked from a larger number of `tests`, the others count as if their p were 1.
    """
    ordered = sorted((p, at) for at, p in enumerate(ps) if p is not None)
    adjusted: list[float | None] = [None] * len(ps)
    highest = 0.0
    for step, (p, at) in enumerate(ordered):
        highest = max(highest, min(((tests or len(ordered)) - step) * p, 1.0))
        adjusted[at] = highest
    return adjusted
