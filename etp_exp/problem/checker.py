"""The checker. It scores a whole timetable in plain NumPy, and uses no search's running totals.

The searches tabulate the same definitions of the terms, so tests hold those against other people's
validators.
"""

from itertools import islice

import numpy as np

from etp_exp.base import Verdict, Violation
from etp_exp.problem.editing import with_surplus
from etp_exp.problem.hard import hard_terms
from etp_exp.problem.placement import Placement
from etp_exp.problem.problem import Problem
from etp_exp.problem.soft import soft_terms
from etp_exp.problem.timetable import Timetable


def check(problem: Problem, timetable: Timetable, *, listed: int | None = 20) -> Verdict:
    """Score a timetable, and name at most `listed` violations of each constraint."""
    problem, timetable, original = with_surplus(problem, timetable)
    placement = Placement(problem, timetable)
    hard = hard_terms(placement, problem.objective)
    unplaced = np.flatnonzero(~timetable.placed)
    cases = {name: found.cases for name, found in hard.items()}
    cases["unplaced"] = (((e,), f"{problem.label(e)} is unplaced") for e in unplaced)
    violations = tuple(
        Violation(name, tuple(int(original[event]) for event in events), message)
        for name, found in cases.items()
        for events, message in islice(found, listed)
    )
    return Verdict(
        hard={name: int(found.total) for name, found in hard.items()},
        soft={name: int(cost) for name, cost in soft_terms(placement, problem.objective).items()},
        unplaced=len(unplaced),
        distance_to_feasibility=int(problem.events.size[unplaced].sum()),
        violations=violations,
        abridged=tuple(name for name, rest in cases.items() if next(rest, None)),
    )
