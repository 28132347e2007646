"""What the annealing of any type of problem needs: its phases, and its reports to the run."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from etp_exp.base import Score
from etp_exp.solver.run import Run


class Phase(NamedTuple):
    """One part of `anneal_in_phases`.

    Attributes:
        share: The share of the remaining budget that it may use, from 0 to 1.
        cool: A function that takes that portion of the run, and searches until it is done.
    """

    share: float
    cool: Callable[[Run], object]


def anneal_in_phases(
    run: Run,
    *,
    pilot: Phase,
    main: Iterable[Phase],
    restore_best: Callable[[], object],
    polish: Callable[[Run], object],
) -> None:
    """Divide a run between a pilot, the main cooling, and a polish of the best solution.

    A long cooling has nothing good to show until near its end. The short pilot gives an early
    result, and can measure what the main cooling needs to know. The main cooling seldom ends on
    its best solution, so the search goes back to that one for a last, cold spell.

    Args:
        run: The run, or a portion of it.
        pilot: The first phase.
        main: The phases that follow it. Time that one leaves unused goes to those after it.
        restore_best: A function that makes the best solution the current one.
        polish: A function that searches for the rest of the run.

    Example:
        >>> anneal_in_phases(
        ...     run,
        ...     pilot=Phase(0.02, lambda part: cool(part, falling(2.0, 0.1))),
        ...     main=[Phase(0.97, lambda part: cool(part, falling(10.0, 0.1)))],
        ...     restore_best=lambda: search.load(search.best()),
        ...     polish=lambda part: cool(part, falling(0.2, 0.1)),
        ... )
    """
    pilot.cool(run.portion(pilot.share))
    for phase in main:
        phase.cool(run.portion(phase.share))
    restore_best()
    polish(run.portion(1))


def equal_parts(run: Run, parts: int) -> Iterator[Run]:
    """Divide a run evenly, as for a race of short coolings.

    Args:
        run: The run, or a portion of it.
        parts: How many portions to make.

    Yields:
        One portion after another. Each has its share of what the earlier ones left.

    Example:
        >>> for part in equal_parts(run.portion(0.2), 5):
        ...     cool(part, schedule)
    """
    for left in range(parts, 0, -1):
        yield run.portion(1 / left)


def account(
    run: Run,
    iterations: int,
    current: Score,
    best: Score,
    solution: Callable[[], object],
    *,
    evaluations: int = 0,
    temperature: float | None = None,
) -> None:
    """Tell the run about a chunk of work: this does its `count`, `offer` and `report`.

    Args:
        run: The run, or a portion of it.
        iterations: How many were done since the last call.
        current: The score of the current solution.
        best: The score of the best solution so far.
        solution: A function that returns a copy of the best solution. It is called only when
            `best` has improved.
        evaluations: Moves whose change of cost was computed since the last call.
        temperature: Or a water level, to be kept in the trajectory.

    Example:
        >>> for trials, temperature in cooling(run, schedule):
        ...     anneal(state, trials, temperature)
        ...     current, best = Score(0, int(tally.cost)), Score(0, int(tally.best_cost))
        ...     account(run, trials, current, best, state.best.copy, temperature=temperature)
    """
    run.count(iterations, evaluations)
    run.offer(best, solution)
    run.report(current, best, temperature)
