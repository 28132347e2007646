"""High-school timetabling in the format XHSTT. Of `etp_exp`, it imports only the kit."""

from etp_exp.xhstt.annealing import SchoolAnnealing
from etp_exp.xhstt.auto import GuidedAnnealing
from etp_exp.xhstt.checker import Defect
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.timetable import Piece, SchoolTimetable

__all__ = [
    "NONE",
    "Defect",
    "GuidedAnnealing",
    "HighSchool",
    "Piece",
    "SchoolAnnealing",
    "SchoolTimetable",
]
