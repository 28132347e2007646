"""A compiled state joined to a run."""

import numpy as np

from etp_exp.base import Score
from etp_exp.compiled.jit import Array, kernel
from etp_exp.errors import InputError
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.kit.moves import attempt, random_move
from etp_exp.search.state.loading import best_timetable, current_timetable, empty_state, load
from etp_exp.search.state.state import State
from etp_exp.solver.phases import account
from etp_exp.solver.run import Run

_DRAWS_PER_STEP = 100


class Search:
    """A timetable that moves can change. It is always valid, and the best so far is remembered.

    The best has the fewest unplaced events, then the least cost.

    Args:
        problem: The problem.
        timetable: The start, as for `load`.
        run: The run that the search draws its seed from, and reports to.

    Attributes:
        state: What the kit's functions work on.
        dropped: What the latest `load` returned, or that of the start.

    Example:
        >>> search = Search(problem, timetable, run)
        >>> while not run.done:
        ...     search.step(0)
        ...     search.account(1)
        >>> best = search.best()
    """

    def __init__(
        self,
        problem: Problem,
        timetable: Timetable,
        run: Run,
        *,
        soft: bool = True,
        rematch: bool = True,
        extra_periods: int = 0,
    ) -> None:
        # For the built-in stages. Without `soft` the soft constraints are ignored. Without
        # `rematch`, events that are not moving keep their rooms. `extra_periods` adds artificial
        # ones, whose events count as unplaced.
        self.problem, self.run, self._soft = problem, run, soft
        self.state = empty_state(
            problem, run.rng, soft=soft, rematch=rematch, extra_periods=extra_periods
        )
        self.load(timetable)

    def load(self, timetable: Timetable) -> list[int]:
        """Go on from another timetable. The best so far is kept.

        Args:
            timetable: Its events are placed in order, but for any that would break a constraint.

        Returns:
            Those events, which are now unplaced. `repair` can place them again.

        Raises:
            InputError: If the timetable has not one period and room for each event.
        """
        period, room, events = timetable.period, timetable.room, len(self.problem.events)
        if not period.shape == room.shape == (events,):
            raise InputError(f"the timetable has {period.size} events, and the problem {events}")
        known = (room >= UNPLACED) & (room < max(len(self.problem.rooms), 1))
        load(
            self.state,
            Timetable(np.where(known, period, UNPLACED), np.where(known, room, UNPLACED)),
        )
        self.account(0)
        self.dropped: list[int] = np.flatnonzero(timetable.placed & ~self.placed).tolist()
        return self.dropped

    def snapshot(self) -> Array:
        """Copy the current timetable into a new array, for `save` and `restore`."""
        return np.array([self.state.schedule.period, self.state.rooms.room])

    def account(self, iterations: int, temperature: float | None = None) -> None:
        """Charge a kernel's iterations to the run, and report the current and best scores.

        Args:
            iterations: How many were done since the last call.
            temperature: Or a water level, to be kept in the trajectory.
        """
        tally = self.state.tally
        evaluations, tally.evaluations = tally.evaluations, 0
        account(
            self.run,
            iterations,
            self.score,
            self.best_score,
            self.best,
            evaluations=evaluations,
            temperature=temperature,
        )

    def step(self, limit: float) -> bool:
        """Draw a legal move, and make it if it raises the cost by at most `limit`.

        Args:
            limit: As for `attempt`.

        Returns:
            Whether it made a move.
        """
        return _step(self.state, float(limit))

    @property
    def score(self) -> Score:
        tally = self.state.tally
        return Score(int(tally.unplaced), int(tally.cost) if self._soft else None)

    @property
    def best_score(self) -> Score:
        tally = self.state.tally
        return Score(int(tally.best_unplaced), int(tally.best_cost) if self._soft else None)

    @property
    def cost(self) -> int:
        """The cost of the current timetable."""
        return int(self.state.tally.cost)

    @property
    def complete(self) -> bool:
        """Whether the current timetable has every event in a real period."""
        return bool(self.state.tally.unplaced == 0)

    @property
    def placed(self) -> Array:
        """For each event, whether the current timetable gives it a period."""
        return self.state.schedule.period != UNPLACED

    def best(self) -> Timetable:
        """Copy out the best timetable so far."""
        return best_timetable(self.problem, self.state)

    def current(self) -> Timetable:
        """Copy out the current timetable."""
        return current_timetable(self.problem, self.state)


@kernel
def _step(state: State, limit: float) -> bool:
    for _ in range(_DRAWS_PER_STEP):
        if random_move(state):
            return attempt(state, limit)
    return False
