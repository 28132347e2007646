"""What every type of problem has in common: a base class, verdicts, scores and their ranking."""

from etp_exp.base.problem import BaseProblem
from etp_exp.base.ranking import FAILED, Rank, rank
from etp_exp.base.score import Score
from etp_exp.base.verdict import Verdict, Violation

__all__ = ["FAILED", "BaseProblem", "Rank", "Score", "Verdict", "Violation", "rank"]
