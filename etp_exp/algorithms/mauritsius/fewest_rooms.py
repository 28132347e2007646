"""How few rooms will do: the question of Mauritsius et al.'s Table 4."""

import math
from dataclasses import dataclass

import numpy as np

from etp_exp.algorithms.goh.tssp import TabuSearch
from etp_exp.problem import UNPLACED, Bools, Ints, Problem, Timetable
from etp_exp.problem.editing import into_rooms, out_of_rooms, with_rooms
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage

_FIRST_SHARE = 0.02


@dataclass(frozen=True)
class FewestRooms(Stage):
    """Close a room, place its events again by tabu search, and keep it closed if that works.

    The least used rooms are tried first. When none can go, each gets a longer try.
    """

    _has_own_goal = True

    def refusal(self, problem: Problem) -> str | None:
        return super().refusal(problem) if len(problem.rooms) else "the problem has no rooms"

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        best = TabuSearch()(problem, timetable, run)
        if not best.complete:
            return best
        least, share = _lower_bound(problem), _FIRST_SHARE
        while (closable := _closable(problem, best)) and len(_used(best)) > least:
            if run.done:
                break
            tries = (
                _without(problem, best, room, run.portion(share))
                for room in closable
                if not run.done
            )
            if found := next((timetable for timetable in tries if timetable.complete), None):
                best = found
            else:
                share = min(2 * share, 1)
        run.note(rooms_used=len(_used(best)), rooms_lower_bound=least)
        return best


def _used(timetable: Timetable) -> Ints:
    return np.setdiff1d(timetable.room, [UNPLACED])


def _lower_bound(problem: Problem) -> int:
    """By the periods to fill, or by the rooms that cannot be spared."""
    events = problem.events
    by_time = math.ceil(
        events.length[events.exclusive & problem.needs_room].sum() / len(problem.periods)
    )
    return max(by_time, int(_only_choices(problem.domains.rooms).sum()), 1)


def _closable(problem: Problem, timetable: Timetable) -> list[int]:
    used, events = np.unique(timetable.room[problem.needs_room], return_counts=True)
    needed = _only_choices(problem.domains.rooms[:, used])
    return [int(used[i]) for i in np.argsort(events, kind="stable") if not needed[i]]


def _only_choices(suitable: Bools) -> Bools:
    """For each room, whether some event fits no other."""
    return suitable[suitable.sum(axis=1) == 1].any(axis=0)


def _without(problem: Problem, timetable: Timetable, room: int, run: Run) -> Timetable:
    kept = np.setdiff1d(_used(timetable), [room])
    found = TabuSearch()(with_rooms(problem, kept), into_rooms(timetable, kept), run)
    return out_of_rooms(found, kept)
