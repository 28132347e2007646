"""All that a stage or a problem type of your own needs: a run, moves, and tools for kernels."""

from etp_exp.adapters.public import check
from etp_exp.base import BaseProblem, Score, Verdict, Violation
from etp_exp.compiled.bits import (
    Lists,
    bit,
    empty_sets,
    flip,
    has,
    lists_of,
    lowest_bit,
    next_member,
    nth_member,
    popcount,
    span,
)
from etp_exp.compiled.jit import Array, Fields, by_reference, fields, inline, kernel
from etp_exp.compiled.random import seeded
from etp_exp.conformance import conform
from etp_exp.errors import InputError, unknown
from etp_exp.formats.week_view import Lesson, Week, format_weeks
from etp_exp.formats.xml import XmlDocument, XmlElement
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
from etp_exp.solver.cooling import CoolingSchedule, cooling, dwelling, falling
from etp_exp.solver.phases import Phase, account, anneal_in_phases, equal_parts
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

__all__ = [
    "UNPLACED",
    "Array",
    "BaseProblem",
    "CoolingSchedule",
    "Fields",
    "InputError",
    "Lesson",
    "Lists",
    "Phase",
    "Problem",
    "Run",
    "Score",
    "Search",
    "Stage",
    "State",
    "Timetable",
    "Verdict",
    "Violation",
    "Week",
    "XmlDocument",
    "XmlElement",
    "account",
    "added",
    "anneal_in_phases",
    "attempt",
    "below",
    "bit",
    "by_reference",
    "check",
    "conform",
    "cooling",
    "dwelling",
    "empty_sets",
    "equal_parts",
    "exponential",
    "falling",
    "fields",
    "flip",
    "format_weeks",
    "has",
    "inline",
    "insert",
    "kempe",
    "kernel",
    "lists_of",
    "lowest_bit",
    "move_event",
    "move_size",
    "next_member",
    "nth_member",
    "period_of",
    "popcount",
    "price",
    "random_move",
    "repair",
    "restore",
    "room_of",
    "save",
    "seeded",
    "span",
    "swap",
    "transfer",
    "uniform",
    "unknown",
    "unplace",
]
