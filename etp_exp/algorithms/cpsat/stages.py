"""The base model as a solver and as a start, and the hybrid annealing of section 6.3."""

import math
from dataclasses import dataclass

from etp_exp.algorithms.cpsat import scope as scopes
from etp_exp.algorithms.cpsat.ledger import Ledger
from etp_exp.algorithms.cpsat.scope import Scope
from etp_exp.algorithms.cpsat.size import Windows, size_of
from etp_exp.algorithms.cpsat.solver import Strategy, at_most, solve_model
from etp_exp.algorithms.goh.tssp import TabuSearch
from etp_exp.problem import Problem, Timetable, check
from etp_exp.search.annealing import anneal, temperature_accepting
from etp_exp.search.moves.neighbourhoods import TransferSwapKempe
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

_MOVES = TransferSwapKempe()


@dataclass(frozen=True)
class ModelStage(Stage):
    """Builds no model that would take more than about `memory_mb`."""

    memory_mb: int = 3000
    windows: Windows = "auto"

    def __post_init__(self) -> None:
        self._require_positive("memory_mb")

    def refusal(self, problem: Problem) -> str | None:
        return scopes.unmodelled(problem)

    def _too_large(self, scope: Scope, soft: bool) -> str | None:
        size = size_of(scope, self.windows, soft)
        if size.megabytes > self.memory_mb:
            return f"the model would have {size}, and memory_mb is {self.memory_mb}"
        return None


@dataclass(frozen=True)
class Exact(ModelStage):
    """Solve the base model, and report its bound and whether the optimum was proven."""

    def refusal(self, problem: Problem) -> str | None:
        soft = problem.goal == "cost"
        return super().refusal(problem) or self._too_large(scopes.whole(problem), soft)

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        start = timetable if check(problem, timetable).feasible else None
        soft = problem.goal == "cost"
        answer = solve_model(scopes.whole(problem), start, run, soft=soft, windows=self.windows)
        run.note(model_status=answer.status)
        run.prove(answer.bound)
        return answer.timetable or timetable


@dataclass(frozen=True)
class ExactStart(ModelStage):
    """The first solution of the base model, within `share` of the budget; failing that, TSSP's."""

    share: float = 0.15

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_shares("share")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if check(problem, timetable).feasible:
            return timetable
        scope = scopes.whole(problem)
        reason = self._too_large(scope, soft=False)
        if not reason:
            answer = solve_model(scope, None, run.portion(self.share), soft=False, strategy="jumps")
            if answer.timetable:
                run.note(start="base_model")
                return answer.timetable
            reason = "no timetable exists" if answer.status == "infeasible" else "out of time"
        run.note(start="tssp", start_fallback=reason)
        return TabuSearch()(problem, timetable, run)


