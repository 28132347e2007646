"""The baseline: plain simulated annealing, written with the kit alone."""

from dataclasses import dataclass

from etp_exp.kit import Run, cooling, exponential, falling, kernel
from etp_exp.xhstt.kit import SchoolSearch, SchoolStage, SchoolState, attempt, random_move
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.school_search import soft_weights
from etp_exp.xhstt.timetable import SchoolTimetable


@kernel
def _anneal(state: SchoolState, trials: int, temperature: float) -> None:
    for _ in range(trials):
        if random_move(state):
            attempt(state, temperature * exponential(state.rng))


@dataclass(frozen=True)
class SchoolAnnealing(SchoolStage):
    """One geometric cooling over the kit's random moves, with a fixed weight on infeasibility.

    Args:
        first: The first temperature, as a multiple of the largest weight of a soft constraint.
        last: The last temperature, as a multiple of the least such weight.
        hard_weight: As for `SchoolSearch`.

    Example:
        >>> etp_exp.solve(etp_exp.read("xhstt/BR-SA-00"), [SchoolAnnealing()], seconds=5).cost
    """

    first: float = 1.0
    last: float = 0.1
    hard_weight: int | None = None

    def __post_init__(self) -> None:
        self.require(self.first > 0, "first", "positive")
        self.require(self.last > 0, "last", "positive")
        self.require(self.hard_weight is None or self.hard_weight >= 1, "hard_weight", "1 or more")

    def __call__(
        self, problem: HighSchool, timetable: SchoolTimetable, run: Run
    ) -> SchoolTimetable:
        search = SchoolSearch(problem, timetable, run, hard_weight=self.hard_weight)
        weights = soft_weights(problem)
        schedule = falling(self.first * max(weights), self.last * min(weights))
        for trials, temperature in cooling(run, schedule):
            _anneal(search.state, trials, temperature)
            search.account(trials, temperature)
        return search.best()
