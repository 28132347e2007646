"""All algorithms across all instances: their mean ranks, and which pairs differ."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from etp_exp.problem.wording import counted, listed
from etp_exp.report.items import Column, Entry, Table, number
from etp_exp.report.measures import measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.by_instance import MatchResult
from etp_exp.report.stats.post_hoc import (
    MOST_PAIRED,
    Pair,
    has_all_pairs,
    pairwise_tests,
    uses_nemenyi,
)
from etp_exp.report.stats.ranking import Friedman, comparisons
from etp_exp.report.stats.scores import ScoreGrid, has_unsuccessful
from etp_exp.report.tables.entries import (
    EMPTY,
    NOT_EQUAL,
    comparison_notes,
    name_entry,
    ranking_rule,
)
from etp_exp.report.wording import dataset_title, p_phrase, p_text, protocol, signed

_WILCOXON = (
    "Wilcoxon's signed-rank test weighs each instance by one algorithm's lead there. The lead is "
    "the difference of the two means, divided by the range of all their runs. The effect size r is "
    "+1 if an algorithm always leads, and −1 if it is always behind."
)
_FEASIBILITY_FIRST = "A difference in failed or infeasible runs outweighs any lead."


def rank_tables(results: Results, request: Request) -> Iterator[Table]:
    for scope, part, grid in comparisons(results, request.measure):
        yield _ranks(scope, part, grid, request)


def pair_tables(results: Results, request: Request) -> Iterator[Table]:
    for scope, part, grid in comparisons(results, request.measure):
        yield _pairs(scope, part, grid, request)


def post_hoc_title(results: Results, request: Request) -> str:
    if uses_nemenyi(results, request):
        return "Nemenyi's test after Friedman's"
    test = "Wilcoxon's signed-rank test"
    return f"{test} with Holm's correction" if len(results.algorithms) > 2 else test


def friedman_text(friedman: Friedman) -> str:
    p = friedman.p()
    if p is None:
        return "Friedman's test has no answer: the algorithms differ on fewer than two instances."
    return (
        f"Friedman's test of whether any algorithms differ gives {p_phrase(p)}. Kendall's W is "
        f"{friedman.concordance:.2f}, where 1 means that all instances give the same order."
    )


def _ranks(scope: str, results: Results, grid: ScoreGrid, request: Request) -> Table:
    friedman, pairs = Friedman.of(grid), pairwise_tests(results, request)
    firsts = (friedman.ranks == friedman.ranks.min(axis=1, keepdims=True)).sum(axis=0).tolist()
    means = dict(zip(results.algorithms, friedman.mean_ranks.tolist(), strict=True))
    columns = [Column("Algorithm", left=True), Column("Mean rank"), Column("Best on")]
    rows = [
        [name_entry(algorithm), number(f"{mean:.2f}", mean), number(str(first), first)]
        for (algorithm, mean), first in zip(means.items(), firsts, strict=True)
    ]
    notes = [
        ranking_rule(grid),
        "Best on is the number of instances on which an algorithm ranks first, alone or tied.",
    ]
    if len(pairs) == 1:
        columns += [Column(title, subtitle="Wilcoxon") for title in ("p", "Effect r", "Verdict")]
        for row, algorithm in zip(rows, means, strict=True):
            row += _side(pairs[0], algorithm)
        notes += _on_wilcoxon(grid)
    else:
        _add_friedman(columns, rows, friedman, results, request.alpha)
        columns.append(Column("Significantly better than", left=True))
        beaten = defaultdict(list)
        for pair in pairs:
            if pair.verdict == MatchResult.WIN:
                beaten[pair.first].append(pair.second.label)
        for row, algorithm in zip(rows, means, strict=True):
            row.append(Entry(listed(beaten[algorithm], most=5)) if beaten[algorithm] else EMPTY)
        notes.append(friedman_text(friedman))
        notes.append(f"The last column rests on {post_hoc_title(results, request)}.")
    notes += [
        f"The test favours {each.first.label} over {each.second.label}, although their mean ranks "
        "do not. Ranks ignore the sizes of the differences."
        for each in pairs
        if each.effect > 0 and means[each.first] > means[each.second]
        if len(pairs) == 1 or each.verdict == MatchResult.WIN
    ]
    left_out = len(results.instances) - len(grid)
    if left_out:
        notes.append(f"Left out, since some algorithm has no run: {counted(left_out, 'instance')}.")
    caption = (
        f"Ranks by {measure_title(results.instances, request.measure)} over {len(grid)} instances "
        f"of {dataset_title(results)}. Rank 1 is best. {protocol(results)}"
    )
    notes += _verdict_notes(results, pairs, request) + comparison_notes(results)
    return Table(scope, caption, columns, rows, notes=notes)


def _side(pair: Pair, algorithm: ReportedAlgorithm) -> list[Entry]:
    """The test, as seen from one of the two."""
    first = algorithm is pair.first
    verdict = pair.verdict if first else pair.verdict.opposite
    effect = _effect(pair.effect if first else -pair.effect)
    return [number(p_text(pair.p), pair.p), effect, _verdict(verdict)]


def _add_friedman(
    columns: list[Column], rows: list[list[Entry]], test: Friedman, results: Results, alpha: float
) -> None:
    """The CSV file has Friedman's p in every row and, if it is significant, Nemenyi's."""
    p, places = test.p(), range(len(rows))
    columns.append(Column("p", subtitle="Friedman", csv_only=True))
    for row in rows:
        row.append(number("", p))
    if p is not None and p < alpha and has_all_pairs(results):
        columns += [Column(each.label, "Nemenyi's p", csv_only=True) for each in results.algorithms]
        ps = {frozenset(pair): test.nemenyi(*pair) for pair in combinations(places, 2)}
        for a, row in enumerate(rows):
            row += [number("", ps.get(frozenset([a, b]))) for b in places]


def _pairs(scope: str, results: Results, grid: ScoreGrid, request: Request) -> Table:
    pairs, nemenyi = pairwise_tests(results, request), uses_nemenyi(results, request)
    columns = [Column("Favoured", left=True), Column("Over", left=True)]
    columns += [Column(title, "Instances") for title in ("Better", "Equal", "Worse")]
    titles = ["Lead in mean rank", "p"] if nemenyi else ["Effect r", "p", "Holm"]
    columns += [Column(title, "Nemenyi" if nemenyi else "Wilcoxon") for title in titles]
    rows = [
        [
            *map(name_entry, (pair.first, pair.second)),
            *(number(str(n), n) for n in (test.better, test.equal, test.worse)),
            _effect(pair.effect),
            *(number(p_text(p), p) for p in ([pair.p] if nemenyi else [test.p, pair.p])),
            _verdict(pair.verdict),
        ]
        for pair, test in ((pair, pair.wilcoxon) for pair in pairs)
    ]
    caption = (
        f"Pairs of algorithms, compared by {measure_title(results.instances, request.measure)} "
        f"across the instances of {dataset_title(results)}. The verdicts rest on "
        f"{post_hoc_title(results, request)}. {protocol(results)}"
    )
    pooled = "Nemenyi's verdict on a pair depends on which other algorithms are in the report."
    notes = [pooled] if nemenyi else _on_wilcoxon(grid)
    notes += _verdict_notes(results, pairs, request) + comparison_notes(results)
    return Table(scope, caption, [*columns, Column("Verdict")], rows, notes=notes)


def _on_wilcoxon(grid: ScoreGrid) -> list[str]:
    return [_WILCOXON, _FEASIBILITY_FIRST] if has_unsuccessful(grid) else [_WILCOXON]


def _effect(effect: float) -> Entry:
    return number(signed(f"{effect:.2f}", plus=True), effect + 0)


def _verdict(verdict: MatchResult) -> Entry:
    words = {
        MatchResult.WIN: "better",
        MatchResult.LOSS: "worse",
        MatchResult.TOO_FEW: "too few instances",
    }
    return Entry(words.get(verdict, verdict.value))


def _verdict_notes(results: Results, pairs: list[Pair], request: Request) -> list[str]:
    verdicts = {pair.verdict for pair in pairs}
    too_few = (
        "With too few instances, no outcome could be significant. The test needs "
        f"{pairs[0].instances_needed} instances on which the two algorithms differ."
    )
    notes = {MatchResult.TOO_FEW: too_few, MatchResult.TIE: NOT_EQUAL}
    scope = [f"The level of significance is {request.alpha:g}."]
    if not has_all_pairs(results):
        scope.append(
            f"With more than {MOST_PAIRED} algorithms, only the one with the best mean rank is "
            "tested against the others. The correction is still for all pairs."
        )
    return [*scope, *(note for verdict, note in notes.items() if verdict in verdicts)]
