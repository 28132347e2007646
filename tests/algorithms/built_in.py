"""The names of the built-in algorithms that serve `Problem`, and not only another type."""

from etp_exp import Problem
from etp_exp.solver.algorithm import available, load

FOR_PROBLEM = [
    name
    for name in available()
    if all(stage.solves is Problem for stage in load(name).stages.values())
]
