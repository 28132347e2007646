"""What every type of problem has in common: a base class, verdicts, scores and their ranking."""

from etp_exp.base.problem import BaseProblem
from etp_exp.base.ranking import FAILED, JointRank, Rank, joint_rank, rank
from etp_exp.base.score import Score
from etp_exp.base.verdict import Verdict, Violation

__all__ = [
    "FAILED",
    "BaseProblem",
    "JointRank",
    "Rank",
    "Score",
    "Verdict",
    "Violation",
    "joint_rank",
    "rank",
]
