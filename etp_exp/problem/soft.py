"""The soft costs, weighted, straight from their definitions."""

from collections.abc import Iterable, Iterator

import numpy as np

from etp_exp.problem.editing import with_surplus
from etp_exp.problem.placement import Placement
from etp_exp.problem.problem import Problem
from etp_exp.problem.shapes import Charge, Term
from etp_exp.problem.timetable import Timetable


def soft_terms(at: Placement, objective: Iterable[Term]) -> dict[str, int]:
    if at.problem.goal == "periods":
        return {"periods": len(np.unique(at.covered[1]))}
    costs: dict[str, int] = {}
    for term in objective:
        if not term.hard:
            costs[term.name] = costs.get(term.name, 0) + term.charges(at).total
    return costs


def charges(problem: Problem, timetable: Timetable) -> Iterator[tuple[str, Charge]]:
    """Each place where a soft cost arises, with its term's name. They add up to the cost."""
    problem, timetable, original = with_surplus(problem, timetable)
    at = Placement(problem, timetable)
    for term in problem.objective:
        for charge in () if term.hard else term.charges(at).cases:
            yield term.name, charge._replace(events=tuple(original[list(charge.events)].tolist()))
