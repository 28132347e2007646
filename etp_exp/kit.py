"""All that a stage of your own needs. See docs/own-algorithm.md."""

from etp_exp.algorithms.run import Run
from etp_exp.algorithms.search import Search
from etp_exp.algorithms.stage import Stage
from etp_exp.algorithms.trace import Score
from etp_exp.conformance import conform
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.search.draws import random_move
from etp_exp.search.jit import kernel
from etp_exp.search.moves import swap, transfer
from etp_exp.search.random import below, exponential, uniform
from etp_exp.search.state import attempt

__all__ = [
    "UNPLACED",
    "Problem",
    "Run",
    "Score",
    "Search",
    "Stage",
    "Timetable",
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
