"""`solve`: check a request, and do its runs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from etp_exp.adapters import AnyProblem
from etp_exp.config.validation import coerce, mapping
from etp_exp.errors import InputError
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.choosing import Stages, choose
from etp_exp.solver.mending import mend
from etp_exp.solver.mending.moves import moved_events
from etp_exp.solver.parallel import run_on_workers
from etp_exp.solver.result import Result
from etp_exp.solver.rooms_first import close_rooms_first
from etp_exp.solver.run import Budget, Watcher
from etp_exp.solver.task import Task

_DEFAULT_SECONDS = 10.0


def solve(
    problem: AnyProblem,
    algorithm: str | PathLike[str] | Stages | Algorithm = "auto",
    seconds: float | None = None,
    seed: int = 1,
    *,
    iterations: int | None = None,
    start: Any = None,
    move_weight: int | None = None,
    workers: int = 1,
    fewest_rooms: bool = False,
    set: Mapping[str, Any] | None = None,
    config_dirs: Sequence[str | Path] = (),
    watcher: Watcher | None = None,
) -> Result:
    """Find a timetable for one problem, in this process and without Ray or MLflow.

    Args:
        problem: A problem, as from `read`.
        algorithm: A name, the path of a YAML file, a stage, or a list of stages to run in turn.
        seconds: The time limit, 10 by default. Compiling is not counted.
        seed: The seed of the run's random numbers.
        iterations: A budget in iterations instead. The same seed then gives the same timetable.
        start: A timetable to go on from.
        move_weight: Mend `start` with few changes. The search adds this cost for each event in
            another period, and half of it for each in another room. The result's cost does not.
        workers: The number of processes. Each has a seed and the whole budget, and the best wins.
        fewest_rooms: Spend the first half of the budget on closing rooms.
        set: Parameters to change, keyed "stage.parameter". A stage given as an object is named
            after its class: `LateAcceptance` is `late_acceptance`.
        config_dirs: Folders with your own algorithms. By default `./conf`, if it holds any.
        watcher: Called with the run at its start and as it goes on.

    Returns:
        The best timetable found, with the checker's verdict and the run's trajectory.

    Raises:
        InputError: An argument is wrong, or the algorithm cannot solve this kind of problem.

    Example:
        >>> result = etp_exp.solve(problem, "e2sa", seconds=5, set={"anneal.beta": 0.001})
        >>> result.feasible, result.cost
    """
    if not isinstance(problem, AnyProblem):
        raise InputError(f"solve needs a problem, not {problem!r}; etp_exp.read gives one")
    if isinstance(problem, Problem) and not isinstance(start, Timetable | None):
        raise InputError(f"start must be a timetable, not a {type(start).__name__}")
    seed, workers = coerce("seed", seed, int), coerce("workers", workers, int)
    seconds = coerce("seconds", seconds, float | None)
    iterations = coerce("iterations", iterations, int | None)
    move_weight = coerce("move_weight", move_weight, int | None)
    if move_weight is not None and fewest_rooms:
        raise InputError("closing rooms moves events regardless of a move weight: choose one")
    if seed < 0:
        raise InputError(f"a seed must not be negative, as {seed} is")
    if workers < 1:
        raise InputError(f"workers must be 1 or more, not {workers}")
    budget = Budget(_DEFAULT_SECONDS if seconds is iterations is None else seconds, iterations)
    algorithm = choose(algorithm, mapping(set, "set"), config_dirs)
    algorithm.refuse_if_unfit(problem)
    if iterations:
        algorithm.refuse_if_timed_only()

    def run(task: Task) -> Result:
        return task.run(watcher) if workers == 1 else run_on_workers(task, workers, watcher)

    task = Task(problem, algorithm, budget, seed, start)
    if move_weight is not None:
        result = mend(task, move_weight, run)
    else:
        result = close_rooms_first(task, run) if fewest_rooms else run(task)
    if start is None or not isinstance(problem, Problem):
        return result
    moved = moved_events(problem, start, result.timetable)
    return replace(result, moved=tuple(place.event for place in moved))
