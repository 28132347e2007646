"""Two algorithms, with a test on each instance and Holm's correction over the instances."""

from collections import Counter
from enum import StrEnum

from etp_exp.report.stats import formulas
from etp_exp.report.stats.scores import ScoreGrid, Scores


class MatchResult(StrEnum):
    """What a test says of the first of two algorithms."""

    WIN = "win"
    TIE = "no difference shown"
    LOSS = "loss"
    TOO_FEW = "too few"  # no outcome of so few runs or instances would have been significant

    @classmethod
    def of(
        cls, p: float | None, least_p: float | None, better: bool, alpha: float
    ) -> "MatchResult":
        if p is not None and p < alpha:
            return cls.WIN if better else cls.LOSS
        return cls.TOO_FEW if least_p is None or least_p >= alpha else cls.TIE

    @property
    def opposite(self) -> "MatchResult":
        return {MatchResult.WIN: MatchResult.LOSS, MatchResult.LOSS: MatchResult.WIN}.get(
            self, self
        )


class InstanceTests:
    """Mann and Whitney's test on each row of a grid of two algorithms."""

    def __init__(self, grid: ScoreGrid, alpha: float) -> None:
        pairs = [(a.run_keys, b.run_keys) for a, b in grid]
        self.ps = [formulas.mann_whitney(a, b) for a, b in pairs]
        self.adjusted = formulas.holm(self.ps)
        self.effects = [formulas.vargha_delaney(a, b) for a, b in pairs]
        least = formulas.holm([formulas.least_rank_sum_p(len(a), len(b)) for a, b in pairs])
        tested = [
            MatchResult.of(p, least_p, effect > 0.5, alpha)
            for p, least_p, effect in zip(self.adjusted, least, self.effects, strict=True)
        ]
        self.verdicts = list(map(_unless_contradicted, tested, grid))
        self.counts = Counter(self.verdicts)
        self.instances = [a.sample.instance for a, _ in grid]
        self.runs_needed = formulas.runs_needed(len(grid), alpha)

    def instances_with(self, verdict: MatchResult) -> list[str]:
        """The labels of the instances on which the first algorithm has this verdict."""
        judged = zip(self.instances, self.verdicts, strict=True)
        return [instance.label for instance, own in judged if own == verdict]


def _unless_contradicted(verdict: MatchResult, pair: list[Scores]) -> MatchResult:
    """An algorithm cannot win an instance on which the table of results marks the other as best.

    That would happen if most of its runs were better, but one was infeasible or very costly.
    """
    first, second = (scores.rank_key for scores in pair)
    if verdict == MatchResult.WIN and first > second:
        return MatchResult.TIE
    if verdict == MatchResult.LOSS and first < second:
        return MatchResult.TIE
    return verdict