@dataclass(frozen=True)
class HybridExact(ModelStage):
    """Improve day by day; then anneal, and call the sub-models each time that T freezes.

    The budget is split into `cycles`. In each, T ← alpha × T at equal intervals until `freezing`.
    In its last `model_share`, two or three random days are solved, and then one day or the
    fixed-rooms model. T then returns to between 0.5 and 1.5 times its first value.

    Section 7 makes the sub-models moves too: with the probability `model_moves`, an iteration
    solves one of the three for up to `move_seconds`. Freezing then calls only the days model.
    """

    submodels: bool = True
    cycles: int = 3
    model_share: float = 0.3
    day_pass_share: float = 0.04
    acceptance: float = 0.9
    alpha: float = 0.99
    freezing: float = 1.0
    model_moves: float = added(0.0, old=0.0)
    move_seconds: float = added(2.0, old=2.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_fractions("model_share", "day_pass_share", "acceptance", "alpha")
        self._require_positive("cycles", "freezing", "move_seconds")
        self.require(0 <= self.model_moves < 1, "model_moves", "at least 0 and below 1")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run, rematch=False)
        if not search.complete:
            return search.best()
        first, cycles, ledger = search.cost, self.cycles, Ledger()
        if self.submodels:
            self._day_by_day(search, run.portion(self.day_pass_share), ledger)
        hottest = temperature_accepting(self.acceptance, search.state, _MOVES)
        temperature = hottest = max(hottest, 2 * self.freezing)
        while not run.done:
            self._cycle(search, run.portion(1 / cycles), temperature, ledger)
            temperature, cycles = hottest * run.rng.uniform(0.5, 1.5), max(cycles - 1, 1)
        run.note(**ledger.notes(first - int(search.state.tally.best_cost)))
        return search.best()

    def _day_by_day(self, search: Search, run: Run, ledger: Ledger) -> None:
        days = len(search.problem.periods.day_names)
        for day in range(days):
            scope = scopes.some_days(search.problem, search.current(), [day])
            self._improve(search, scope, run.portion(1 / (days - day)), ledger)

    def _cycle(self, search: Search, run: Run, hottest: float, ledger: Ledger) -> None:
        """One cooling, and the sub-models that follow its freezing."""
        if not self.submodels:
            self._cool(search, run, hottest, ledger)
            return
        self._cool(search, run.portion(1 - self.model_share), hottest, ledger)
        problem, rng = search.problem, run.rng
        days = rng.permutation(len(problem.periods.day_names)).tolist()
        scope = scopes.some_days(problem, search.current(), days[: rng.integers(2, 4)])
        if self.model_moves:
            self._improve(search, scope, run, ledger)
            return
        self._improve(search, scope, run.portion(1 / 2), ledger)
        if rng.integers(2):
            scope = scopes.some_days(problem, search.current(), days[-1:])
        else:
            scope = scopes.fixed_rooms(problem, search.current())
        self._improve(search, scope, run, ledger)

    def _cool(self, search: Search, run: Run, hottest: float, ledger: Ledger) -> None:
        levels = math.ceil(math.log(self.freezing / hottest, self.alpha))
        plain = self._plain_moves(run)
        for size in run.chunks():
            temperature = hottest * self.alpha ** math.floor(levels * run.progress)
            made = anneal(search.state, _MOVES, int(min(size, plain)), temperature)
            search.account(made, temperature)
            plain -= made
            if not plain:
                self._improve(search, _any_scope(search), at_most(self.move_seconds, run), ledger)
                plain = self._plain_moves(run)

    def _plain_moves(self, run: Run) -> float:
        """How many iterations pass before one draws a sub-model."""
        drawn = self.submodels and self.model_moves
        return run.rng.geometric(self.model_moves) - 1 if drawn else math.inf

    def _improve(self, search: Search, scope: Scope, run: Run, ledger: Ledger) -> None:
        """Solve a sub-model from the current timetable, and go on from its answer."""
        if run.done:
            return
        began = run.used
        reason = self._too_large(scope, soft=True)
        if reason:
            run.note(submodel_refused=reason)
            return
        tally, start = search.state.tally, search.current()
        cost, best, sizing = search.cost, int(tally.best_cost), run.used - began
        strategy: Strategy = "tree" if len(scope.days) == 1 else "neighbourhoods"
        answer = solve_model(scope, start, run, soft=True, windows=self.windows, strategy=strategy)
        search.load(answer.timetable or start)
        ledger.enter(
            answer.status,
            spent=run.used - began,
            setup=sizing + answer.setup,
            gain=cost - search.cost,
            best_gain=best - int(tally.best_cost),
        )


def _any_scope(search: Search) -> Scope:
    """One day, two or three days, or fixed rooms, each as likely as the others."""
    problem, rng = search.problem, search.run.rng
    kind, days = rng.integers(3), rng.permutation(len(problem.periods.day_names)).tolist()
    if kind == 0:
        return scopes.fixed_rooms(problem, search.current())
    count = 1 if kind == 1 else rng.integers(2, 4)
    return scopes.some_days(problem, search.current(), days[:count])
