"""A compiled state joined to a run."""

from etp_exp.compiled.jit import Array, kernel
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.moves.draws import random_move
from etp_exp.search.state.loading import best_timetable, current_timetable, empty_state, load
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.run import Run
from etp_exp.solver.trace import Score

_DRAWS_PER_STEP = 100


class Search:
    """Holds the `state` that kernels work on, and tells the run how it is doing.

    Without `soft` the soft constraints are ignored. Without `rematch`, events that are not moving
    keep their rooms. `extra_periods` adds artificial ones, whose events count as unplaced.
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
        self.problem, self.run, self._soft = problem, run, soft
        self.state = empty_state(
            problem, run.rng, soft=soft, rematch=rematch, extra_periods=extra_periods
        )
        self.load(timetable)

    def load(self, timetable: Timetable) -> None:
        """Go on from this timetable, less any event that breaks a constraint. The best is kept."""
        load(self.state, timetable)
        self.account(0)

    def account(self, iterations: int, temperature: float | None = None) -> None:
        """Charge a kernel's iterations to the run, and report the current and best scores."""
        tally = self.state.tally
        self.run.count(iterations, tally.evaluations)
        tally.evaluations = 0
        self.run.report(self.score, self.best_score, temperature)

    def step(self, limit: float) -> bool:
        """Draw a legal move, and make it if it raises the cost by at most `limit`."""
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
        return best_timetable(self.problem, self.state)

    def current(self) -> Timetable:
        return current_timetable(self.problem, self.state)


@kernel
def _step(state: State, limit: float) -> bool:
    for _ in range(_DRAWS_PER_STEP):
        if random_move(state):
            return attempt(state, limit)
    return False
