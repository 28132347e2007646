"""Plain simulated annealing on the kit's moves: the baseline, and a pattern for your own stage."""

from dataclasses import dataclass

from etp_exp.itc2019.kit import UniversitySearch, UniversityState, make, price, random_move
from etp_exp.itc2019.model import Assignment
from etp_exp.itc2019.university import University
from etp_exp.kit import Run, Stage, cooling, exponential, falling, kernel


@dataclass(frozen=True)
class PlainAnnealing(Stage):
    """Cool once, with random moves and one fixed price for each hard violation.

    Args:
        hottest: The first temperature.
        coldest: The last temperature.
        hard_price: What a hard violation counts for, in units of the cost.
    """

    solves = University

    hottest: float = 300.0
    coldest: float = 0.3
    hard_price: float = 2000.0

    def __post_init__(self) -> None:
        for name in ("hottest", "coldest", "hard_price"):
            self.require(getattr(self, name) > 0, name, "positive")

    def refusal(self, problem: University) -> str | None:
        return UniversitySearch.refusal(problem)

    def __call__(self, problem: University, solution: Assignment, run: Run) -> Assignment:
        search = UniversitySearch(problem, solution, run)
        for trials, temperature in cooling(run, falling(self.hottest, self.coldest)):
            priced = _anneal(search.state, trials, temperature, float(self.hard_price))
            search.account(trials, priced, temperature)
        return search.best()


@kernel
def _anneal(state: UniversityState, trials: int, temperature: float, hard_price: float) -> int:
    priced = 0
    for _ in range(trials):
        if random_move(state):
            violations, cost = price(state)
            priced += 1
            if hard_price * violations + cost <= temperature * exponential(state.rng):
                make(state)
    return priced
