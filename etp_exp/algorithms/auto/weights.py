"""The scales that a problem gives to temperatures and prices."""

from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of


def least_weight(problem: Problem, *shapes: type) -> int:
    """The smallest weight among the terms, or among those of some shapes.

    A cooling must end where even the lightest term is frozen, so this sets its last temperature.
    """
    terms = terms_of(problem, *shapes) if shapes else problem.objective
    return min((term.weight for term in terms if term.weight), default=1)


def relative(counts: Array, share: float) -> Array:
    """A factor for each event. They average 1, and this share of each follows the event's count."""
    return 1 - share + share * counts / max(counts.mean(), 1)
