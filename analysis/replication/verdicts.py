"""The kinds of claim, and the test that judges each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fnmatch import fnmatch
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

import etp_exp
from analysis.replication.change import ALPHA, log_ratios, mean_change, times_the_runs

COST_BOUND = 0.02  # a smaller share of a cost does not matter
TIME_BOUND = 0.10
NEARLY_ALL = 0.95  # the share of cases against which a claim about all of them is tested

Limits = Mapping[str, float]  # a paper's seconds for a run, by a pattern of the instance's name


class Verdict(StrEnum):
    HOLDS = "holds"
    FAILS = "does not hold"
    TOO_SMALL = "too small to matter"
    UNDECIDED = "undecided"


class Need(NamedTuple):
    """What it would take to decide a claim."""

    core_hours: float
    basis: str  # what that estimate rests on


class Finding(NamedTuple):
    """A verdict, and what was seen, in the page's words."""

    verdict: Verdict
    summary: str
    subject: str = ""
    means: str = ""
    feasible: str = ""
    test: str = ""
    need: Need | None = None  # if it is undecided


@dataclass(frozen=True)
class Beats:
    """One algorithm lowers another's cost or time. Runs under `limits` cannot refute that."""

    better: str
    worse: str
    measure: str = "cost"
    limits: Limits = field(default_factory=dict)

    @property
    def algorithms(self) -> list[str]:
        return [self.better, self.worse]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        first, second = (runs[runs["algorithm"] == name] for name in self.algorithms)
        if first["feasible"].any():
            finding = self._by_interval(runs)
        else:
            summary = f"it finds no timetable in {first['budget_seconds'].max():g} s"
            finding = _nearly_all(first, first["feasible"], summary)
        failures = [(~each["feasible"]).sum() for each in (first, second)]
        if failures[0] != failures[1] or failures[0] == len(first):
            counts = f"{failures[0]} of {len(first):,} runs are infeasible, against {failures[1]}"
            finding = finding._replace(summary=f"{finding.summary}; {counts}")
        return _unless_short(finding, runs, self.limits)._replace(
            subject=f"`{self.better}` against `{self.worse}`, in {self.measure.replace('_', ' ')}",
            means=_means(runs, self.algorithms, self.measure),
            feasible=f"{feasible_count(first)} against {feasible_count(second)}",
        )

    def _by_interval(self, runs: pd.DataFrame) -> Finding:
        noun, bound = ("cost", COST_BOUND) if self.measure == "cost" else ("time", TIME_BOUND)
        ratios = log_ratios(runs, self.better, self.worse, self.measure)
        change = mean_change(ratios)
        if change is None:
            return Finding(Verdict.UNDECIDED, "too few runs", need=_more_runs(runs, 0))
        (low, high), matters = change.interval, math.log(1 - bound)
        means = ratios.groupby("instance").mean()
        summary = f"the {noun} {_moves(change.mean)}"
        most = f"it saves at most {percent(-math.expm1(low))} of the {noun}"
        test = _changes(low, high)
        if len(means) > 1:
            summary += f" on average, and {_moves(means.median())} on the median instance"
            most += " on average"
            test += f"; by instance, {_changes(means.min(), means.max())}"
        if low > 0:
            return Finding(Verdict.FAILS, summary, test=test)
        if low > matters:
            return Finding(Verdict.TOO_SMALL, most, test=test)
        if high < 0:
            return Finding(Verdict.HOLDS, summary, test=test)
        distance = max(-change.mean, change.mean - matters)  # from the nearer verdict's boundary
        need = _more_runs(runs, distance / change.error)
        return Finding(Verdict.UNDECIDED, summary, test=test, need=need)


