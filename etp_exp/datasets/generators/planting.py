"""Draw enrolments and precedences that a planted timetable satisfies."""

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array

from etp_exp.formats.largest import require_size
from etp_exp.problem import Ints
from etp_exp.problem.stemming import incidence

_SPREAD = 0.2  # how far a choice lies from the student's spot, in events


def require_sizes(sizes: object, **least: int) -> None:
    """Hold the named fields of `sizes` between their `least` and the readers' limits."""
    for kind, low in least.items():
        require_size("generate", kind, getattr(sizes, kind), low)


def enrol(period: Ints, who: Ints, when: Ints, students: int, random: Generator) -> csr_array:
    """[student, event]: for each pair (who, when), one of the events planted in that period.

    A period's events lie on a circle, the popular ones on longer arcs, and each student chooses
    near a spot of their own. So students with one event in common tend to have more.
    """
    by_period = np.argsort(period, kind="stable")
    edges = np.concatenate([[0], np.cumsum(random.uniform(1, 4, len(period)))])
    first, last = (np.searchsorted(period[by_period], when, side) for side in ("left", "right"))
    spot = (random.random(students)[who] + random.normal(0, _SPREAD / (last - first))) % 1
    drawn = np.searchsorted(edges, edges[first] + spot * (edges[last] - edges[first]), "right") - 1
    return incidence(who, by_period[np.minimum(drawn, last - 1)], (students, len(period)))


def enrol_in_exams(period: Ints, students: int, random: Generator) -> csr_array:
    """[student, exam]: one to seven exams for each student, no two in a planted period."""
    used = np.unique(period)
    who = np.repeat(np.arange(students), random.integers(1, 8, students))
    who, when = np.divmod(
        np.unique(who * len(used) + random.integers(len(used), size=len(who))), len(used)
    )
    return enrol(period, who, used[when], students, random)


def ordered_pairs(period: Ints, count: int, random: Generator) -> Ints:
    """Up to `count` distinct pairs (a, b), where a is planted in an earlier period than b."""
    pairs = random.integers(len(period), size=(4 * count + 20, 2))
    pairs = pairs[period[pairs[:, 0]] < period[pairs[:, 1]]]
    return np.unique(pairs[:count], axis=0)
