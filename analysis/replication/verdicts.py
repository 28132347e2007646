"""The kinds of claim, and how each is judged with the report's own statistics."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from statistics import fmean
from typing import NamedTuple

from etp_exp.problem.wording import counted
from etp_exp.report.measures import measure_title
from etp_exp.report.results import Results, Sample
from etp_exp.report.stats import by_instance
from etp_exp.report.stats.ranking import Wilcoxon
from etp_exp.report.stats.scores import RankKey, Scores, complete_grid
from etp_exp.report.tables.literature import Literature
from etp_exp.report.wording import p_phrase, significant

ALPHA = 0.05


class Verdict(StrEnum):
    HOLDS = "holds"
    FAILS = "does not hold"
    UNDECIDED = "undecided"


class Finding(NamedTuple):
    verdict: Verdict
    measured: str


_NOTHING = Finding(Verdict.UNDECIDED, "No runs to judge by.")


@dataclass(frozen=True)
class Beats:
    """One algorithm does better than another. Either of two tests may decide, at half the level."""

    better: str
    worse: str
    measure: str = "cost"
    beside: str | None = None  # a measure whose means are shown too, but decide nothing

    def __call__(self, results: Results) -> Finding:
        named = {algorithm.name: algorithm for algorithm in results.algorithms}
        pair = [named[name] for name in (self.better, self.worse) if name in named]
        if len(pair) < 2 or not (grid := complete_grid(results, pair, self.measure)):
            return _NOTHING
        across = _Across(grid)
        counts = by_instance.InstanceTests(grid, ALPHA / 2).counts
        wins, losses = counts[by_instance.Verdict.WIN], counts[by_instance.Verdict.LOSS]
        verdict = Verdict.UNDECIDED
        if across.differs(ALPHA / 2):
            verdict = Verdict.HOLDS if across.favours_first else Verdict.FAILS
        elif bool(wins) != bool(losses):
            verdict = Verdict.HOLDS if wins else Verdict.FAILS
        title, aside = measure_title(results.instances, self.measure), ""
        if self.beside:
            other = measure_title(results.instances, self.beside)
            aside = _means(complete_grid(results, pair, self.beside), f"Mean {other}")
        return Finding(
            verdict,
            f"{self.better} against {self.worse}, in {title}: "
            f"{across}; significant wins {wins}, losses {losses}."
            + _means(grid)
            + aside
            + _feasible_runs(*zip(*grid, strict=True)),
        )


class _Printed(NamedTuple):
    """A published mean, which ranks as a sample of feasible runs does."""

    mean: float
    complete: bool = True

    @property
    def rank_key(self) -> RankKey:
        return RankKey(mean=self.mean)


@dataclass(frozen=True)
class Reaches:
    """Our means are as low as a paper's means, or as its single results if it has no others.

    Runs shorter than its `seconds` cannot refute that.
    """

    method: str  # its key among the published figures
    seconds: float  # its longest limit
    measure: str = "cost"

    def __call__(self, results: Results) -> Finding:
        grid = [pair for part in results.by_dataset() for pair in self._pairs(part)]
        if not grid:
            return _NOTHING
        across, verdict, limit = _Across(grid), Verdict.UNDECIDED, _longest_limit(results)
        title = measure_title(results.instances, self.measure)
        if not across.worse or (across.differs(ALPHA) and across.favours_first):
            verdict = Verdict.HOLDS
        elif across.differs(ALPHA) and limit >= self.seconds:
            verdict = Verdict.FAILS
        return Finding(
            verdict,
            f"Ours against the paper's, in {title}: {across}."
            + _means(grid)
            + _furthest_above(grid)
            + _feasible_runs([ours for ours, _ in grid])
            + f" Longest limit: {limit:g} s against {self.seconds:g} s.",
        )

    def _pairs(self, dataset: Results) -> Iterator[tuple[Scores, _Printed]]:
        literature = Literature.of(dataset, self.measure)
        for method in literature.named([self.method]):
            for sample in dataset.select([], [], [method.algorithm or "*"]):
                figure = literature.figure(method, sample.instance)
                printed = figure and (figure.mean or figure.best)
                if printed and (ours := Scores(sample, self.measure)):
                    yield ours, _Printed(float(printed))


@dataclass(frozen=True)
class StemsWithin:
    """Reading and stemming an instance takes less than a share of its dataset's limit."""

    share: float
    seconds: Mapping[str, float]  # by dataset

    def __call__(self, results: Results) -> Finding:
        shares = {
            row: row.info.statistics["stemming_seconds"] / self.seconds[row.dataset]
            for row in results.instances
            if row.info
        }
        if not shares:
            return _NOTHING
        row = max(shares, key=shares.__getitem__)
        return Finding(
            Verdict.HOLDS if shares[row] < self.share else Verdict.FAILS,
            f"The largest share on {counted(len(shares), 'instance')} is {shares[row]:.3%}, "
            f"of {self.seconds[row.dataset]:g} s on {row.label}.",
        )


class _Across:
    """Wilcoxon's test over the instances, and which way it points."""

    def __init__(self, grid: Sequence) -> None:
        test = Wilcoxon.of(grid)
        self.p, self.instances, self.effect = test.p, len(grid), test.effect
        self.better, self.worse, self.favours_first = test.better, test.worse, test.effect > 0

    def differs(self, alpha: float) -> bool:
        return self.p is not None and self.p < alpha

    def __str__(self) -> str:
        counts = f"better on {self.better} and worse on {self.worse}"
        test = "" if self.p is None else f" (r = {self.effect:.2f}, Wilcoxon's {p_phrase(self.p)})"
        return f"{counts} of {counted(self.instances, 'instance')}{test}"


def _means(grid: Sequence, title: str = "Mean") -> str:
    whole = [(a.mean, b.mean) for a, b in grid if a.complete and b.complete]
    if not whole:
        return ""
    first, second = (significant(fmean(means)) for means in zip(*whole, strict=True))
    where = f" on the {len(whole)} where all runs were feasible" * (len(whole) < len(grid))
    return f" {title}{where}: {first} against {second}."


def _furthest_above(grid: Sequence) -> str:
    above = [(a, b) for a, b in grid if a.complete and a.mean > b.mean]
    if not above:
        return ""
    ours, printed = max(above, key=lambda pair: pair[0].mean - pair[1].mean)
    means = f"{ours.mean:.6g} against {printed.mean:.6g}"
    return f" Furthest above it: {ours.sample.instance.name}, with {means}."


def _feasible_runs(*sides: Sequence[Scores]) -> str:
    """Nothing, if every run was feasible."""
    samples = [[scores.sample for scores in side] for side in sides]
    if all(each.feasible == len(each.recorded) for side in samples for each in side):
        return ""
    return f" Feasible runs: {' against '.join(map(feasible_count, samples))}."


def feasible_count(samples: Sequence[Sample]) -> str:
    return f"{sum(s.feasible for s in samples)} of {sum(len(s.recorded) for s in samples)}"


def _longest_limit(results: Results) -> float:
    return max(record.budget.seconds or 0 for record in results.records)
