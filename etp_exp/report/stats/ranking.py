"""Tests across instances, after Demšar (2006), JMLR 7: one score per instance and algorithm."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from math import factorial, inf, pi, sqrt

import numpy as np

from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.stats.formulas import ranks, signed_rank_p
from etp_exp.report.stats.scores import ScoreGrid, complete_grid, measured

_FEWEST_FOR_CHI_SQUARED = 15  # instances
_MOST_PERMUTED = 20  # algorithms; with more, the approximation errs only on the safe side
_PERMUTATIONS = 9999


def scopes(results: Results) -> list[tuple[str, Results]]:
    """Each dataset by name; and all together, for the algorithms that ran on every one."""
    parts = results.by_dataset()
    found = [(part.datasets[0], part) for part in parts]
    everywhere = set(results.algorithms).intersection(*(part.algorithms for part in parts))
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


def standings(results: Results, measure: str | None) -> list[ReportedAlgorithm]:
    """The algorithms that have runs, best mean rank first. Ties keep the experiment's order."""
    algorithms = measured(results, measure).algorithms
    grid = complete_grid(results, algorithms, measure)
    if not grid:
        return list(algorithms)
    return [algorithms[at] for at in np.argsort(Friedman.of(grid).mean_ranks, kind="stable")]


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
        leads = [a.lead_over(b) for a, b in grid if a.rank_key != b.rank_key]
        if not leads:
            return cls(0, len(grid), 0, 0.0, None)
        sizes = ranks([(-lead.level, abs(lead.size)) for lead in leads])
        signed = np.copysign(sizes, [lead.size for lead in leads])
        better = int((signed > 0).sum())
        p = signed_rank_p(signed) if len(leads) > 1 else None
        effect = float(signed.sum() / sizes.sum())
        return cls(better, len(grid) - len(leads), len(leads) - better, effect, p)

    @property
    def opposite(self) -> "Wilcoxon":
        return Wilcoxon(self.worse, self.equal, self.better, 0 - self.effect, self.p)

    @property
    def least_p(self) -> float:
        """The p-value if every difference had the same sign."""
        return 2 * 0.5 ** (self.better + self.worse or self.equal)


@dataclass(frozen=True)
class Friedman:
    """Friedman's test, and Nemenyi's after it."""

    ranks: np.ndarray  # [instance, algorithm]

    @classmethod
    def of(cls, grid: ScoreGrid) -> "Friedman":
        return cls(np.array([ranks([scores.rank_key for scores in row]) for row in grid]))

    @cached_property
    def mean_ranks(self) -> np.ndarray:
        return self.ranks.mean(axis=0)

    def p(self) -> float | None:
        """By the chi-squared approximation, or by permutation where that would reject too often.

        It does so on few instances, and with three algorithms even on 30.
        """
        from scipy.special import chdtrc

        decided = self.ranks[np.ptp(self.ranks, axis=1) > 0]
        instances, algorithms = decided.shape
        if instances < 2:
            return None
        few_instances = instances < _FEWEST_FOR_CHI_SQUARED and algorithms <= _MOST_PERMUTED
        if few_instances or algorithms <= 3:
            return _permutation_p(decided)
        statistic = instances * (algorithms - 1) * Friedman(decided).concordance
        return float(chdtrc(algorithms - 1, statistic))

    @property
    def concordance(self) -> float:
        """Kendall's W, the effect that the test is of: 1 if all instances agree on the order."""
        centred = self.ranks - self.ranks.mean()
        return float((centred.sum(axis=0) ** 2).sum() / (len(centred) * (centred**2).sum() or 1))

    def critical_difference(self, alpha: float) -> float:
        """Two mean ranks that differ by more than this differ significantly."""
        from scipy.stats import studentized_range

        return float(studentized_range.ppf(1 - alpha, self.ranks.shape[1], inf)) * self._scale

    def nemenyi(self, a: int, b: int) -> float:
        distance = abs(self.mean_ranks[a] - self.mean_ranks[b]) / self._scale
        return _chance_of_range(float(distance), self.ranks.shape[1])

    @property
    def _scale(self) -> float:
        instances, algorithms = self.ranks.shape
        return sqrt(algorithms * (algorithms + 1) / (12 * instances))


def _chance_of_range(distance: float, count: int) -> float:
    """The chance that so many standard normal values span more than this distance.

    It is SciPy's `studentized_range.sf`, whose import alone takes longer than a report's tables.
    """
    from scipy.special import ndtr

    highest, step = np.linspace(-8, 12, 401, retstep=True)
    density = count * np.exp(-(highest**2) / 2) / sqrt(2 * pi)
    below = ndtr(highest)
    some_far_below = below ** (count - 1) - (below - ndtr(highest - distance)) ** (count - 1)
    return min(float(step * (density * some_far_below).sum()), 1.0)


def _permutation_p(table: np.ndarray) -> float:
    """How often shuffling each instance's ranks sets the algorithms' sums at least as far apart.

    All shuffles are tried where they are few. Otherwise the observed ranks count as one of the
    random ones, which keeps the test to its level.
    """
    instances, algorithms = table.shape
    if factorial(algorithms) ** instances <= _PERMUTATIONS:
        sums = np.zeros((1, algorithms))
        for row in table:
            sums = (sums[:, None] + np.array(list(permutations(row)))).reshape(-1, algorithms)
    else:
        rng = np.random.default_rng(0)
        shuffled = (rng.permuted(np.tile(row, (_PERMUTATIONS, 1)), axis=1) for row in table)
        sums = np.vstack([table.sum(axis=0), sum(shuffled)])
    return float(np.mean((sums**2).sum(axis=1) >= (table.sum(axis=0) ** 2).sum() - 1e-9))
