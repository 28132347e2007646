from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check
from etp_exp.problem import Relation
from etp_exp.problem.editing import with_rooms


def by_the_book(problem, timetable):
    """Every term, by loops over the definitions."""
    events, people, day = problem.events, problem.participants, problem.periods.day.tolist()
    start, room, terms = timetable.period, timetable.room, Counter()
    placed = [e for e in range(len(events)) if start[e] >= 0]
    covers = {e: set(range(start[e], min(start[e] + events.length[e], len(day)))) for e in placed}
    objective = {term.name: term for term in problem.objective}
    for attends, students in zip(people.attendance.toarray(), people.students, strict=True):
        own = [e for e in placed if attends[e]]
        busy = {p for e in own for p in covers[e]}
        for a, b in combinations(own, 2):
            if covers[a] & covers[b]:
                terms["student_clashes" if students else "lecturer_clashes"] += students or 1
            if problem.family == "exam":
                terms["pair"] += students * objective["pair"].costs[start[a], start[b]]
        for d in set(day) if problem.family == "course" else ():
            today = [p for p in range(len(day)) if day[p] == d]
            windows = sum({p, p + 1, p + 2} <= busy for p in today[:-2])
            single = len({start[e] for e in own} & set(today)) == 1
            terms["end_of_day"] += students * 2 * (today[-1] in busy)
            terms["three_in_row"] += students * 3 * windows
            terms["single"] += students * 5 * single
    for e in placed:
        terms["unsuitable_slots"] += not problem.domains.periods[e, start[e]]
        if problem.family == "exam":
            terms["unary"] += objective["unary"].costs[e, start[e]]
    for r in range(len(problem.rooms)):
        inside = [e for e in placed if room[e] == r]
        for e in inside:
            terms["unsuitable_rooms"] += not problem.domains.rooms[e, r]
            terms["closed_rooms"] += any(not problem.rooms.open[r, p] for p in covers[e])
        for a, b in combinations(inside, 2):
            terms["room_clashes"] += bool(covers[a] & covers[b] and events.exclusive[[a, b]].any())
        if problem.family == "exam":
            terms["room_penalty"] += len(inside) * objective["room_penalty"].penalty[r]
            for p in range(len(day)):
                seated = sum(events.size[e] for e in inside if p in covers[e])
                terms["overfull_rooms"] += int(seated > problem.rooms.capacity[r])
                durations = {
                    objective["mixed_durations"].minutes[e] for e in inside if start[e] == p
                }
                terms["mixed_durations"] += 7 * max(0, len(durations) - 1)
    for kind, pairs in problem.graph.relations.items():
        for a, b in (pair for pair in pairs if set(pair) <= set(placed)):
            broken = {
                Relation.DIFFERENT_PERIOD: covers[a] & covers[b],
                Relation.DIFFERENT_DAY: day[start[a]] == day[start[b]],
                Relation.SAME_PERIOD: start[a] != start[b],
                Relation.BEFORE: max(covers[a]) >= start[b],
                Relation.SAME_ROOM: room[a] != room[b],
                Relation.DIFFERENT_ROOM: room[a] == room[b] != -1,
                Relation.SAME_DAY: day[start[a]] != day[start[b]],
                Relation.STRAIGHT_AFTER: start[a] != max(covers[b]) + 1
                or day[start[a]] != day[start[b]],
            }[kind]
            terms["ordering" if kind is Relation.BEFORE else kind.value] += bool(broken)
    return +terms


@pytest.mark.parametrize("rooms", [0, 3])
@pytest.mark.parametrize("exam", [False, True])
def test_every_term_equals_its_definition_on_random_timetables(random_problem, exam, rooms):
    rng = np.random.default_rng(1)
    for _ in range(30):
        problem = random_problem(rng, 12, [5, 1, 2, 4], rooms, exam)
        room = rng.integers(rooms, size=12) if rooms else np.full(12, -1)
        timetable = Timetable(rng.integers(-1, 12, 12), room)
        verdict = check(problem, timetable, listed=None)
        assert +Counter({**verdict.hard, **verdict.soft}) == by_the_book(problem, timetable)
        listed = Counter(violation.constraint for violation in verdict.violations)
        assert listed.pop("unplaced", 0) == verdict.unplaced == (timetable.period < 0).sum()
        for term, count in verdict.hard.items():
            assert listed[term] == count or (term == "student_clashes" and 0 < listed[term] < count)


def test_the_list_of_violations_is_capped_but_the_counts_are_not(random_problem):
    problem = random_problem(np.random.default_rng(1), 200, [3], 1, exam=False)
    verdict = check(problem, Timetable(np.zeros(200), np.zeros(200)), listed=2)
    clashes = [v for v in verdict.violations if v.constraint == "room_clashes"]
    assert verdict.hard["room_clashes"] == 200 * 199 // 2 and "room_clashes" in verdict.abridged
    assert [violation.events for violation in clashes] == [(0, 1), (0, 2)]
    assert clashes[0].message == "events 0 and 1 may not share room 0 in period 0"


def test_an_unplaced_event_without_students_still_makes_a_timetable_infeasible(random_problem):
    problem = random_problem(np.random.default_rng(1), 1, [3], 1, exam=False, density=0)
    verdict = check(problem, Timetable.empty(1))
    assert verdict.valid and not verdict.feasible and verdict.distance_to_feasibility == 0


def test_a_placed_event_needs_its_room(random_problem):
    problem = random_problem(np.random.default_rng(1), 1, [3], 1, exam=False, density=0)
    assert check(problem, Timetable([0], [-1])).hard["unsuitable_rooms"] == 1


@pytest.mark.parametrize("timetable", [([0], [0]), ([0, 3], [0, 0]), ([0, 0], [0, -2])])
def test_a_timetable_of_another_problem_is_refused(random_problem, timetable):
    problem = random_problem(np.random.default_rng(1), 2, [3], 1, exam=False)
    with pytest.raises(InputError, match="the timetable"):
        check(problem, Timetable(*timetable))


@pytest.mark.parametrize("exam", [False, True])
def test_a_problem_with_fewer_rooms_scores_a_timetable_as_the_original_does(random_problem, exam):
    rng = np.random.default_rng(1)
    problem, kept = random_problem(rng, 12, [4, 4], 5, exam), np.array([3, 1])
    period, room = rng.integers(8, size=12), rng.integers(2, size=12)
    whole = check(problem, Timetable(period, kept[room]))
    part = check(with_rooms(problem, kept), Timetable(period, room))
    assert (+Counter(part.hard), part.soft) == (+Counter(whole.hard), whole.soft)
