"""The scale that the weights of an objective give to its temperatures."""

from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of


def least_weight(problem: Problem, *shapes: type) -> int:
    """The smallest weight among the terms, or among those of some shapes.

    A cooling must end where even the lightest term is frozen, so this sets its last temperature.
    """
    terms = terms_of(problem, *shapes) if shapes else problem.objective
    return min((term.weight for term in terms if term.weight), default=1)
