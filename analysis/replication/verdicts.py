"""The kinds of claim, and the test that judges each. Comparisons use the report's own tests."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import pandas as pd
from scipy.stats import binom

import etp_exp
from analysis.kept import pooled

ALPHA = 0.05
NEARLY_ALL = 0.95  # the share of cases against which a claim about all of them is tested

_PAPER = "published"
_COMPARED = [
    "dataset", "instance", "algorithm", "seed", "status", "feasible", "unplaced", "cost",
    "budget_seconds",
]  # fmt: skip


class Verdict(StrEnum):
    HOLDS = "holds"
    FAILS = "does not hold"
    UNDECIDED = "undecided"


class Finding(NamedTuple):
    """A verdict, and what was seen, in the page's words."""

    verdict: Verdict
    p: float | None
    summary: str
    subject: str
    means: str = ""
    feasible: str = ""


@dataclass(frozen=True)
class Beats:
    """One algorithm does better than another. Runs shorter than `seconds` cannot refute that."""

    better: str
    worse: str
    measure: str = "cost"
    seconds: float = 0

    @property
    def algorithms(self) -> list[str]:
        return [self.better, self.worse]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        subject = f"`{self.better}` against `{self.worse}`, in {self.measure.replace('_', ' ')}"
        first, second = (runs[runs["algorithm"] == name] for name in self.algorithms)
        feasible = f"{feasible_count(first)} against {feasible_count(second)}"
        finding = _compare(pooled(runs), *self.algorithms, self.measure, self.seconds)
        if runs["instance"].nunique() == 1 and not runs["feasible"].all():
            finding = finding._replace(summary=f"{feasible} runs feasible")
        return finding._replace(subject=subject, feasible=feasible)


@dataclass(frozen=True)
class Reaches:
    """Our means are below a paper's means, or below its single results if it has no others.

    Runs shorter than its `seconds` cannot refute that.
    """

    algorithm: str
    method: str  # its key among the published figures
    seconds: float
    measure: str = "cost"

    @property
    def algorithms(self) -> list[str]:
        return [self.algorithm]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        subject = f"`{self.algorithm}` against the printed figures, in {self.measure}"
        feasible = feasible_count(runs)
        if self.measure == "unplaced":  # a mean of counts is no count, so both stand in for costs
            runs = runs.assign(cost=runs["unplaced"], feasible=runs["status"] == "ok", unplaced=0)
        runs = runs[_COMPARED]
        # A paper's figure stands for each of our seeds, since only common seeds are compared.
        theirs = runs.assign(algorithm=_PAPER, status="ok", feasible=True, unplaced=0)
        printed = pd.concat({name: self._printed(name) for name in theirs["dataset"].unique()})
        theirs = theirs.drop(columns="cost").join(printed, on=["dataset", "instance"])
        both = pooled(pd.concat([runs, theirs.dropna(subset="cost")], ignore_index=True))
        finding = _compare(both, self.algorithm, _PAPER, "cost", self.seconds)
        return finding._replace(subject=subject, feasible=feasible)

    def _printed(self, dataset: str) -> pd.Series:
        figures = etp_exp.report.published(dataset, self.measure)
        return figures[f"{self.method}.mean"].fillna(figures[f"{self.method}.best"]).rename("cost")


@dataclass(frozen=True)
class AlwaysFeasible:
    """Every run is feasible. Runs shorter than `seconds` cannot refute that."""

    algorithm: str
    seconds: float = 0

    @property
    def algorithms(self) -> list[str]:
        return [self.algorithm]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        verdict, p = _always(runs["feasible"], _lasted(runs, self.seconds))
        summary = f"{feasible_count(runs)} runs feasible"
        means = f"{figure(runs['unplaced'].mean())} unplaced"
        return Finding(verdict, p, summary, f"`{self.algorithm}`", means, feasible_count(runs))


@dataclass(frozen=True)
class StemsWithin:
    """Reading and stemming each instance takes less than a share of its dataset's limit."""

    algorithm: str  # any: its runs only carry the instances' times
    share: float
    seconds: Mapping[str, float]  # by dataset

    @property
    def algorithms(self) -> list[str]:
        return [self.algorithm]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        instances = runs.drop_duplicates(["dataset", "instance"])
        shares = instances["stemming_seconds"] / instances["dataset"].map(self.seconds)
        within = shares < self.share
        summary = f"so on {within.sum()} of {len(within)} instances"
        means = f"{shares.mean():.3%}; at most {shares.max():.3%}"
        return Finding(*_always(within, True), summary, "Reading and stemming", means)


Judge = Beats | Reaches | AlwaysFeasible | StemsWithin


def _compare(runs: pd.DataFrame, first: str, second: str, measure: str, seconds: float) -> Finding:
    """Wilcoxon's test across instances, or Mann and Whitney's across the runs on a single one."""
    if runs["instance"].nunique() == 1:
        test = etp_exp.report.table(runs, "tests", measure=measure, baseline=second).iloc[0]
        p, ahead = test["Mann–Whitney p"], test["A"] > 0.5
        summary = f"A = {test['A']:.2f}"
    else:
        test = etp_exp.report.table(runs, "pairs", measure=measure).iloc[0]
        p, ahead = test["Wilcoxon p"], test["Favoured"] == first
        wins, ties, losses = (test[f"Instances {key}"] for key in ("Better", "Equal", "Worse"))
        wins, losses = (wins, losses) if ahead else (losses, wins)
        summary = f"better on {wins}, worse on {losses} of {wins + ties + losses}"
    p, verdict = None if pd.isna(p) else float(p), Verdict.UNDECIDED
    if p is not None and p < ALPHA:
        if ahead:
            verdict = Verdict.HOLDS
        elif _lasted(runs, seconds):
            verdict = Verdict.FAILS
        else:
            summary += ", in short runs"
    return Finding(verdict, p, summary, "", _means(runs, [first, second], measure))


def _always(successes: pd.Series, may_refute: bool) -> tuple[Verdict, float]:
    """The one-sided binomial test, towards the side of NEARLY_ALL on which the share lies."""
    count, total = int(successes.sum()), len(successes)
    above = count >= NEARLY_ALL * total
    test = binom(total, NEARLY_ALL)
    p = float(test.sf(count - 1) if above else test.cdf(count))
    if p < ALPHA and count == total:
        return Verdict.HOLDS, p
    return Verdict.FAILS if p < ALPHA and not above and may_refute else Verdict.UNDECIDED, p


def _lasted(runs: pd.DataFrame, seconds: float) -> bool:
    return not (runs["budget_seconds"] < seconds).any()


def _means(runs: pd.DataFrame, algorithms: list[str], measure: str) -> str:
    """Over the instances on which every run of both is feasible."""
    cells = runs.groupby(["instance", "algorithm"])
    means = cells[measure].mean().where(cells["feasible"].all()).unstack()[algorithms]
    whole = means.dropna()
    if whole.empty:
        return ""
    where = f", on {len(whole)}" if len(whole) < len(means) else ""
    return " against ".join(map(figure, whole.mean())) + where


def feasible_count(runs: pd.DataFrame) -> str:
    return f"{runs['feasible'].sum()} of {len(runs)}"


def figure(value: float) -> str:
    return f"{value:.1f}" if value >= 10 else f"{value:.3g}"
