"""Random problems of every kind, built straight from the model."""

from dataclasses import dataclass
from tempfile import TemporaryDirectory

import numpy as np
from scipy.sparse import csr_array

from etp_exp import read
from etp_exp.datasets.generators import generate
from etp_exp.problem import Problem, Relation
from etp_exp.problem.model import Domains, Events, Participants, Periods, Rooms
from etp_exp.problem.objective import post_enrolment
from etp_exp.problem.shapes import PeriodPairTerm
from etp_exp.problem.stemming import connect, group
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.problem.terms.exams.room_penalty import RoomPenalty
from etp_exp.terms import PeriodCost

KINDS = ("course", "college", "exam", "carter")

# The other two are in `tests.schools`.
_COMMON = [kind for kind in Relation if kind not in (Relation.SAME_DAY, Relation.STRAIGHT_AFTER)]
_RELATIONS = {
    "course": [Relation.BEFORE, Relation.DIFFERENT_PERIOD],
    "college": _COMMON,
    "exam": _COMMON,
    "carter": [],
}


def names(prefix, count):
    return tuple(f"{prefix}{i}" for i in range(count))


def random_problem(
    kind, seed=0, events=40, days=(5, 4, 6, 1, 2), rooms=4, students=90, load=3, relations=3
):
    """A problem that uses every feature of its kind. It need not have a feasible timetable."""
    rng = np.random.default_rng(seed)
    day = np.repeat(np.arange(len(days)), days)
    rooms = 0 if kind == "carter" else rooms
    attends = rng.random((students, events)) < load / events
    attends[:, 0] = False  # an event without students
    attends[-3:] = attends[0]  # a group
    weight = rng.integers(0, 4, students) if kind == "college" else np.ones(students, np.int64)
    size = weight @ attends
    length = rng.choice([1, 1, 2, 3], events) if kind == "college" else np.ones(events, np.int64)
    capacity = rng.integers(size.max(), 2 * size.max() + 1, rooms)
    suitable = rng.random((events, rooms)) < 0.6
    if rooms:
        suitable[np.arange(events), rng.integers(rooms, size=events)] = True
    ends = np.append(day, [-1, -1])[np.arange(len(day)) + length[:, None] - 1]
    roles = tuple("class" if count else "lecturer" for count in weight)
    participants = Participants(
        names("s", students), roles, weight, csr_array(attends.astype(np.int64))
    )
    groups = group(participants)
    pairs = {
        relation: [rng.choice(events, 2, replace=False) for _ in range(relations)]
        for relation in _RELATIONS[kind]
    }
    course = kind in ("course", "college")
    return Problem(
        name=kind,
        format={"course": "tim"}.get(kind, kind),
        events=Events(names("e", events), size, length, rng.random(events) < (course or 0.2)),
        periods=Periods(names("p", len(day)), day, names("d", len(days))),
        rooms=Rooms(
            names("r", rooms), capacity, rng.random((rooms, len(day))) < (kind != "college" or 0.9)
        ),
        domains=Domains((ends == day) & (rng.random(ends.shape) < 0.85), suitable),
        participants=participants,
        groups=groups,
        graph=connect(groups, pairs),
        objective=_objective(kind, rng, events, len(day), rooms),
        family="course" if course else "exam",
    )


def _objective(kind, rng, events, periods, rooms):
    if kind in ("course", "college"):
        return post_enrolment() if kind == "course" else post_enrolment(2, 3, 5)
    distance = abs(np.arange(periods)[:, None] - np.arange(periods))
    price = np.triu(rng.integers(0, 9, distance.shape) * (distance <= 3), 1)
    return (
        PairTable(name="proximity", costs=price + price.T),
        PeriodCost("period_penalty", rng.integers(0, 4, (events, periods))),
        RoomPenalty(penalty=rng.integers(0, 3, rooms) * 5),
        MixedDurations(minutes=rng.choice([60, 90, 120], events), weight=7 if rooms else 0),
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class PairTable(PeriodPairTerm):
    """Any cost for each two periods."""

    costs: np.ndarray

    def cost(self, problem, first, second):
        return self.costs[first, second]


def random_curricula(formulation="UD2", seed=0, **sizes):
    """A generated curriculum-based problem, which has a feasible timetable."""
    sizes = {"events": 40, "periods": 15, "days": 3} | sizes
    with TemporaryDirectory() as folder:
        return read(
            generate("ctt", f"{folder}/curricula", seed, **sizes)[0], formulation=formulation
        )
