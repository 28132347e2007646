"""All that a stage of your own needs. See docs/own-algorithm.md."""

from etp_exp.compiled.jit import kernel
from etp_exp.compiled.random import below, exponential, uniform
from etp_exp.conformance import conform
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.search.moves.draws import random_move
from etp_exp.search.moves.standard import swap, transfer
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage
from etp_exp.solver.trace import Score

__all__ = [
    "UNPLACED",
    "Problem",
    "Run",
    "Score",
    "Search",
    "Stage",
    "State",
    "Timetable",
    "added",
    "attempt",
    "below",
    "check",
    "conform",
    "exponential",
    "kernel",
    "random_move",
    "swap",
    "transfer",
    "uniform",
]
