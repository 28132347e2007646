"""Half the budget for closing rooms, and half for the algorithm in the rooms that are left."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from etp_exp.adapters import adapted
from etp_exp.problem import check
from etp_exp.problem.editing import into_rooms, out_of_rooms, with_rooms
from etp_exp.solver.algorithm import load
from etp_exp.solver.result import Result, after
from etp_exp.solver.task import Task


def close_rooms_first(task: Task, run: Callable[[Task], Result]) -> Result:
    problem, closer = adapted(task.problem).stemmed("--fewest-rooms"), load("fewest_rooms")
    closer.refuse_if_unfit(problem)
    half = replace(task, budget=task.budget.halved())
    closing = run(replace(half, algorithm=closer))
    if not closing.feasible:
        return closing
    kept = np.unique(closing.timetable.room[problem.needs_room])
    start = into_rooms(closing.timetable, kept)
    result = run(replace(half, problem=with_rooms(problem, kept), start=start))
    timetable = out_of_rooms(result.timetable, kept)
    return replace(
        after(closing, result),
        timetable=timetable,
        verdict=check(problem, timetable),
        lower_bound=0,  # one that was proven holds for these rooms alone
    )
