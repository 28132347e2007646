from collections import Counter
from dataclasses import dataclass

import numpy as np

from etp_exp.problem.model import Bools
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes import Charges, Term
from etp_exp.problem.shapes.term import charges_of


@dataclass(frozen=True, eq=False, kw_only=True)
class DoubleLectures(Term):
    """Each lecture that shares its day, but not a double period, with another of its course.

    A double period is two adjacent lectures in one room. Only the courses that want them count.
    """

    name: str = "double_lectures"
    wanted: Bools  # [course]

    def charges(self, at: Placement) -> Charges:
        assert at.problem.courses
        course, day = at.problem.courses.of_event.tolist(), at.problem.periods.day.tolist()
        lectures = np.flatnonzero(at.placed & self.wanted[course])
        places = [(course[e], day[at.start[e]], at.room[e], at.start[e]) for e in lectures]
        taken, daily = set(places), Counter(place[:2] for place in places)
        alone = [
            daily[c, d] > 1 and not {(c, d, room, start - 1), (c, d, room, start + 1)} & taken
            for c, d, room, start in places
        ]
        return charges_of(self.weight * np.array(alone, np.int64), lectures)
