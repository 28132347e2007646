"""`solve`: check a request, and do its runs."""

from etp_exp.errors import InputError
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.algorithm import Algorithm, load
from etp_exp.solver.parallel import run_on_workers
from etp_exp.solver.result import Result
from etp_exp.solver.rooms_first import close_rooms_first
from etp_exp.solver.run import Budget, Watcher
from etp_exp.solver.task import Task

_DEFAULT_SECONDS = 10.0


def solve(
    problem: Problem,
    algorithm: str | Algorithm = "auto",
    seconds: float | None = None,
    seed: int = 1,
    *,
    iterations: int | None = None,
    start: Timetable | None = None,
    workers: int = 1,
    fewest_rooms: bool = False,
    watcher: Watcher | None = None,
) -> Result:
    """Run an algorithm for `seconds` (10 by default) or for `iterations`.

    Each of the `workers` has a core, a seed and the whole budget, and the best timetable wins.
    With `fewest_rooms`, the first half of the budget goes to closing rooms.
    `watcher` is called with the run at its start and as it goes on.
    """
    if seed < 0:
        raise InputError(f"a seed must not be negative, as {seed} is")
    if workers < 1:
        raise InputError(f"workers must be 1 or more, not {workers}")
    budget = Budget(_DEFAULT_SECONDS if seconds is iterations is None else seconds, iterations)
    algorithm = load(algorithm) if isinstance(algorithm, str) else algorithm
    algorithm.refuse_if_unfit(problem)
    if iterations:
        algorithm.refuse_if_timed_only()

    def run(task: Task) -> Result:
        return task.run(watcher) if workers == 1 else run_on_workers(task, workers, watcher)

    task = Task(problem, algorithm, budget, seed, start)
    return close_rooms_first(task, run) if fewest_rooms else run(task)
