"""What a stage of your own needs to search XHSTT timetables, beside `etp_exp.kit`."""

from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.drawing import KEMPE, SWAP, TRANSFER, Mix
from etp_exp.xhstt.search.moves import (
    attempt,
    length_of,
    move_size,
    moved_piece,
    piece_count,
    price,
    random_move,
    reassign,
    shift,
    start_of,
)
from etp_exp.xhstt.search.school_search import SchoolSearch, SchoolStage
from etp_exp.xhstt.search.state import SchoolState

__all__ = [
    "KEMPE",
    "NONE",
    "SWAP",
    "TRANSFER",
    "Mix",
    "SchoolSearch",
    "SchoolStage",
    "SchoolState",
    "attempt",
    "length_of",
    "move_size",
    "moved_piece",
    "piece_count",
    "price",
    "random_move",
    "reassign",
    "shift",
    "start_of",
]
