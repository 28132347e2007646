"""Choose the temperatures from what the instance and the search so far show."""

import numpy as np

from etp_exp.itc2019.search.state import UniversityState
from etp_exp.kit import CoolingSchedule, dwelling, falling

_HOTTEST_FOR_STUDENTS = 3.0  # times the weight of a conflict
_PARTS = 12  # of the range of temperatures, each with its own share of the time
_LEAST_EXCESS, _MOST_EXCESS = 0.001, 0.5


def smallest_cost(state: UniversityState) -> float:
    """The least that any choice costs, or 1 if nothing has a cost."""
    options, groups = state.options, state.groups
    others = groups.weight * groups.penalty, [state.student_weight]
    costs = np.concatenate([options.time_cost, options.room_cost, state.links.cost, *others])
    return float(costs[costs > 0].min()) if costs.any() else 1.0


def hottest(state: UniversityState, factor: float, coldest: float) -> float:
    """Hot enough to move the classes that pay the most, as last measured, and to move students.

    `factor` multiplies the cost that a typical costly class pays.
    """
    paid = np.sort(state.class_cost[state.movable])
    typical = paid[np.searchsorted(np.cumsum(paid), paid.sum() / 2)] if len(paid) else 0
    conflict = state.student_weight if state.seating.neighbour_count.any() else 0
    return max(factor * float(typical), _HOTTEST_FOR_STUDENTS * conflict, 10 * coldest)


def main_schedule(first: float, last: float, pilot: list[tuple[float, int]]) -> CoolingSchedule:
    """Hurry through the temperatures at which the pilot's cost had all but stopped falling.

    `pilot` has the temperature and the cost at the end of each of its rounds.
    """
    if len(pilot) < _PARTS:
        return falling(first, last)
    temperatures, costs = np.array(pilot[::-1]).T
    costs = np.maximum.accumulate(costs) + 1  # from cold to hot
    middles = np.geomspace(first, last, 2 * _PARTS + 1)[1::2]
    excess = np.interp(middles, temperatures, costs) / costs[0] - 1
    return dwelling(falling(first, last), np.sqrt(np.clip(excess, _LEAST_EXCESS, _MOST_EXCESS)))
