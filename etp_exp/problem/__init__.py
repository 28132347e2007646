"""The stemmed form, timetables and the checker. Nothing here imports Numba."""

from etp_exp.base import Verdict
from etp_exp.problem.checker import check
from etp_exp.problem.model import Bools, Formulation, Goal, Ints, Relation
from etp_exp.problem.problem import Problem, with_weights
from etp_exp.problem.timetable import UNPLACED, Timetable

__all__ = [
    "UNPLACED",
    "Bools",
    "Formulation",
    "Goal",
    "Ints",
    "Problem",
    "Relation",
    "Timetable",
    "Verdict",
    "check",
    "with_weights",
]