@dataclass(frozen=True)
class Reaches:
    """Our means are no worse than a paper's means, or than its single results if it has no others.

    Runs shorter than its `limits` cannot refute that.
    """

    algorithm: str
    method: str  # its key among the published figures
    limits: Limits
    measure: str = "cost"
    tolerance: float = COST_BOUND  # by which share ours may be higher; with 0 they must be lower

    @property
    def algorithms(self) -> list[str]:
        return [self.algorithm]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        ours, theirs = self._instance_means(runs)
        excess = np.log1p(ours) - np.log1p(theirs)
        p_above = _signed_rank_p(excess, "greater")
        p_within = _signed_rank_p(excess - math.log1p(self.tolerance), "less")
        counts = f"better on {(excess < 0).sum()} and worse on {(excess > 0).sum()}"
        finding = Finding(
            Verdict.UNDECIDED,
            f"{counts} of {len(excess)} instances",
            f"`{self.algorithm}` against the printed figures, in {self.measure}",
            f"{figure(ours.mean())} against {figure(theirs.mean())}",
            feasible_count(runs),
        )
        if p_within < ALPHA and ours.mean() <= (1 + self.tolerance) * theirs.mean():
            return finding._replace(verdict=Verdict.HOLDS, test=_p_text(p_within))
        if p_above < ALPHA:
            finding = finding._replace(verdict=Verdict.FAILS, test=_p_text(p_above))
        else:
            p = min(p_above, p_within)
            need = _more_runs(runs, stats.norm.isf(p / 2))
            finding = finding._replace(test=_p_text(p), need=need)
        return _unless_short(finding, runs, self.limits)

    def _instance_means(self, runs: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
        """Ours and the paper's. Ours is infinite where a run has no result."""
        values = runs[self.measure].where(runs["status"] == "ok").astype(float).fillna(math.inf)
        ours = values.groupby([runs["dataset"], runs["instance"]]).mean()
        datasets = runs["dataset"].unique()
        printed = pd.concat({name: published(name, self.method, self.measure) for name in datasets})
        theirs = printed.reindex(ours.index).dropna().astype(float)
        return ours[theirs.index], theirs


@dataclass(frozen=True)
class AlwaysFeasible:
    """Nearly every run is feasible. Runs shorter than `limits` cannot refute that."""

    algorithm: str
    limits: Limits = field(default_factory=dict)

    @property
    def algorithms(self) -> list[str]:
        return [self.algorithm]

    def __call__(self, runs: pd.DataFrame) -> Finding:
        finding = _nearly_all(runs, runs["feasible"], f"{feasible_count(runs)} runs are feasible")
        return _unless_short(finding, runs, self.limits)._replace(
            subject=f"`{self.algorithm}`",
            means=f"{figure(runs['unplaced'].mean())} unplaced",
            feasible=feasible_count(runs),
        )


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
        summary = f"on {within.sum()} of {len(within)} instances"
        return _nearly_all(instances, within, summary)._replace(
            subject="Reading and stemming, as a share of the limit",
            means=f"{shares.mean():.3%}; at most {shares.max():.3%}",
        )


Judge = Beats | Reaches | AlwaysFeasible | StemsWithin


def published(dataset: str, method: str, measure: str = "cost") -> pd.Series:
    """A method's mean on each instance, or else its single result."""
    figures = etp_exp.report.published(dataset, measure)
    return figures[f"{method}.mean"].fillna(figures[f"{method}.best"])


def _signed_rank_p(differences: pd.Series, side: str) -> float:
    """Wilcoxon's two-sided p if the differences lean to that side of 0, and 1 otherwise."""
    unequal = differences[differences != 0]
    if unequal.empty:
        return 1.0
    ranks = np.sign(unequal) * stats.rankdata(unequal.abs())  # finite, even if a difference is not
    return min(2 * float(stats.wilcoxon(ranks, alternative=side).pvalue), 1)


def _nearly_all(runs: pd.DataFrame, successes: pd.Series, summary: str) -> Finding:
    """The one-sided binomial test, towards the side of NEARLY_ALL on which the share lies."""
    count, total = int(successes.sum()), len(successes)
    above = count >= NEARLY_ALL * total
    test = stats.binom(total, NEARLY_ALL)
    p = float(test.sf(count - 1) if above else test.cdf(count))
    if p < ALPHA:
        return Finding(Verdict.HOLDS if above else Verdict.FAILS, summary, test=_p_text(p))
    need = _more_runs(runs, abs(count - test.mean()) / test.std())
    return Finding(Verdict.UNDECIDED, summary, test=_p_text(p), need=need)


def _unless_short(finding: Finding, runs: pd.DataFrame, limits: Limits) -> Finding:
    """Runs that are shorter than the paper's can confirm a claim, and nothing else."""
    if not limits or finding.verdict == Verdict.HOLDS:
        return finding
    theirs = runs["instance"].map(lambda name: limit_on(name, limits))
    if (runs["budget_seconds"] >= theirs).all():
        return finding
    need = Need(theirs.sum() / 3600, f"The same {len(runs)} runs, each to the paper's limit")
    summary = f"{finding.summary}, in runs shorter than the paper's"
    return finding._replace(verdict=Verdict.UNDECIDED, summary=summary, need=need)


def limit_on(instance: str, limits: Limits) -> float:
    return next(seconds for pattern, seconds in limits.items() if fnmatch(instance, pattern))


def _more_runs(runs: pd.DataFrame, z: float) -> Need:
    factor = times_the_runs(z)
    if factor == math.inf:
        return Need(math.inf, "These runs lean to neither side, so they give no estimate")
    basis = f"{factor:,.1f} times these {len(runs):,} runs, if the difference stays as it is"
    return Need(factor * runs["seconds"].sum() / 3600, basis)


def _means(runs: pd.DataFrame, algorithms: list[str], measure: str) -> str:
    """Over the instances on which every run of both is feasible."""
    cells = runs.groupby(["instance", "algorithm"])
    means = cells[measure].mean().where(cells["feasible"].all()).unstack()[algorithms]
    whole = means.dropna()
    if whole.empty:
        return ""
    where = f", on {len(whole)} of {len(means)} instances" if len(whole) < len(means) else ""
    return " against ".join(map(figure, whole.mean())) + where


def _changes(low: float, high: float) -> str:
    """Both are logarithms of ratios."""
    return " to ".join(percent(math.expm1(end), "+") for end in (low, high))


def _moves(log_ratio: float) -> str:
    direction = "falls" if log_ratio < 0 else "rises"
    return f"{direction} by {percent(abs(math.expm1(log_ratio)))}"


def _p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def feasible_count(runs: pd.DataFrame) -> str:
    return f"{runs['feasible'].sum():,} of {len(runs):,}"


def figure(value: float) -> str:
    if value == math.inf:
        return "infeasible"
    return f"{value:,.1f}" if value >= 10 else f"{value:.3g}"


def percent(share: float, sign: str = "") -> str:
    digits = 1 if abs(share) < 0.1 or 0.98 < abs(share) < 1 else 0
    return f"{share:{sign},.{digits}%}".replace("-", "−")
