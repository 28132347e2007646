"""What a stage of your own needs to search XHSTT timetables, beside `etp_exp.kit`."""

from etp_exp.xhstt.search.drawing import Mix
from etp_exp.xhstt.search.moves import attempt, price, random_move
from etp_exp.xhstt.search.school_search import SchoolSearch, SchoolStage
from etp_exp.xhstt.search.state import SchoolState

__all__ = ["Mix", "SchoolSearch", "SchoolStage", "SchoolState", "attempt", "price", "random_move"]
