"""The shapes that cost terms have. A search that can price a shape can price every term of it.

A term defines its `cost` in plain NumPy. From that, its shape's `charges` scores one timetable for
the checker, and its `table` lists the weighted cost of every case for the search.
"""

from etp_exp.problem.shapes.days import LONGEST_TABULATED_DAY, DayTerm, Load
from etp_exp.problem.shapes.events import PeriodTerm, RoomTerm
from etp_exp.problem.shapes.pairs import PeriodPairTerm, RoomPairTerm
from etp_exp.problem.shapes.spread import SpreadTerm
from etp_exp.problem.shapes.term import Charge, Charges, Term, Who

__all__ = [
    "LONGEST_TABULATED_DAY",
    "Charge",
    "Charges",
    "DayTerm",
    "Load",
    "PeriodPairTerm",
    "PeriodTerm",
    "RoomPairTerm",
    "RoomTerm",
    "SpreadTerm",
    "Term",
    "Who",
]
