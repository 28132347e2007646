"""A random school with every rule, built straight from the model."""

from dataclasses import replace

import numpy as np

from etp_exp.problem import Relation
from etp_exp.problem.stemming import connect
from etp_exp.problem.terms.institutions.days_per_week import DaysPerWeek
from etp_exp.problem.terms.institutions.free_periods import FreePeriods
from etp_exp.problem.terms.institutions.gaps_per_day import GapsPerDay
from etp_exp.problem.terms.institutions.periods_in_a_row import PeriodsInARow
from etp_exp.problem.terms.institutions.periods_per_day import PeriodsPerDay
from etp_exp.terms import PeriodCost, RoomCost
from tests.problems import random_problem


def random_school(seed=0, events=40, rooms=4, **sizes):
    """Its limits bind, and it need not have a feasible timetable."""
    problem = random_problem("college", seed, events, rooms=rooms, **{"students": 24} | sizes)
    rng, people = np.random.default_rng(seed), len(problem.participants.names)
    relations = dict(problem.graph.relations)
    for relation in (Relation.SAME_DAY, Relation.STRAIGHT_AFTER):
        relations[relation] = rng.choice(events, (3, 2), replace=False)
    roomless = rng.random(events) < 0.15
    roomless[relations[Relation.SAME_ROOM]] = roomless[relations[Relation.DIFFERENT_ROOM]] = False
    suitable = problem.domains.rooms & ~roomless[:, None]

    def some():
        return rng.integers(3, size=people)

    periods = len(problem.periods)
    terms = (
        PeriodsPerDay(value=3, times=some(), hard=True),
        PeriodsInARow(value=2, times=rng.random(people) < 0.1, hard=True),
        FreePeriods(value=1, times=some(), among=np.arange(periods) % 5 < 2, hard=True),
        DaysPerWeek(value=2, times=some(), hard=True),
        PeriodsPerDay(value=1, times=some()),
        GapsPerDay(value=0, times=some()),
        DaysPerWeek(value=1, times=some()),
        PeriodCost("preferences", rng.integers(3, size=(events, periods))),
        RoomCost("far", rng.integers(3, size=(events, rooms))),
    )
    return replace(
        problem,
        domains=replace(problem.domains, rooms=suitable, roomless=roomless),
        graph=connect(problem.groups, relations),
        objective=(*problem.objective, *terms),
    )
