"""The summary of each dataset in a few lines: who leads, by how much, and how surely.

Every figure here stands in a table too. The headline names the algorithm with the best mean rank,
and every figure of the overview or of the tests that favours its rival instead.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from etp_exp.problem.wording import counted, listed
from etp_exp.report.caveats import caveats
from etp_exp.report.measures import Measure, measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request, Settings
from etp_exp.report.stats.averages import Averages, averages
from etp_exp.report.stats.by_instance import InstanceTests, MatchResult
from etp_exp.report.stats.intervals import Estimate, difference_of, mean_of
from etp_exp.report.stats.post_hoc import Pair, count_pairs, pairwise_tests, uses_nemenyi
from etp_exp.report.stats.scores import complete_grid
from etp_exp.report.wording import dataset_title, level_text, p_phrase, signed

_MOST_NAMED = 30  # instances
_GAP = "the smaller mean gap"  # costs near 0 rule the gap, so it alone denies no lead

_Averages = dict[ReportedAlgorithm, Averages]


@dataclass(frozen=True)
class Finding:
    """The summary of one dataset."""

    dataset: str
    headline: str
    details: list[str]


@dataclass(frozen=True)
class Summary:
    """What opens a report: a finding for each dataset, and the caveats on them all."""

    findings: list[Finding]
    caveats: list[str]

    def __str__(self) -> str:
        blocks = ("\n  ".join([each.headline, *each.details]) for each in self.findings)
        return "\n".join([*blocks, *self.caveats])


def summarise(results: Results, settings: Settings) -> Summary:
    request, findings = settings.standard("ranks"), []
    for part in results.by_dataset():
        found = averages(part, request.measure, request.alpha)
        if len(found) > 1:
            headline, *details = _comparison(part.only(found), found, request)
        else:
            headline, details = _alone(part, found, request), []
        details += _feasibility(part)
        findings.append(Finding(part.datasets[0], f"{dataset_title(part)}: {headline}", details))
    return Summary(findings, caveats(results))


def _alone(results: Results, found: _Averages, request: Request) -> str:
    if not found:
        return "no verdict yet. No instance has a run of every algorithm with the same seed."
    ((algorithm, each),) = found.items()
    title, measure = measure_title(results.instances, request.measure), each.column[0].measure
    if each.levels:
        pair = measure.levels_text(each.levels, mean=True)
        return f"{algorithm.label} averages {pair} in (infeasibility, cost)."
    if each.mean is None:
        return f"{algorithm.label} has no mean in {title}, since some runs have no value."
    mean = measure.text(each.mean.value, mean=True)
    interval = _interval(each.mean, measure, request)
    return f"{algorithm.label} averages {mean} in {title}{interval}."


def _comparison(results: Results, found: _Averages, request: Request) -> Iterator[str]:
    """The headline and the details, on the two algorithms with the best mean ranks."""
    order = sorted(found, key=lambda algorithm: found[algorithm].rank)
    a, b = order[:2]
    pair = next(p for p in pairwise_tests(results, request) if {p.first, p.second} == {a, b})
    if found[a].rank == found[b].rank:
        a, b = pair.first, pair.second
    grid = complete_grid(results, [a, b], request.measure)
    tests = InstanceTests(grid, request.alpha)
    yield _headline(a, b, found, pair, tests)
    yield from _means(a, b, found, request)
    yield _by_instance(a, b, tests, request)
    if len(grid) > max(pair.wilcoxon.equal, 1):
        yield _across(pair, count_pairs(results), uses_nemenyi(results, request))
    if len(order) > 2:
        yield f"Mean ranks: {listed((f'{x.label} {found[x].rank:.2f}' for x in order), most=6)}."


def _headline(
    a: ReportedAlgorithm, b: ReportedAlgorithm, found: _Averages, pair: Pair, tests: InstanceTests
) -> str:
    level = [each.label for each in found if found[each].rank == found[a].rank]
    every = [scores for each in found.values() for scores in each.column]
    if not any(scores.values or scores.mean_levels for scores in every):
        if len(level) > 1 or every[0].measure.clock or not any(s.infeasible for s in every):
            return "no run is feasible."
        return f"no run is feasible, but {a.label} comes nearest."
    if len(level) > 1:
        return f"{listed(level, most=4)} are level in mean rank."
    figures = list(_in_favour_of(b, a, found, pair, tests))
    if figures in ([], [_GAP]):
        aside = f" However, {b.label} has {_GAP}." if figures else ""
        return f"{a.label} leads {b.label}{_certainty(pair, tests)}.{aside}"
    rank, for_rival = f"{a.label} has the best mean rank", listed(figures)
    if pair.first is a and pair.verdict == MatchResult.WIN:
        return (
            f"{rank}, and is significantly ahead across the instances. "
            f"However, {b.label} has {for_rival}."
        )
    return f"no clear leader. {rank}, but {b.label} has {for_rival}."


def _in_favour_of(
    b: ReportedAlgorithm, a: ReportedAlgorithm, found: _Averages, pair: Pair, tests: InstanceTests
) -> Iterator[str]:
    """The figures by which `b` is better than `a`, which has the best mean rank."""
    first, second = found[a], found[b]
    if second.feasible_share > first.feasible_share:
        yield "more feasible runs"
    means = _mean_keys(first, second)
    if means and means[1] < means[0]:
        yield "the lower mean"
    if round(second.gap.value, 9) < round(first.gap.value, 9):
        yield _GAP
    test = pair.wilcoxon if pair.first is b else pair.wilcoxon.opposite
    if test.better > test.worse:
        yield "the lead on more instances"
    elif pair.first is b and pair.effect:
        yield "the larger leads"
    if tests.counts[MatchResult.LOSS] > tests.counts[MatchResult.WIN]:
        yield "more significant wins"


def _valued(first: Averages, second: Averages) -> list[list[list[float]]]:
    """Each one's values, on the instances where every run of both has one."""
    rows = zip(first.column, second.column, strict=True)
    whole = [(a.values, b.values) for a, b in rows if a.complete and b.complete]
    return [list(side) for side in zip(*whole, strict=True)]


