"""Tests across instances, after Demšar (2006), JMLR 7: one score per instance and algorithm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from etp_exp.report.measures import Scores
from etp_exp.report.results import Algorithm, Results
from etp_exp.report.statistics import ranks, scipy_stats

_FEWEST_FOR_CHI_SQUARED = 15
_PERMUTATIONS = 9999

ScoreGrid = list[list[Scores]]  # [instance][algorithm]


def complete_grid(
    results: Results, algorithms: Sequence[Algorithm], measure: str | None
) -> ScoreGrid:
    """The scores on those instances where each of the algorithms has a run that ended."""
    grid = (
        [
            Scores(results.samples[at], measure)
            for each in algorithms
            if (at := (instance, each)) in results.samples
        ]
        for instance in results.instances
    )
    return [row for row in grid if len(row) == len(algorithms) and all(row)]


def scopes(results: Results) -> list[tuple[str, Results]]:
    """Each dataset by name; and all together, for the algorithms that ran on every one."""
    parts = results.by_dataset()
    found = [(part.datasets[0], part) for part in parts]
    everywhere = {one for one in results.algorithms if all(one in p.algorithms for p in parts)}
    if len(parts) > 1 and everywhere:
        found.append(
            ("all", results.keep(each for each in results if each.algorithm in everywhere))
        )
    return found


def comparisons(
    results: Results, measure: str | None, fewest: int = 2
) -> Iterator[tuple[str, Results, ScoreGrid]]:
    """The scopes in which at least `fewest` algorithms meet on several instances."""
    for scope, part in scopes(results):
        grid = complete_grid(part, part.algorithms, measure)
        if len(part.algorithms) >= fewest and len(grid) > 1:
            yield scope, part, grid


def has_infeasible(grid: ScoreGrid) -> bool:
    """Whether some run has no value because it is infeasible."""
    return any(scores.infeasible for row in grid for scores in row)


def wilcoxon(grid: ScoreGrid) -> float | None:
    """The two-sided signed-rank test on the differences of two algorithms' means, without ties.

    Where they differ in feasibility, that outweighs any difference of means.
    """
    pairs = [(a.rank_key, b.rank_key) for a, b in grid if a.rank_key != b.rank_key]
    if len(pairs) < 2:
        return None
    sizes = [_distance(a, b) for a, b in pairs]
    signs = [1 if a > b else -1 for a, b in pairs]
    return float(scipy_stats().wilcoxon(ranks(sizes) * signs).pvalue)


def _distance(a: Sequence[float], b: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(abs(x - y), 7) for x, y in zip(a, b, strict=True))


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
