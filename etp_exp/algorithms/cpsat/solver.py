"""Build and solve a model within a run's budget, on one thread."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Literal, NamedTuple

from ortools.sat.python import cp_model

from etp_exp.algorithms.cpsat.booleans import UnfinishedModelError
from etp_exp.algorithms.cpsat.model import Model
from etp_exp.algorithms.cpsat.scope import Scope
from etp_exp.algorithms.cpsat.size import Windows, size_of, uses_triples
from etp_exp.problem import Timetable
from etp_exp.solver.run import Run

# Under an iteration budget, a second of CP-SAT's deterministic time counts as so many iterations,
# and each term of a model as one.
_ITERATIONS_PER_SECOND = 10_000_000
_SHORTEST_WAIT, _LONGEST_WAIT = 0.001, 0.05  # in seconds, between two looks at the run

Strategy = Literal["tree", "neighbourhoods", "jumps"]
"""Which of CP-SAT's searches gets the one thread.

Only the tree search proves anything, and it can solve a single day. On more days it seldom betters
an annealed timetable, which the large neighbourhood search does. The feasibility jumps find a first
timetable far sooner than the tree search.
"""


class Answer(NamedTuple):
    timetable: Timetable | None  # never worse than the start
    status: str  # "optimal", "feasible", "infeasible" or "unknown"
    bound: int = 0  # on the model's objective
    setup: float = 0  # the share of the run's whole budget that went on building and loading


class _FirstSolution(cp_model.CpSolverSolutionCallback):
    """Notes when loading ends: a hinted start is the first solution that CP-SAT reports."""

    def __init__(self, run: Run) -> None:
        super().__init__()
        self._run = run
        self.budget_used: float | None = None

    def on_solution_callback(self) -> None:
        if self.budget_used is None:
            self.budget_used = self._run.used


def at_most(seconds: float, run: Run) -> Run:
    """The next seconds of a run; of CP-SAT's deterministic time, if it counts iterations."""
    amount = seconds * _ITERATIONS_PER_SECOND if run.counted else seconds
    return run.portion(amount / max(run.remaining, amount))


def solve_model(
    scope: Scope,
    start: Timetable | None,
    run: Run,
    *,
    soft: bool,
    windows: Windows = "auto",
    strategy: Strategy = "tree",
) -> Answer:
    """Without `soft`, any timetable that keeps the hard constraints will do."""
    began = run.used
    if run.counted:
        run.count(min(size_of(scope, windows, soft).terms, int(run.remaining)))
    try:
        model = Model(scope, start, lambda: run.done)
        if soft:
            model.minimise_soft_cost(uses_triples(scope, windows))
        else:
            model.forbid_clashes()
    except UnfinishedModelError:
        return Answer(start, "unknown", setup=run.used - began)
    if start is not None:
        model.start_from_hints()
    solver, first = _solver(run, strategy), _FirstSolution(run)
    status = _solve_until_stopped(solver, model.cp, first, run)
    setup = (run.used if first.budget_used is None else first.budget_used) - began
    work = math.ceil(solver.response_proto.deterministic_time * _ITERATIONS_PER_SECOND)
    run.count(min(work, int(run.remaining)) if run.counted else work)
    if status == cp_model.INFEASIBLE:
        return Answer(start, "infeasible", setup=setup)
    bound = max(math.ceil(solver.best_objective_bound - 1e-6), 0)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(start, "unknown", bound, setup=setup)
    no_worse = start is None or solver.objective_value <= model.hinted_cost
    return Answer(
        model.timetable(list(solver.response_proto.solution)) if no_worse else start,
        "optimal" if status == cp_model.OPTIMAL and soft else "feasible",
        bound,
        setup,
    )


def _solver(run: Run, strategy: Strategy) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.interleave_search = strategy != "tree"
    parameters.use_lns_only = strategy == "neighbourhoods"
    parameters.use_ls_only = strategy == "jumps"
    parameters.random_seed = int(run.rng.integers(2**31))
    parameters.catch_sigint_signal = False
    # On these models the linear relaxation, probing and symmetries cost far more than they give.
    parameters.linearization_level = parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.cp_model_presolve = False
    if run.counted:
        parameters.max_deterministic_time = run.remaining / _ITERATIONS_PER_SECOND
    return solver


def _solve_until_stopped(
    solver: cp_model.CpSolver, model: cp_model.CpModel, first: _FirstSolution, run: Run
) -> object:
    """The main thread only waits, so that it can take a signal and watch the run's clock.

    CP-SAT's own time limit counts the wall clock. On a busy machine it would end a run whose budget
    is in CPU time too early.
    """
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, first)
        try:
            while not wait([solving], _seconds_to_wait(run)).done:
                is_out_of_time = not run.counted and run.remaining <= 0
                if is_out_of_time or run.trace.stop_requested:
                    solver.stop_search()
        finally:
            solver.stop_search()
        return solving.result()


def _seconds_to_wait(run: Run) -> float:
    if run.counted:
        return _LONGEST_WAIT
    return min(max(run.remaining, _SHORTEST_WAIT), _LONGEST_WAIT)
