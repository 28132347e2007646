"""All that a stage of your own needs: a run, a search state, and its moves."""

from etp_exp.adapters.public import check
from etp_exp.base import BaseProblem, Score, Verdict, Violation
from etp_exp.compiled.jit import kernel
from etp_exp.conformance import conform
from etp_exp.errors import InputError
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.kit.moves import (
    attempt,
    insert,
    kempe,
    move_event,
    move_size,
    price,
    random_move,
    swap,
    transfer,
    unplace,
)
from etp_exp.search.kit.random import below, exponential, uniform
from etp_exp.search.kit.timetable import period_of, repair, restore, room_of, save
from etp_exp.search.state.state import State
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

__all__ = [
    "UNPLACED",
    "BaseProblem",
    "InputError",
    "Problem",
    "Run",
    "Score",
    "Search",
    "Stage",
    "State",
    "Timetable",
    "Verdict",
    "Violation",
    "added",
    "attempt",
    "below",
    "check",
    "conform",
    "exponential",
    "insert",
    "kempe",
    "kernel",
    "move_event",
    "move_size",
    "period_of",
    "price",
    "random_move",
    "repair",
    "restore",
    "room_of",
    "save",
    "swap",
    "transfer",
    "uniform",
    "unplace",
]
