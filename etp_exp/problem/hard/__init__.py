"""The hard constraints. Each gives its number of violations, and their messages lazily."""

from collections.abc import Iterable, Iterator
from itertools import chain

from etp_exp.problem.hard.curricula import curriculum_constraints
from etp_exp.problem.hard.general import Case, Violations, general_constraints
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes import Charge, Term


def hard_terms(at: Placement, objective: Iterable[Term]) -> dict[str, Violations]:
    """The violations of the problem's constraints, and then of its objective's hard terms."""
    found = curriculum_constraints(at) if at.problem.courses else general_constraints(at)
    for term in objective:
        if term.hard:
            total, charges = term.charges(at)
            before = found.get(term.name, Violations(0, iter(())))
            cases = chain(before.cases, _cases(at, term, charges))
            found[term.name] = Violations(before.total + total, cases)
    return found


def _cases(at: Placement, term: Term, charges: Iterator[Charge]) -> Iterator[Case]:
    return ((charge.events, term.violation(at, charge)) for charge in charges)