def _mean_keys(first: Averages, second: Averages) -> list[list[float]]:
    """The two means as the overview has them, for comparing. Nothing unless it has both."""
    if first.levels and second.levels:
        return [[round(level, 9) for level in each] for each in (first.levels, second.levels)]
    if first.mean and second.mean:
        return [[round(each.value, 9)] for each in (first.mean, second.mean)]
    return []


def _certainty(pair: Pair, tests: InstanceTests) -> str:
    wins, losses = tests.counts[MatchResult.WIN], tests.counts[MatchResult.LOSS]
    if pair.verdict == MatchResult.WIN:
        return ", and is significantly better across the instances"
    if losses:
        return f", but is significantly worse on {losses} of {counted(len(tests.ps), 'instance')}"
    if wins:
        return f", and is significantly better on {wins} of {counted(len(tests.ps), 'instance')}"
    if pair.verdict == MatchResult.TOO_FEW and not tests.counts[MatchResult.TIE]:
        return ", but there are too few runs to tell"
    return ", but the tests show no difference"


def _means(
    a: ReportedAlgorithm, b: ReportedAlgorithm, found: _Averages, request: Request
) -> Iterator[str]:
    """The two means, as in the overview; or else over the instances that have them."""
    first, second = found[a], found[b]
    measure, values, instances = first.column[0].measure, _valued(first, second), len(first.column)
    if first.levels and second.levels:
        x, y = (measure.levels_text(each, mean=True) for each in (first.levels, second.levels))
        yield f"Mean (infeasibility, cost): {x} for {a.label} and {y} for {b.label}."
    elif values:
        x, y = (measure.text(mean_of(side, request.alpha).value, mean=True) for side in values)
        line = f"Mean {measure.title}: {x} for {a.label} and {y} for {b.label}."
        if len(values[0]) < instances:
            line += (
                f" These means cover only the {len(values[0])} of {instances} instances on which "
                "every run of both has a value."
            )
        difference = difference_of(values[0], values[1], request.alpha)
        interval = _interval(difference, measure, request)
        if interval:
            size = signed(measure.text(difference.value, mean=True), plus=True)
            line += f" The difference is {size}{interval}."
        yield line


def _interval(found: Estimate, measure: Measure, request: Request) -> str:
    if found.low is None or found.high is None:
        return ""
    low, high = (signed(measure.text(end, mean=True)) for end in (found.low, found.high))
    return f", with a {level_text(request.alpha)} interval from {low} to {high}"


def _by_instance(
    a: ReportedAlgorithm, b: ReportedAlgorithm, tests: InstanceTests, request: Request
) -> str:
    counts = tests.counts
    if counts[MatchResult.TOO_FEW] == len(tests.ps):
        return f"Instance by instance: too few runs. The test needs {tests.runs_needed} seeds."
    wins, losses = (_named(tests, verdict) for verdict in (MatchResult.WIN, MatchResult.LOSS))
    line = f"Instance by instance against {b.label}: {a.label} wins {wins} and loses {losses}."
    if counts[MatchResult.TIE]:
        line += f" No difference is shown on {counted(counts[MatchResult.TIE], 'instance')}."
    if counts[MatchResult.TOO_FEW]:
        line += f" There are too few runs on {counted(counts[MatchResult.TOO_FEW], 'instance')}."
    return f"{line} This is Mann–Whitney's test at {request.alpha:g}, with Holm's correction."


def _named(tests: InstanceTests, verdict: MatchResult) -> str:
    """Such as "2 (easy01 and hard01)"."""
    names = tests.instances_with(verdict)
    return f"{len(names)} ({listed(names, _MOST_NAMED)})" if names else "0"


def _across(pair: Pair, pairs: int, nemenyi: bool) -> str:
    test = pair.wilcoxon
    tally = (
        f"Across instances: {pair.first.label} is ahead on {test.better} and behind on {test.worse}"
    )
    if pair.verdict == MatchResult.TOO_FEW:
        return f"{tally}. The test needs {pair.instances_needed} instances on which the two differ."
    if pair.p is None:
        return f"{tally}."
    if nemenyi:
        return (
            f"{tally}. Its lead in mean rank is {pair.effect:.2f}, and Nemenyi's test gives "
            f"{p_phrase(pair.p)}."
        )
    holm = f" after Holm's correction for {pairs} pairs" if pairs > 1 else ""
    return (
        f"{tally}. Wilcoxon's test gives {p_phrase(pair.p)}{holm}. "
        f"The effect size is r = {pair.effect:.2f}."
    )


def _feasibility(results: Results) -> list[str]:
    """Nothing, if every run is feasible."""
    short = []
    for algorithm in results.algorithms:
        samples = results.of(algorithm)
        feasible, runs = sum(s.feasible for s in samples), sum(len(s.recorded) for s in samples)
        if feasible < runs:
            short.append(f"{feasible} of {runs} for {algorithm.label}")
    return [f"Not every run is feasible. Feasible runs: {listed(short)}."] if short else []
