"""Which pairs of algorithms differ across instances."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, count
from math import ceil, comb

from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.by_instance import MatchResult
from etp_exp.report.stats.formulas import holm
from etp_exp.report.stats.ranking import Friedman, Wilcoxon, standings
from etp_exp.report.stats.scores import complete_grid

# Pairs grow with the square of the algorithms. A sweep of 1,000 points would have half a million.
MOST_PAIRED = 20

_Two = tuple[ReportedAlgorithm, ReportedAlgorithm]


@dataclass(frozen=True)
class Pair:
    """Two algorithms tested across instances. The first is the one that the test favours."""

    first: ReportedAlgorithm
    second: ReportedAlgorithm
    wilcoxon: Wilcoxon
    effect: float  # what `p` tests; 0 if it favours neither
    p: float | None  # corrected for the number of pairs
    verdict: MatchResult
    instances_needed: int


def uses_nemenyi(results: Results, request: Request) -> bool:
    return request.post_hoc == "nemenyi" and len(results.algorithms) > 2


def has_all_pairs(results: Results) -> bool:
    return len(results.algorithms) <= MOST_PAIRED


def pairwise_tests(results: Results, request: Request) -> list[Pair]:
    """Every pair; or among very many algorithms, the one with the best mean rank and each other.

    That one was picked by its results, so the correction is for all pairs in either case.
    """
    pairs: list[_Two]
    if has_all_pairs(results):
        pairs = list(combinations(results.algorithms, 2))
    else:
        leader, *others = standings(results, request.measure)
        pairs = [(leader, other) for other in others]
    test = _nemenyi if uses_nemenyi(results, request) else _holm
    return list(test(results, pairs, request))


def _wilcoxon(results: Results, pair: _Two, request: Request) -> Wilcoxon:
    return Wilcoxon.of(complete_grid(results, pair, request.measure))


def _holm(results: Results, pairs: list[_Two], request: Request) -> Iterator[Pair]:
    """Wilcoxon's test sees only its own pair's runs: Benavoli et al. (2016), JMLR 17."""
    tests, all_pairs = [_wilcoxon(results, p, request) for p in pairs], count_pairs(results)
    adjusted = holm([1.0 if test.p is None else test.p for test in tests], all_pairs)
    least = holm([test.least_p for test in tests], all_pairs)
    needed = next(n for n in count(2) if all_pairs * 2 * 0.5**n < request.alpha)
    for (a, b), test, p, least_p in zip(pairs, tests, adjusted, least, strict=True):
        if (test.effect, test.better) < (0, test.worse):
            a, b, test = b, a, test.opposite
        verdict = MatchResult.of(p, least_p, True, request.alpha)
        yield Pair(a, b, test, test.effect, None if test.p is None else p, verdict, needed)


def count_pairs(results: Results) -> int:
    return comb(len(results.algorithms), 2)


def _nemenyi(results: Results, pairs: list[_Two], request: Request) -> Iterator[Pair]:
    """It finds no difference unless Friedman's test does."""
    algorithms, alpha = results.algorithms, request.alpha
    friedman = Friedman.of(complete_grid(results, algorithms, request.measure))
    overall, means, instances = friedman.p(), friedman.mean_ranks, len(friedman.ranks)
    needed = ceil(instances * (friedman.critical_difference(alpha) / (len(algorithms) - 1)) ** 2)
    least_p = 0 if instances >= needed else 1
    places = {algorithm: at for at, algorithm in enumerate(algorithms)}
    for pair in pairs:
        a, b = sorted(pair, key=lambda algorithm: means[places[algorithm]])
        p, effect = friedman.nemenyi(places[a], places[b]), means[places[b]] - means[places[a]]
        verdict = MatchResult.of(1 if overall is None else max(p, overall), least_p, True, alpha)
        yield Pair(a, b, _wilcoxon(results, (a, b), request), float(effect), p, verdict, needed)
