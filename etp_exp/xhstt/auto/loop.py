"""The compiled loop of `auto`: annealing under changing prices and tolls."""

import math
from typing import NamedTuple

from etp_exp.kit import Fields, below, by_reference, exponential, fields, kernel
from etp_exp.xhstt.auto.prices import Prices, new_prices, update_prices
from etp_exp.xhstt.auto.suspects import (
    Suspects,
    add_if_at_fault,
    draw_suspect,
    list_suspects,
    may_gain_late,
    no_suspects,
)
from etp_exp.xhstt.auto.tolls import Tolls, new_tolls, update_tolls
from etp_exp.xhstt.constraints import AssignResource, AssignTime
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.deciding import begin, keep, priced, remember_if_best
from etp_exp.xhstt.search.drawing import draw_move, random_piece
from etp_exp.xhstt.search.state import SchoolState
from etp_exp.xhstt.search.tables.blocks import of_kind

CHANCES = 1024
_FOCUS = 30  # out of CHANCES, for each suspect: that a move starts from one of them
_PERIOD = 2000  # trials between two updates of the prices, tolls and suspects
_IN_FULL = 16
_ROUNDING = 1e-6


@by_reference
class Guide(NamedTuple):
    """What the loop keeps between calls, beside the timetable."""

    control: Fields
    prices: Prices
    suspects: Suspects
    tolls: Tolls


def new_guide(problem: HighSchool, state: SchoolState) -> Guide:
    assigning = [*of_kind(problem, AssignTime), *of_kind(problem, AssignResource)]
    control = fields(
        until_update=0,
        most_focus=0,  # out of CHANCES: the highest chance that a move starts from a suspect
        margin=0.0,  # a move is given up once it is so far above its limit
        # Where all must be assigned, only a suspect may lose its time or resource.
        unassigns_any=int(not all(rule.required for rule in assigning)),
        uphill_tried=0,  # these two count the moves that leave the infeasibility as it is
        uphill_made=0,
    )
    return Guide(control, new_prices(state), no_suspects(state), new_tolls(problem))


@kernel
def anneal(state: SchoolState, guide: Guide, trials: int, temperature: float) -> int:
    """Returns the number of trials made, which is less only if the timetable has no cost left."""
    control, suspects, tally, head = guide.control, guide.suspects, state.tally, state.move.head
    done = 0
    while done < trials and tally.cost > 0:
        done += 1
        begin(state, math.inf)
        control.until_update -= 1
        if control.until_update < 0:
            control.until_update = _PERIOD
            update_prices(state, guide.prices)
            update_tolls(state, guide.tolls)
            list_suspects(state, suspects)
        limit = temperature * exponential(state.rng)
        chance = below(state.rng, CHANCES)
        piece = NONE
        if chance < min(_FOCUS * suspects.head.size, control.most_focus):
            piece = draw_suspect(state, suspects)
        is_suspect = piece != NONE
        if not is_suspect:
            piece = random_piece(state)
        # Some moves are priced in full, so that no large gain stays hidden.
        if chance % _IN_FULL and not (is_suspect and may_gain_late(state, piece)):
            head.bound = limit + control.margin
        if not draw_move(state, piece, is_suspect or control.unassigns_any != 0):
            continue
        change = priced(state, limit)
        is_uphill = change > _ROUNDING and head.hard == 0
        control.uphill_tried += is_uphill
        if change <= limit:
            control.uphill_made += is_uphill
            keep(state)
            remember_if_best(state)
            if tally.infeasibility:
                for i in range(head.pieces):
                    add_if_at_fault(state, suspects, state.move.pieces[i])
    begin(state, math.inf)
    return done
