import numpy as np
import pytest
from scipy.sparse import csr_array

from etp_exp.problem import Problem, model
from etp_exp.problem.objective import post_enrolment
from etp_exp.problem.stemming import connect, group
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.problem.terms.exams.room_penalty import RoomPenalty
from etp_exp.terms import PeriodCost
from tests.problems import PairTable


@pytest.fixture
def random_problem():
    """Make a small problem of either family that uses all that the model can express."""

    def make(rng, events, days, rooms, exam, density=0.3, relations=2):
        day = np.repeat(np.arange(len(days)), days)
        periods = model.Periods(names(len(day)), day, names(len(days)))
        students = np.array([0, 1, 1, 3])
        attendance = csr_array((rng.random((4, events)) < density).astype(np.int64))
        roles = "lecturer", "student", "student", "class"
        people = model.Participants(names(4), roles, students, attendance)
        size, length = students @ attendance, rng.choice([1, 1, 2], events)
        exclusive = rng.random(events) < (0.3 if exam else 1)
        capacity = rng.integers(3, 8, rooms)
        fits = periods.stretches(rng.random((events, len(day))) < 0.9) >= length[:, None]
        suits = (size[:, None] <= capacity) & (rng.random((events, rooms)) < 0.9)
        pairs = {
            kind: rng.integers(events, size=(rng.poisson(relations), 2)) for kind in model.Relation
        }
        objective = post_enrolment(2, 3, 5)
        if exam:
            upper = np.triu(rng.integers(5, size=(len(day),) * 2), 1)
            objective = (
                PairTable(name="pair", costs=upper + upper.T),
                PeriodCost("unary", rng.integers(5, size=(events, len(day)))),
                RoomPenalty(penalty=rng.integers(5, size=rooms)),
                MixedDurations(minutes=rng.integers(3, size=events), weight=7),
            )
        groups = group(people)
        return Problem(
            "random",
            "college",
            model.Events(names(events), size, length, exclusive),
            periods,
            model.Rooms(names(rooms), capacity, rng.random((rooms, len(day))) < 0.9),
            model.Domains(fits, suits),
            people,
            groups,
            connect(groups, pairs),
            objective=objective,
            family="exam" if exam else "course",
        )

    return make


def names(count):
    return tuple(map(str, range(count)))
