"""All that compiled code knows of a search."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.search.courses import CourseTree
from etp_exp.itc2019.search.groups import MaxRules
from etp_exp.itc2019.search.links import Links
from etp_exp.itc2019.search.options import Options
from etp_exp.itc2019.search.placements import Placements
from etp_exp.itc2019.search.seating import Seating
from etp_exp.kit import Array, Fields, by_reference, fields


@by_reference
class Transfer(NamedTuple):
    """A prepared change of one student's way through a course, or an exchange with another's."""

    way: Array  # the student's new class at each level
    leaving: Array  # the classes that the student leaves, and the partner joins
    joining: Array
    kept: Array  # the other classes of the two, but for those that they have in common
    keeper: Array  # for each of those: 1 if it is the student's, -1 if the partner's
    marks: Array  # scratch, by class
    sizes: Fields  # seat, partner (first seats in the course), width, leaving, joining, kept


def transfer_of(seating: Seating) -> Transfer:
    most = 2 * int(np.diff(seating.first_seat).max(initial=0)) + 1
    way, leaving, joining, kept, keeper = np.zeros((5, most), np.int64)
    sizes = fields(seat=0, partner=0, width=0, leaving=0, joining=0, kept=0)
    return Transfer(
        way, leaving, joining, kept, keeper, np.zeros(len(seating.load), np.int8), sizes
    )


@by_reference
class UniversityState(NamedTuple):
    """A complete timetable, which may break hard rules, as compiled code sees it.

    Attributes:
        options: The times and rooms that each class may take.
        placed: The time and the room option of each class: `placed.time` and `placed.room`.
        seating: The class of each student's seats.
        movable: The classes that have more than one time or room.
        rng: For `below`, `uniform` and `exponential`.
        tally: The timetable's hard `violations` and its `cost`.
    """

    options: Options
    links: Links
    groups: MaxRules
    courses: CourseTree
    placed: Placements
    seating: Seating
    transfer: Transfer
    move: Fields  # number (NONE for a transfer), time and room; once priced, violations and cost
    student_weight: int
    movable: Array
    class_cost: Array  # the cost in which each class had a part, when it was last measured
    rng: Array
    tally: Fields
