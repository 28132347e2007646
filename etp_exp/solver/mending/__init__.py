"""Mend a published timetable with few changes: the minimal perturbation problem."""

from collections.abc import Callable
from dataclasses import replace

from etp_exp.adapters import adapted
from etp_exp.errors import InputError
from etp_exp.problem import check
from etp_exp.problem.shapes.term import LARGEST_WEIGHT
from etp_exp.solver.mending.moves import move_terms
from etp_exp.solver.mending.repair import Repair, without_costs
from etp_exp.solver.result import Result
from etp_exp.solver.task import Task


def mend(task: Task, weight: int, run: Callable[[Task], Result]) -> Result:
    """Repair the task's start, and then let its algorithm lower the cost, that of moves included.

    The result's verdict is that of the problem itself. Where any feasible timetable will do, only
    the moves cost anything.
    """
    problem = adapted(task.problem).stemmed("mending with a move weight")
    start, algorithm = task.start, task.algorithm
    if not 1 <= weight <= LARGEST_WEIGHT:
        raise InputError(f"the move weight must be from 1 to {LARGEST_WEIGHT:,}, not {weight}")
    if start is None:
        raise InputError("a move weight needs a timetable to start from")
    if problem.goal == "periods":
        raise InputError(f"{problem.name}: the goal periods has no cost to add a move weight to")
    check(problem, start)  # that it has this problem's events, periods and rooms
    priced = without_costs(problem) if problem.goal == "feasibility" else problem
    priced = priced.with_terms(*move_terms(problem, start, weight))
    algorithm.refuse_if_unfit(priced)
    stages = {"(repair)": Repair(start, weight), **algorithm.stages}
    result = run(replace(task, problem=priced, algorithm=replace(algorithm, stages=stages)))
    return replace(result, verdict=check(problem, result.timetable), lower_bound=0)
