"""Tests across instances, after Demšar (2006), JMLR 7: one score per instance and algorithm."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from etp_exp.report.results import Results
from etp_exp.report.stats.formulas import ranks, relative_difference, scipy_stats, signed_rank_p
from etp_exp.report.stats.scores import RankKey, ScoreGrid, complete_grid, measured

_FEWEST_FOR_CHI_SQUARED = 15
_PERMUTATIONS = 9999


def scopes(results: Results) -> list[tuple[str, Results]]:
    """Each dataset by name; and all together, for the algorithms that ran on every one."""
    parts = results.by_dataset()
    found = [(part.datasets[0], part) for part in parts]
    everywhere = {one for one in results.algorithms if all(one in p.algorithms for p in parts)}
    if len(parts) > 1 and everywhere:
        found.append(("all", results.only(everywhere)))
    return found


def comparisons(
    results: Results, measure: str | None, fewest: int = 2
) -> Iterator[tuple[str, Results, ScoreGrid]]:
    """The scopes in which at least `fewest` algorithms meet on several instances."""
    for scope, whole in scopes(results):
        part = measured(whole, measure)
        grid = complete_grid(part, part.algorithms, measure)
        if len(part.algorithms) >= fewest and len(grid) > 1:
            yield scope, part, grid


@dataclass(frozen=True)
class Wilcoxon:
    """The two-sided signed-rank test of two algorithms, on the instances where they differ."""

    better: int  # the instances on which the first is
    equal: int
    worse: int
    effect: float  # the rank-biserial correlation: 1 if the first is always better, −1 if never
    p: float | None

    @classmethod
    def of(cls, grid: ScoreGrid) -> "Wilcoxon":
        pairs = [(a.rank_key, b.rank_key) for a, b in grid]
        differing = [(a, b) for a, b in pairs if a != b]
        if not differing:
            return cls(0, len(pairs), 0, 0.0, None)
        sizes = ranks([_size(a, b) for a, b in differing])
        signed = sizes * [1 if a < b else -1 for a, b in differing]
        better = int((signed > 0).sum())
        p = signed_rank_p(signed) if len(differing) > 1 else None
        effect = float(signed.sum() / sizes.sum())
        return cls(better, len(pairs) - len(differing), len(differing) - better, effect, p)

    @property
    def least_p(self) -> float:
        """The p-value if every difference had the same sign."""
        return 2 * 0.5 ** (self.better + self.worse or self.equal)


def _size(a: RankKey, b: RankKey) -> tuple[int, float]:
    """The size of the first difference, free of scale. An earlier field outweighs a later one."""
    at = next(at for at in range(len(a)) if a[at] != b[at])
    is_share = a._fields[at] not in ("violations", "mean")
    difference = a[at] - b[at] if is_share else relative_difference(a[at], b[at])
    return -at, round(abs(float(difference)), 10)


@dataclass(frozen=True)
class Friedman:
    """Friedman's test, and Nemenyi's after it."""

    ranks: np.ndarray  # [instance, algorithm]

    @classmethod
    def of(cls, grid: ScoreGrid) -> "Friedman":
        return cls(np.array([ranks([scores.rank_key for scores in row]) for row in grid]))

    @property
    def mean_ranks(self) -> np.ndarray:
        return self.ranks.mean(axis=0)

    def p(self) -> float | None:
        """By the chi-squared approximation; but on few instances, where it errs, by permutation."""
        stats = scipy_stats()
        decided = self.ranks[np.ptp(self.ranks, axis=1) > 0]
        if len(decided) < 2:
            return None
        if len(decided) >= _FEWEST_FOR_CHI_SQUARED:
            return float(stats.friedmanchisquare(*decided.T).pvalue)
        result = stats.permutation_test(
            tuple(decided.T),
            lambda *columns, axis: sum(column.sum(axis=axis) ** 2 for column in columns),
            permutation_type="samples",
            vectorized=True,
            n_resamples=_PERMUTATIONS,
            alternative="greater",
            random_state=0,
        )
        return float(result.pvalue)

    @property
    def concordance(self) -> float:
        """Kendall's W, the effect that the test is of: 1 if all instances agree on the order."""
        centred = self.ranks - self.ranks.mean()
        return float((centred.sum(axis=0) ** 2).sum() / (len(centred) * (centred**2).sum() or 1))

    def critical_difference(self, alpha: float) -> float:
        """Two mean ranks that differ by more than this differ significantly."""
        quantile = scipy_stats().studentized_range.ppf(1 - alpha, self.ranks.shape[1], inf)
        return float(quantile) * self._scale

    def nemenyi(self, a: int, b: int) -> float:
        distance = abs(self.mean_ranks[a] - self.mean_ranks[b]) / self._scale
        return float(scipy_stats().studentized_range.sf(distance, self.ranks.shape[1], inf))

    @property
    def _scale(self) -> float:
        instances, algorithms = self.ranks.shape
        return sqrt(algorithms * (algorithms + 1) / (12 * instances))
