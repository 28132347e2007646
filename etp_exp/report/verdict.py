"""The verdict on each dataset in a few lines: who leads, by how much, and how surely."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from etp_exp.problem.wording import counted, listed
from etp_exp.report.caveats import caveats
from etp_exp.report.measures import measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request, Settings
from etp_exp.report.stats.averages import Averages, averages
from etp_exp.report.stats.bootstrap import Estimate, mean_over_instances
from etp_exp.report.stats.by_instance import InstanceTests, MatchResult
from etp_exp.report.stats.formulas import relative_difference
from etp_exp.report.stats.post_hoc import Pair, pairwise_tests, uses_nemenyi
from etp_exp.report.stats.scores import ScoreGrid, Scores, complete_grid
from etp_exp.report.wording import dataset_title, p_phrase, percent_text

_FEW_RUNS = 10  # a percentile interval from fewer is too narrow


@dataclass(frozen=True)
class Finding:
    dataset: str
    headline: str
    details: list[str]


@dataclass(frozen=True)
class Summary:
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


def _alone(results: Results, found: dict[ReportedAlgorithm, Averages], request: Request) -> str:
    if not found:
        return "no verdict yet, since no instance has runs of every algorithm with the same seed."
    ((algorithm, each),) = found.items()
    title = measure_title(results.instances, request.measure)
    if each.mean is None:
        return f"{algorithm.label} has no mean in {title}, since some runs have no value."
    text = partial(each.column[0].measure.text, mean=True)
    interval = _interval(each.mean, text, each.column, request)
    return f"{algorithm.label} averages {text(each.mean.value)} in {title}{interval}."


def _comparison(
    results: Results, found: dict[ReportedAlgorithm, Averages], request: Request
) -> Iterator[str]:
    """Of the two with the best mean ranks. Each line names the one that its own figure favours."""
    order = sorted(found, key=lambda algorithm: (found[algorithm].rank, found[algorithm].gap.value))
    pairs = pairwise_tests(results, request)
    pair = next(each for each in pairs if {each.first, each.second} == set(order[:2]))
    level = found[order[0]].rank == found[order[1]].rank
    a, b = (pair.first, pair.second) if level else order[:2]
    grid = complete_grid(results, [a, b], request.measure)
    tests = InstanceTests(grid, request.alpha)
    if not any(scores.values for each in found.values() for scores in each.column):
        nearer = not (level or grid[0][0].measure.clock) and any(x.infeasible for x, _ in grid)
        yield "no run is feasible" + f"; {a.label} comes nearest" * nearer + "."
    elif pair.first is b and pair.effect:
        yield (
            f"no clear leader: {a.label} has the best mean rank, but the sizes of the "
            f"differences favour {b.label}."
        )
    elif (
        tests.counts[MatchResult.LOSS] > tests.counts[MatchResult.WIN]
        and pair.verdict != MatchResult.WIN
    ):
        yield (
            f"no clear leader: {a.label} has the best mean rank, but loses more instances to "
            f"{b.label} significantly than it wins."
        )
    elif level and not pair.effect:
        yield f"{a.label} and {b.label} are level in mean rank."
    else:
        yield f"{a.label} leads {b.label}{_certainty(pair, tests)}."
    yield from _margins(a, b, grid, request)
    yield _by_instance(a, tests, request)
    if len(grid) > max(pair.wilcoxon.equal, 1):
        yield _across(pair, len(pairs), uses_nemenyi(results, request))
    if len(order) > 2:
        yield f"Mean ranks: {listed((f'{x.label} {found[x].rank:.2f}' for x in order), most=6)}."


def _certainty(pair: Pair, tests: InstanceTests) -> str:
    wins, losses = tests.counts[MatchResult.WIN], tests.counts[MatchResult.LOSS]
    if pair.verdict == MatchResult.WIN:
        return ", significantly across the instances"
    if losses:
        return f", but is significantly worse on {losses} of {counted(len(tests.ps), 'instance')}"
    if wins:
        return f", significantly on {wins} of {counted(len(tests.ps), 'instance')}"
    if pair.verdict == MatchResult.TOO_FEW and not tests.counts[MatchResult.TIE]:
        return ", but there are too few runs to tell"
    return ", but no difference is shown"


def _margins(
    a: ReportedAlgorithm, b: ReportedAlgorithm, grid: ScoreGrid, request: Request
) -> Iterator[str]:
    """In the share of runs that have a value; and in the mean, where all runs have one."""
    whole = [row for row in grid if row[0].complete and row[1].complete]
    if len(whole) < len(grid) and any(scores.values for row in grid for scores in row):
        samples = [[[1] * len(s.values) + [0] * s.unsuccessful for s in row] for row in grid]
        lead = mean_over_instances(samples, request.alpha, lambda first, second: first - second)
        x, y, lead = (a, b, lead) if lead.value >= 0 else (b, a, lead.negated())
        interval = _interval(lead, _points, [row[0] for row in grid], request)
        kind = "valid" if grid[0][0].measure.name == "unplaced" else "feasible"
        yield (
            f"The share of {kind} runs is {_points(lead.value)} percentage points higher for "
            f"{x.label} than for {y.label}{interval}."
        )
    if len(whole) == len(grid) and all(x.rank_key == y.rank_key for x, y in grid):
        yield f"In {grid[0][0].measure.title}, their means are equal on every instance."
    elif whole:
        values = [[second.values, first.values] for first, second in whole]
        lead = mean_over_instances(values, request.alpha, relative_difference)
        x, y, lead = (a, b, lead) if lead.value >= 0 else (b, a, lead.negated())
        interval = _interval(lead, percent_text, [row[0] for row in whole], request)
        where = f" the {len(whole)} of {len(grid)}" if len(whole) < len(grid) else f" {len(grid)}"
        yield (
            f"In {whole[0][0].measure.title}, the mean of {x.label} is "
            f"{percent_text(lead.value)} lower than that of {y.label}{interval}"
            + f", on average over{where} instances" * (len(grid) > 1)
            + " where every run has a value" * (len(whole) < len(grid))
            + "."
        )


def _points(share: float) -> str:
    return percent_text(share).removesuffix("%")


def _interval(
    found: Estimate, text: Callable[[float], str], column: list[Scores], request: Request
) -> str:
    if found.low is None or found.high is None:
        return ""
    rough = ", too narrow with so few runs" * (sum(map(len, column)) < _FEW_RUNS)
    level = f"{100 * (1 - request.alpha):g}%"
    return f" ({level} bootstrap interval: {text(found.low)} to {text(found.high)}{rough})"


def _by_instance(a: ReportedAlgorithm, tests: InstanceTests, request: Request) -> str:
    counts, needed = tests.counts, f"{tests.runs_needed} seeds are needed"
    if counts[MatchResult.TOO_FEW] == len(tests.ps):
        return f"Instance by instance: too few runs for a test; {needed}."
    return (
        f"Instance by instance: {a.label} wins {counts[MatchResult.WIN]} and loses "
        f"{counts[MatchResult.LOSS]}"
        + f", with no difference shown on {counts[MatchResult.TIE]}" * bool(counts[MatchResult.TIE])
        + f", with too few runs on {counts[MatchResult.TOO_FEW]}"
        * bool(counts[MatchResult.TOO_FEW])
        + f" (Mann–Whitney with Holm's correction, at {request.alpha:g})."
    )


def _across(pair: Pair, pairs: int, nemenyi: bool) -> str:
    test = pair.wilcoxon
    tally = (
        f"Across instances: {pair.first.label} is ahead on {test.better} and behind on {test.worse}"
    )
    if pair.verdict == MatchResult.TOO_FEW:
        return f"{tally}, too few for a test; {pair.instances_needed} instances are needed."
    if pair.p is None:
        return f"{tally}."
    if nemenyi:
        return f"{tally} (lead in mean rank {pair.effect:.2f}, Nemenyi's {p_phrase(pair.p)})."
    holm = f" after Holm's correction for {pairs} pairs" * (pairs > 1)
    return f"{tally} (effect r = {pair.effect:.2f}, Wilcoxon's {p_phrase(pair.p)}{holm})."


def _feasibility(results: Results) -> list[str]:
    """Nothing, if every run is feasible."""
    counts = {
        one.label: (sum(s.feasible for s in samples), sum(len(s.recorded) for s in samples))
        for one in results.algorithms
        if (samples := results.of(one))
    }
    short = [f"{n} of {runs} for {label}" for label, (n, runs) in counts.items() if n < runs]
    return [f"Feasible runs, where not all are: {listed(short)}."] if short else []
