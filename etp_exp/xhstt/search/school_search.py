"""A compiled timetable of a school, joined to a run."""

from dataclasses import dataclass

from etp_exp.kit import Array, InputError, Run, Score, Stage, account, seeded
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.drawing import Mix
from etp_exp.xhstt.search.limits import too_large
from etp_exp.xhstt.search.loading import load
from etp_exp.xhstt.search.moves import attempt, random_move, take_back
from etp_exp.xhstt.search.tables.assembly import TimetableReader, empty_state, values_of
from etp_exp.xhstt.search.tables.blocks import Layout
from etp_exp.xhstt.timetable import SchoolTimetable, pieces_by_event

_DRAWS_PER_STEP = 100
_HARD_PER_SOFT_WEIGHT = 100


class SchoolSearch:
    """A timetable of a `HighSchool` that moves can change. The best so far is remembered.

    Any constraint may be broken. A move is judged by one number, `cost`, in which a unit of
    infeasibility weighs `hard_weight`. The best timetable is judged by the pair itself.

    Linked events that agree in the given timetable stay together. An event that is whole and has
    no time is split as its constraints ask.

    Args:
        problem: The problem.
        timetable: The start.
        run: The run that the search draws its seed from, and reports to.
        hard_weight: By default 100 times the largest weight of a soft constraint.
        mix: How often `random_move` draws each kind of move.

    Attributes:
        state: What the functions of `etp_exp.xhstt.kit` work on.

    Example:
        >>> search = SchoolSearch(problem, timetable, run)
        >>> while not run.done:
        ...     search.step(0)
        ...     search.account(1)
        >>> best = search.best()
    """

    def __init__(
        self,
        problem: HighSchool,
        timetable: SchoolTimetable,
        run: Run,
        *,
        hard_weight: int | None = None,
        mix: Mix = Mix(),  # noqa: B008 (it cannot change)
    ) -> None:
        reason = too_large(problem)
        if reason:
            raise InputError(reason)
        self.problem, self.run = problem, run
        layout = Layout(problem, pieces_by_event(problem, timetable))
        if hard_weight is None:
            hard_weight = _HARD_PER_SOFT_WEIGHT * max(soft_weights(problem))
        self.state = state = empty_state(layout, seeded(run.rng), int(hard_weight), mix)
        self._blocks, self._reader = layout.blocks, TimetableReader(layout, state.pieces)
        load(state, values_of(layout, state.pieces, state.blocks.first_piece))
        self.account(0)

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
        """Draw a move, and make it if it raises the cost by at most `limit`.

        Args:
            limit: As for `attempt`.

        Returns:
            Whether it made a move.
        """
        drawn = any(random_move(self.state) for _ in range(_DRAWS_PER_STEP))
        return drawn and attempt(self.state, float(limit))

    @property
    def score(self) -> Score:
        """The infeasibility and the objective of the current timetable."""
        return Score(int(self.state.tally.infeasibility), int(self.state.tally.objective))

    @property
    def best_score(self) -> Score:
        """Those of the best timetable so far."""
        tally = self.state.tally
        return Score(int(tally.best_infeasibility), int(tally.best_objective))

    @property
    def cost(self) -> int:
        """The objective of the current timetable, plus `hard_weight` times its infeasibility."""
        return int(self.state.tally.cost)

    def best(self) -> SchoolTimetable:
        """Copy out the best timetable so far."""
        return self._reader.timetable(self.state.best)

    def current(self) -> SchoolTimetable:
        """Copy out the current timetable. A move that is only prepared is dropped."""
        take_back(self.state)
        return self._reader.timetable(self.state.pieces.values)

    def restore_best(self) -> None:
        """Go on from the best timetable so far."""
        self.restore(self.state.best.copy())

    def snapshot(self) -> Array:
        """Copy the current timetable into an array, for `restore`."""
        take_back(self.state)
        return self.state.pieces.values.copy()

    def restore(self, snapshot: Array) -> None:
        """Go on from a `snapshot` of this search. The best so far is kept."""
        if getattr(snapshot, "shape", None) != self.state.best.shape:
            raise InputError("a snapshot must come from this search's `snapshot()`")
        load(self.state, snapshot)

    def events_of(self, piece: int) -> list[int]:
        """The numbers of the events that a `piece` belongs to: one, or several that are linked."""
        return list(self._blocks[self.state.pieces.block[piece]].events)


@dataclass(frozen=True)
class SchoolStage(Stage):
    """The base of a stage that uses `SchoolSearch`. It refuses what is too large for that.

    Example:
        >>> @dataclass(frozen=True)
        ... class Climb(SchoolStage):
        ...     def __call__(self, problem, timetable, run):
        ...         search = SchoolSearch(problem, timetable, run)
        ...         while not run.done:
        ...             search.step(0)
        ...             search.account(1)
        ...         return search.best()
    """

    solves = HighSchool

    def refusal(self, problem: HighSchool) -> str | None:
        """Why the compiled search cannot hold this `problem`, or None."""
        return too_large(problem)


def soft_weights(problem: HighSchool) -> list[int]:
    """The weights of the soft constraints that can have a cost, or just 1 if there are none."""
    soft = [each for each in problem.constraints if not each.required and each.points]
    return [each.weight for each in soft if each.weight] or [1]
