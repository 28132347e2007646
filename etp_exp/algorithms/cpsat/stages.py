"""The base model as a solver and as a start, and the hybrid annealing of section 6.3."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from etp_exp.algorithms.cpsat import scope as scopes
from etp_exp.algorithms.cpsat.scope import Scope
from etp_exp.algorithms.cpsat.size import Windows, size_of
from etp_exp.algorithms.cpsat.solver import solve_model
from etp_exp.algorithms.run import Run
from etp_exp.algorithms.search import Search
from etp_exp.algorithms.stage import Stage
from etp_exp.algorithms.tssp import TabuSearch
from etp_exp.problem import Problem, Timetable, check
from etp_exp.search.annealing import anneal, temperature_accepting
from etp_exp.search.neighbourhoods import TransferSwapKempe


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
        if not (reason := self._too_large(scope, soft=False)):
            answer = solve_model(scope, None, run.portion(self.share), soft=False)
            if answer.timetable:
                run.note(start="base_model")
                return answer.timetable
            reason = "no timetable exists" if answer.status == "infeasible" else "out of time"
        run.note(start="tssp", start_fallback=reason)
        return TabuSearch()(problem, timetable, run)


@dataclass(frozen=True)
class HybridExact(ModelStage):
    """Improve day by day; then anneal, and call the sub-models each time that T freezes.

    T ← alpha × T after `trials` per event. At `freezing`, two or three random days are solved, and
    then one day or the fixed-rooms model; T returns to between 0.5 and 1.5 times its first value.
    Each model gets `model_share` of the budget.
    """

    submodels: bool = True
    model_share: float = 0.04
    acceptance: float = 0.2
    alpha: float = 0.99
    trials: float = 250.0
    freezing: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_fractions("model_share", "acceptance", "alpha")
        self._require_positive("trials", "freezing")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run, rematch=False)
        if not search.complete:
            return search.best()
        first, gained, moves = search.cost, 0, TransferSwapKempe()
        for day in range(len(problem.periods.day_names) * self.submodels):
            gained += self._improve(search, scopes.some_days(problem, search.current(), [day]))
        hottest = temperature_accepting(self.acceptance, search.state, moves)
        temperature = hottest = max(hottest, 2 * self.freezing)
        while not run.done:
            self._cool(search, moves, temperature)
            if self.submodels:
                gained += sum(self._improve(search, scope) for scope in self._scopes(search))
            temperature = hottest * run.rng.uniform(0.5, 1.5)
        run.note(submodel_share=gained / max(first - int(search.state.tally.best_cost), 1))
        return search.best()

    def _cool(self, search: Search, moves: TransferSwapKempe, temperature: float) -> None:
        level = left = math.ceil(self.trials * len(search.problem.events))
        for size in search.run.chunks():
            size = min(size, left)
            search.account(anneal(search.state, moves, size, temperature), temperature)
            if not (left := left - size):
                temperature, left = self.alpha * temperature, level
                if temperature <= self.freezing:
                    return

    def _scopes(self, search: Search) -> Iterator[Scope]:
        problem, rng = search.problem, search.run.rng
        days = rng.permutation(len(problem.periods.day_names)).tolist()
        yield scopes.some_days(problem, search.current(), days[: rng.integers(2, 4)])
        if rng.integers(2):
            yield scopes.some_days(problem, search.current(), days[-1:])
        else:
            yield scopes.fixed_rooms(problem, search.current())

    def _improve(self, search: Search, scope: Scope) -> int:
        """Solve a sub-model from the current timetable. Returns how far the best cost fell."""
        run, tally = search.run, search.state.tally
        if run.done:
            return 0
        if reason := self._too_large(scope, soft=True):
            run.note(submodel_refused=reason)
            return 0
        best, start = int(tally.best_cost), search.current()
        part = run.portion(min(self.model_share * run.budget.amount / max(run.remaining, 1e-9), 1))
        answer = solve_model(scope, start, part, soft=True, windows=self.windows)
        search.load(answer.timetable or start)
        solved = run.trace.notes.get("submodels_solved", 0) + (answer.status != "unknown")
        run.note(submodels_solved=solved)
        return best - int(tally.best_cost)
