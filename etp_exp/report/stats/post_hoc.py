"""Which pairs of algorithms differ across instances."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, count
from math import ceil

from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.by_instance import MatchResult
from etp_exp.report.stats.formulas import holm
from etp_exp.report.stats.ranking import Friedman, Wilcoxon
from etp_exp.report.stats.scores import complete_grid


@dataclass(frozen=True)
class Pair:
    first: ReportedAlgorithm
    second: ReportedAlgorithm
    wilcoxon: Wilcoxon
    effect: float  # what `p` tests; positive if it favours the first
    p: float | None  # corrected for the number of pairs
    verdict: MatchResult
    instances_needed: int


def uses_nemenyi(results: Results, request: Request) -> bool:
    return request.post_hoc == "nemenyi" and len(results.algorithms) > 2


def pairwise_tests(results: Results, request: Request) -> list[Pair]:
    """Every pair, with the algorithm that its test favours first."""
    test = _nemenyi if uses_nemenyi(results, request) else _holm
    return list(test(results, request))


def _wilcoxon(
    results: Results, a: ReportedAlgorithm, b: ReportedAlgorithm, request: Request
) -> Wilcoxon:
    return Wilcoxon.of(complete_grid(results, [a, b], request.measure))


def _holm(results: Results, request: Request) -> Iterator[Pair]:
    """Wilcoxon's test sees only its own pair's runs: Benavoli et al. (2016), JMLR 17."""
    pairs = list(combinations(results.algorithms, 2))
    tests = [_wilcoxon(results, a, b, request) for a, b in pairs]
    adjusted = holm([1.0 if test.p is None else test.p for test in tests])
    least = holm([test.least_p for test in tests])
    needed = next(n for n in count(2) if len(pairs) * 2 * 0.5**n < request.alpha)
    for (a, b), test, p, least_p in zip(pairs, tests, adjusted, least, strict=True):
        if test.effect < 0:
            a, b, test = b, a, Wilcoxon(test.worse, test.equal, test.better, -test.effect, test.p)
        verdict = MatchResult.of(p, least_p, True, request.alpha)
        yield Pair(a, b, test, test.effect, None if test.p is None else p, verdict, needed)


def _nemenyi(results: Results, request: Request) -> Iterator[Pair]:
    """It finds no difference unless Friedman's test does."""
    algorithms, alpha = results.algorithms, request.alpha
    friedman = Friedman.of(complete_grid(results, algorithms, request.measure))
    overall, means, instances = friedman.p() or 1, friedman.mean_ranks, len(friedman.ranks)
    needed = ceil(instances * (friedman.critical_difference(alpha) / (len(algorithms) - 1)) ** 2)
    for places in combinations(range(len(algorithms)), 2):
        i, j = sorted(places, key=lambda at: means[at])
        a, b, p = algorithms[i], algorithms[j], friedman.nemenyi(i, j)
        verdict = MatchResult.of(max(p, overall), 0 if instances >= needed else 1, True, alpha)
        effect = float(means[j] - means[i])
        yield Pair(a, b, _wilcoxon(results, a, b, request), effect, p, verdict, needed)
