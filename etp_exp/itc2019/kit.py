"""What a stage of your own needs for a `University`, beside `etp_exp.kit`."""

from etp_exp.itc2019.search.moves import (
    make,
    move_class,
    move_student,
    price,
    random_move,
    random_room,
    random_time,
    swap_students,
)
from etp_exp.itc2019.search.search import UniversitySearch
from etp_exp.itc2019.search.state import UniversityState

__all__ = [
    "UniversitySearch",
    "UniversityState",
    "make",
    "move_class",
    "move_student",
    "price",
    "random_move",
    "random_room",
    "random_time",
    "swap_students",
]
