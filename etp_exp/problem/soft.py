"""The soft costs, weighted, straight from their definitions."""

import numpy as np
from scipy.sparse import csr_array

from etp_exp.problem.model import CourseObjective, ExamObjective
from etp_exp.problem.placement import Placement


def soft_terms(at: Placement) -> dict[str, int]:
    objective = at.problem.objective
    if at.problem.goal == "periods":
        return {"periods": len(np.unique(at.covered[1]))}
    if isinstance(objective, CourseObjective):
        return _course_terms(at, objective)
    return _exam_terms(at, objective)


def _course_terms(at: Placement, weights: CourseObjective) -> dict[str, int]:
    day, students = at.problem.periods.day, at.problem.groups.students
    busy = at.load.astype(bool).toarray()
    firsts = np.flatnonzero(np.diff(day, prepend=-1))
    lasts = np.flatnonzero(np.diff(day, append=-1))
    windows = busy[:, :-2] & busy[:, 1:-1] & busy[:, 2:] & (day[:-2] == day[2:])
    # Events that clash by starting together count as one, as in the official validators.
    per_day = np.add.reduceat(at.starts.astype(bool).toarray(), firsts, axis=1, dtype=np.int32)
    return {
        "end_of_day": weights.end_of_day * int(students @ busy[:, lasts].sum(axis=1)),
        "three_in_row": weights.three_in_row * int(students @ windows.sum(axis=1)),
        "single": weights.single * int(students @ (per_day == 1).sum(axis=1)),
    }


def _exam_terms(at: Placement, objective: ExamObjective) -> dict[str, int]:
    # [period, period]: over all students, the ordered pairs of their exams in those two periods
    weighted = csr_array(at.starts.multiply(at.problem.groups.students[:, None]))
    pairs = (at.starts.T @ weighted).toarray()
    terms = {name: (pairs * costs).sum() // 2 for name, costs in objective.pair_terms.items()}
    for name, costs in objective.period_terms.items():
        terms[name] = costs[at.placed, at.start[at.placed]].sum()
    if len(at.problem.rooms):
        slot = at.room[at.has_room] * len(at.problem.periods) + at.start[at.has_room]
        durations = set(zip(slot.tolist(), objective.minutes[at.has_room].tolist(), strict=True))
        extra = len(durations) - len(np.unique(slot))
        terms["mixed_durations"] = objective.mixed_durations * extra
        terms["room_penalty"] = objective.room_penalty[at.room[at.has_room]].sum()
    return terms
