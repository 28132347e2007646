"""How the harness handles a problem of any type: a `Problem`, or a user's `BaseProblem`.

`adapted(problem)` gives an object with the same methods for both. `instance_file` does the like
for an instance that has not been read yet.
"""

from etp_exp.adapters.adapter import Adapter, AnyProblem
from etp_exp.adapters.own_type import OwnTypeAdapter
from etp_exp.adapters.stemmed import StemmedAdapter
from etp_exp.base import BaseProblem
from etp_exp.errors import InputError
from etp_exp.problem import Problem

__all__ = ["Adapter", "AnyProblem", "adapted"]


def adapted(problem: AnyProblem) -> Adapter:
    """The harness's view of a problem. Making one costs nothing."""
    if isinstance(problem, Problem):
        return StemmedAdapter(problem)
    if isinstance(problem, BaseProblem):
        return OwnTypeAdapter(problem)
    raise InputError(f"this needs a problem, not {problem!r}; etp_exp.read gives one")
