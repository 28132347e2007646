"""High-school timetabling in the format XHSTT. Of `etp_exp`, it imports only the kit."""

from etp_exp.xhstt.checker import Defect
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.timetable import Piece, SchoolTimetable

__all__ = ["NONE", "Defect", "HighSchool", "Piece", "SchoolTimetable"]
