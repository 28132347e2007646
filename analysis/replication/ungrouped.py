"""E2SA as it would be without the groups of identical participants."""

from dataclasses import dataclass, replace

import numpy as np

from etp_exp.algorithms import E2SA
from etp_exp.kit import Problem, Run, Timetable


@dataclass(frozen=True)
class UngroupedE2SA(E2SA):
    """Every move has the cost that it had, but that is now summed student by student."""

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        return super().__call__(_ungrouped(problem), timetable, run)


def _ungrouped(problem: Problem) -> Problem:
    groups = problem.groups
    copies = np.maximum(groups.students, 1)  # a group of lecturers has no students
    source, first = np.repeat(np.arange(len(groups)), copies), np.cumsum(copies) - copies
    singles = replace(
        groups,
        attendance=groups.attendance[source],
        students=np.minimum(groups.students[source], 1),
        of_participant=first[groups.of_participant],
    )
    return replace(problem, groups=singles)
