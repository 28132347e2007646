"""Hmer and Mouhoub's enhancement phase (2016, section 3.3): four rules on seven neighbourhoods."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from etp_exp.problem import Problem, Timetable
from etp_exp.search.annealing import anneal, temperature_accepting
from etp_exp.search.deluge import great_deluge, new_water
from etp_exp.search.moves.neighbourhoods import SevenMoves
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

_LARGEST_EXPONENT = 1000  # keeps the powers of MEGD's bounds finite in a run of any length


@dataclass(frozen=True)
class Improvement(Stage):
    """Hands over to the next stage after `idle` trials per event without a new best, if given."""

    idle: int | None = None

    def __post_init__(self) -> None:
        self.require(self.idle is None or self.idle > 0, "idle", "positive")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run)
        if search.complete and not run.done:
            search.run = run.portion(1)
            self._improve(search, SevenMoves(len(problem.events)), self._chunks(search))
        return search.best()

    @abstractmethod
    def _improve(self, search: Search, moves: SevenMoves, chunks: Iterator[int]) -> None: ...

    def _chunks(self, search: Search) -> Iterator[int]:
        trace, events = search.run.trace, len(search.problem.events)
        best, since = search.best_score, trace.iterations
        for size in search.run.chunks():
            if search.best_score != best:
                best, since = search.best_score, trace.iterations
            if self.idle and trace.iterations - since >= self.idle * events:
                return
            yield size


@dataclass(frozen=True)
class HillClimbing(Improvement):
    """Accept a move if it does not raise the cost."""

    idle: int | None = 100

    def _improve(self, search: Search, moves: SevenMoves, chunks: Iterator[int]) -> None:
        for size in chunks:
            search.account(anneal(search.state, moves, size, 0.0))


@dataclass(frozen=True)
class Annealing(Improvement):
    """Cool geometrically over the budget.

    T starts where the mean worsening move is accepted with probability `acceptance`, and ends
    at `coldest` times that.
    """

    acceptance: float = 0.4
    coldest: float = 0.005

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_fractions("acceptance", "coldest")

    def _improve(self, search: Search, moves: SevenMoves, chunks: Iterator[int]) -> None:
        hottest = temperature_accepting(self.acceptance, search.state, moves)
        for size in chunks:
            temperature = hottest * self.coldest**search.run.progress
            search.account(anneal(search.state, moves, size, temperature), temperature)


@dataclass(frozen=True)
class ExtendedGreatDeluge(Improvement):
    """The water sinks from the first cost, at a pace that would drain it in `first` of the budget.

    When the cost has stood still above the water for `wait` of the budget, the water rises to
    `rise` times the best cost, and sinks at a pace that would drain it in `later` of what remains.
    """

    first: float = 0.5
    later: float = 1.0
    wait: float = 0.01
    rise: float = 1.1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_positive("first", "later", "wait", "rise")

    def _improve(self, search: Search, moves: SevenMoves, chunks: Iterator[int]) -> None:
        water = new_water(search.cost)
        top, start, length = float(search.cost), 0.0, self.first
        lowest, since = search.cost, 0.0
        for size in chunks:
            now = search.run.progress
            if search.cost < lowest or search.cost <= water.level:
                lowest, since = search.cost, now
            elif now - since >= self.wait and now < 1:
                top = self.rise * int(search.state.tally.best_cost)
                start, length, since = now, self.later * (1 - now), now
            water.level = top * max(1 - (now - start) / length, 0)
            search.account(great_deluge(search.state, moves, water, size), float(water.level))


@dataclass(frozen=True)
class MEGD(Improvement):
    """The modified extended great deluge of Fig. 3. With s the current cost, and i from 1:

    the water sinks by the factor `decay` with each neighbour. If the last `window` accepted costs
    are the same, i grows by 0.5 and the pace falls by the factor `slowing`; if the water is down
    to lower^(i+1) × s, i grows by 1. In both cases the water then rises to upper^i × s.
    `window_per_event` multiplies the window by the number of events, which the paper does not.
    """

    decay: float = 0.9999995
    upper: float = 1.08
    lower: float = 0.92
    window: int = 40
    slowing: float = 0.5
    window_per_event: bool = added(True, old=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_fractions("decay", "lower")
        self.require(1 < self.upper < 2, "upper", "between 1 and 2")
        self._require_shares("slowing")
        self._require_at_least(2, "window")

    def _improve(self, search: Search, moves: SevenMoves, chunks: Iterator[int]) -> None:
        water, idle = new_water(search.cost), 1.0
        water.decay = self.decay
        water.window = self.window * (moves.events if self.window_per_event else 1)
        for size in chunks:
            water.floor = self.lower ** (idle + 1)
            search.account(great_deluge(search.state, moves, water, size), float(water.level))
            if water.stopped:
                idle = min(idle + (0.5 if water.flat else 1), _LARGEST_EXPONENT)
                if water.flat:
                    water.decay = 1 - self.slowing * (1 - water.decay)
                water.level = self.upper**idle * search.cost
                water.same = water.stopped = 0
        search.run.note(deluge_idle_count=idle)
