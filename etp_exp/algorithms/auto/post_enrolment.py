"""Lower the cost of a post-enrolment timetable, in which each student has chosen their own events.

This module divides the budget into coolings. `sweep_cooling` does each of them.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from etp_exp.algorithms.auto.alternatives import affinities
from etp_exp.algorithms.auto.ejection import EjectionSearch, needs_ejection
from etp_exp.algorithms.auto.settings import ChainSettings, PostEnrolmentSettings
from etp_exp.algorithms.auto.sweep_cooling import SweepCoolings
from etp_exp.algorithms.auto.weights import least_weight
from etp_exp.problem import Problem, Timetable, check
from etp_exp.problem.objective import post_enrolment, post_enrolment_weights
from etp_exp.search.sweep.sweep import sweep_can_price
from etp_exp.solver.phases import Phase, anneal_in_phases
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_LOOSE, _TIGHT = 0.05, 0.2  # the overlap of a random walk, on such a problem
_CUBED_EVENTS_PER_TRIAL = 5000  # finding the affinities may take about five times the walk's time
_MOST_EVENTS_WITH_AFFINITIES = 3000  # they need several tables of all pairs


def anneal_post_enrolment(
    problem: Problem,
    start: Timetable,
    run: Run,
    settings: PostEnrolmentSettings,
    moves: ChainSettings,
) -> Timetable:
    """Walk at random to see how tight the problem is, cool repeatedly, and polish the best."""
    if sweep_can_price(problem) and not needs_ejection(problem):
        search = Search(problem, start, run)
    else:
        search = EjectionSearch(problem, start, run, moves)
    unit = max(float(problem.events.size.mean()), 1.0) * _cost_scale(problem, start)
    coolings, before = SweepCoolings(search, unit, settings), run.trace.iterations
    coolings.walk(run.portion(settings.brief_share))
    coolings.settings = _for_tightness(settings, coolings.base)
    pairs = None
    if settings.affinity and _can_afford_affinities(problem, run.trace.iterations - before):
        pairs = affinities(problem)
    anneal_in_phases(
        run,
        pilot=Phase(settings.brief_share, coolings.pilot),
        main=[Phase(1 - settings.brief_share, partial(_cool_repeatedly, coolings, pairs))],
        restore_best=lambda: search.load(search.best()),
        polish=coolings.polish,
    )
    return search.best()


def _cool_repeatedly(coolings: SweepCoolings, pairs: csr_array | None, run: Run) -> None:
    """Two short coolings, with affinities and without, show how to spend the rest of the time.

    Usually one long cooling follows, of the kind that did better. But once the problem is nearly
    solved, luck matters more than length. Short coolings of three kinds then take turns.
    """
    settings = coolings.settings
    nearly_solved = settings.nearly_solved * least_weight(coolings.problem)
    kinds: list[Callable[[Run], None]] = [
        partial(coolings.cool, pairs),
        partial(coolings.cool, None),
        coolings.cool_plainly,
    ]
    length = settings.short_share * run.remaining
    costs: list[float] = []
    while not run.done:
        if len(costs) < 2:
            kind = len(costs)
        elif min(costs) <= nearly_solved:
            kind, length = len(costs) % len(kinds), settings.lengthening * length
        else:
            kind, length = int(np.argmin(costs[:2])), run.remaining
        left = run.remaining
        share = 1 if 2 * length >= left else length / left
        kinds[kind](run.portion(share))
        costs.append(coolings.last_cost)


def _cost_scale(problem: Problem, timetable: Timetable) -> float:
    """How many times larger the costs are than under the standard objective."""
    weights = post_enrolment_weights(problem)
    if weights:
        return max(sum(weights), 1) / 3
    standard = replace(problem, objective=post_enrolment())
    own, usual = (check(each, timetable).cost + len(problem.events) for each in (problem, standard))
    return own / usual


def _for_tightness(settings: PostEnrolmentSettings, base: float) -> PostEnrolmentSettings:
    """Adapt the settings to a problem whose events can hardly move, even in a random walk.

    More events are kept out, to make room, and more Kempe chains are tried. Strong reinforcement
    would trap such events, so it is weakened.
    """
    tightness = float(np.interp(base, (_LOOSE, _TIGHT), (0, 1)))
    return replace(
        settings,
        unplaced=settings.unplaced * settings.tight_unplaced**tightness,
        chains=settings.chains * settings.tight_chains**tightness,
        reinforcement=settings.reinforcement * settings.tight_reinforcement**tightness,
        memory=settings.memory * settings.tight_reinforcement ** (2 * tightness),
    )


def _can_afford_affinities(problem: Problem, trials_of_walk: int) -> bool:
    events = len(problem.events)
    is_quick = events**3 <= _CUBED_EVENTS_PER_TRIAL * trials_of_walk
    return is_quick and events <= _MOST_EVENTS_WITH_AFFINITIES
