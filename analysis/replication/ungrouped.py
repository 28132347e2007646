"""E2SA as it would be without the groups of identical participants."""

from dataclasses import dataclass, replace

import numpy as np

from etp_exp.algorithms import E2SA
from etp_exp.problem import Problem, Timetable
from etp_exp.problem.model import Groups
from etp_exp.solver.run import Run


@dataclass(frozen=True)
class UngroupedE2SA(E2SA):
    """Every move has the cost that it had, but that is now summed student by student."""

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        return super().__call__(replace(problem, groups=_split(problem.groups)), timetable, run)


def _split(groups: Groups) -> Groups:
    copies = np.maximum(groups.students, 1)  # a group of lecturers has no students
    source, first = np.repeat(np.arange(len(groups)), copies), np.cumsum(copies) - copies
    students = np.minimum(groups.students[source], 1)
    return Groups(groups.attendance[source], students, first[groups.of_participant])
