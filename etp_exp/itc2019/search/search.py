"""The Python side of a search: it builds the state, and keeps and reports the best solution."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.checker import SECTIONING_TERMS
from etp_exp.itc2019.model import Assignment
from etp_exp.itc2019.search import seating
from etp_exp.itc2019.search.costs import measure
from etp_exp.itc2019.search.courses import courses_of
from etp_exp.itc2019.search.groups import groups_of
from etp_exp.itc2019.search.links import links_of
from etp_exp.itc2019.search.options import distinct_times, options_of, places_of
from etp_exp.itc2019.search.placements import Placements, placements_of
from etp_exp.itc2019.search.pruning import is_fixed, pruned
from etp_exp.itc2019.search.state import UniversityState, transfer_of
from etp_exp.itc2019.search.times import NONE
from etp_exp.itc2019.university import University
from etp_exp.kit import Array, InputError, Run, Score, account, fields, seeded

MOST_WEEKS = 32  # the bits of a lane
MOST_CLASSES = 20_000  # a table has two bytes for each pair


class _Saved(NamedTuple):
    time: Array
    room: Array
    seat_class: Array


class UniversitySearch:
    """A compiled state for a `University`, with the best solution that it has been in.

    A class that the given solution leaves unplaced gets a time and a room at random. Unless its
    students all take their courses in proper ways, within the limits, they are sectioned afresh.
    Times that no feasible timetable can use are not among the options.

    Args:
        problem: The instance.
        solution: What to start from. It may be empty.
        run: Gives the random numbers, and receives the reports.

    Attributes:
        state: What to pass to a kernel.
        best_score: The hard violations and the cost of `best()`.

    Example:
        >>> search = UniversitySearch(problem, solution, run)
        >>> for trials in run.chunks():
        ...     descend(search.state, trials)
        ...     search.account(trials)
        >>> solution = search.best()
    """

    def __init__(self, problem: University, solution: Assignment, run: Run) -> None:
        reason = self.refusal(problem)
        if reason:
            raise InputError(reason)
        self._problem, self._run, self._times = problem, run, distinct_times(problem)
        options, links = pruned(options_of(problem, self._times), links_of(problem), self._times)
        self._options, self._courses = options, courses_of(problem)
        self._requests = seating.requests_of(problem, self._courses)
        self._best = _Saved(*self._given_options(solution), self._given_seats(solution))
        placed, seated = self._layout(self._best)
        self.state = UniversityState(
            options,
            links,
            groups_of(problem),
            self._courses,
            placed,
            seated,
            transfer_of(seated),
            fields(number=NONE, time=0, room=0, violations=0, cost=0),
            problem.weights.student,
            np.flatnonzero(~is_fixed(options)),
            np.zeros(len(problem.classes), np.int64),
            seeded(run.rng),
            fields(violations=0, cost=0),
        )
        measure(self.state)
        self.best_score = self.score

    @staticmethod
    def refusal(problem: University) -> str | None:
        """Why no search can serve the `problem`, or None: for a stage's own `refusal`."""
        if problem.weeks > MOST_WEEKS:
            return f"the search takes up to {MOST_WEEKS} weeks, not {problem.weeks}"
        if len(problem.classes) > MOST_CLASSES:
            return f"the search takes up to {MOST_CLASSES} classes, not {len(problem.classes)}"
        return None

    @property
    def score(self) -> Score:
        """The hard violations and the cost of the current solution."""
        return Score(int(self.state.tally.violations), int(self.state.tally.cost))

    def account(
        self, iterations: int, evaluations: int = 0, temperature: float | None = None
    ) -> None:
        """Keep the current solution if it is the best so far, and report to the run.

        Args:
            iterations: How many were done since the last call.
            evaluations: How many moves were priced since then.
            temperature: Or a water level, to be kept in the trajectory.
        """
        score = self.score
        if score.beats(self.best_score):
            self._best, self.best_score = self._saved(), score
        account(
            self._run,
            iterations,
            score,
            self.best_score,
            self.best,
            evaluations=evaluations,
            temperature=temperature,
        )

    def current(self) -> Assignment:
        """The solution that the state is in."""
        return self._assignment(self._saved())

    def best(self) -> Assignment:
        """The best of the first solution and those that `account` has seen."""
        return self._assignment(self._best)

    def restore_best(self) -> None:
        """Go back to the best solution. `state` is then a new object."""
        placed, seated = self._layout(self._best)
        self.state = self.state._replace(placed=placed, seating=seated)
        measure(self.state)

    def _saved(self) -> _Saved:
        placed = self.state.placed
        return _Saved(placed.time.copy(), placed.room.copy(), self.state.seating.seat_class.copy())

    def _layout(self, saved: _Saved) -> tuple[Placements, seating.Seating]:
        students = len(self._problem.students)
        return (
            placements_of(self._options, saved.time, saved.room),
            seating.seating_of(self._courses, self._requests, students, saved.seat_class),
        )

    def _assignment(self, saved: _Saved) -> Assignment:
        options, taken = self._options, saved.seat_class != NONE
        rooms = options.room[saved.room].tolist()
        return Assignment(
            tuple([self._times[number] for number in options.time_number[saved.time].tolist()]),
            tuple([None if room == options.no_room else room for room in rooms]),
            np.column_stack([self.state.seating.seat_student[taken], saved.seat_class[taken]]),
        )

    def _given_options(self, solution: Assignment) -> tuple[Array, Array]:
        numbers = {time: number for number, time in enumerate(self._times)}
        options, rng = self._options, self._run.rng
        times = [NONE if time is None else numbers.get(time, NONE) for time in solution.times]
        rooms = [NONE if room is None else room for room in solution.rooms]
        return (
            _found(options.time_number, options.first_time, options.time_count, times, rng),
            _found(options.room, options.first_room, options.room_count, rooms, rng),
        )

    def _given_seats(self, solution: Assignment) -> Array:
        if len(solution.enrolments):
            hard = self._problem.check(solution).hard
            if not any(hard[term] for term in ("class_limit", *SECTIONING_TERMS)):
                return seating.given_seats(self._courses, self._requests, solution.enrolments)
        return seating.first_seats(self._problem, self._courses, self._requests)


def _found(
    values: Array, first: Array, count: Array, wanted: list[int], rng: np.random.Generator
) -> Array:
    """For each class, the option that has the wanted value, or else one at random."""
    chosen = first[:-1] + rng.integers(count)
    places, owner = places_of(count), np.repeat(np.arange(len(count)), count)
    matches = values[places] == np.array(wanted, np.int64)[owner]
    chosen[owner[matches]] = places[matches]
    return chosen
