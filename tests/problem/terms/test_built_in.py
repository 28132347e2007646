"""Each built-in term on a case that can be counted by eye, and each shape's tables."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check
from etp_exp.problem import objective, shapes, terms
from etp_exp.problem.editing import with_rooms
from etp_exp.problem.placement import Placement
from etp_exp.problem.soft import charges
from etp_exp.problem.terms.curricula.student_load import StudentLoad
from etp_exp.problem.terms.exams.front_load import FrontLoad
from etp_exp.problem.terms.exams.period_penalty import PeriodPenalty
from etp_exp.problem.terms.exams.period_spread import PeriodSpread
from etp_exp.terms import DayCost, RoomCost
from tests.problems import random_curricula, random_problem


@pytest.mark.parametrize(
    ("term", "costs"),
    [
        ("end_of_day", {"xx..x": 1, "xxxx.": 0}),
        ("three_in_row", {"xx.xx": 0, "xxxx.": 2, "xx": 0}),
        ("single", {"..x..": 1, "x...x": 0, ".....": 0}),
        ("isolated_lectures", {"x.x.x": 3, "xx..x": 1, "x": 1}),
        ("windows", {"x...x": 3, ".xx..": 0, "x.x.x": 2, ".....": 0}),
        (StudentLoad(least=2, most=3), {".....": 0, "x....": 1, "x.x.x": 0, "xxxxx": 2}),
    ],
)
def test_the_cost_of_a_day(term, costs):
    term = terms.built_in()[term]() if isinstance(term, str) else term
    for day, cost in costs.items():
        load = np.array([[period == "x" for period in day]], np.int16)
        assert term.cost(load, slice(0, len(day))) == [cost], day


def test_each_term_has_the_name_of_its_file_and_a_description():
    for row in terms.listing():
        assert terms.built_in()[row["name"]].name == row["name"]
        assert row["description"].endswith(".")


def with_every_shape(kind):
    if kind == "curricula":
        problem = random_curricula("UD5")
        return problem.with_terms(*problem.unused_terms, "end_of_day", "two_in_a_row")
    problem = random_problem(kind).with_terms("windows", "room_capacity", "two_in_a_day")
    return problem.with_terms(
        DayCost("free", lambda busy: not any(busy), weight=2),
        RoomCost("own", lambda problem, event, room: (event + room) % 3),
        PeriodSpread(within=2, weight=3),
        FrontLoad(largest=5, last=6),
        PeriodPenalty(name="penalty", penalty=np.arange(len(problem.periods))),
    )


def without_clashes(problem, rng):
    """A random partial timetable in which nobody is in two events at once."""
    timetable = Timetable.empty(len(problem.events))
    busy = np.zeros((len(problem.groups), len(problem.periods)), bool)
    attendance = problem.groups.attendance.toarray() > 0
    for event in rng.permutation(len(problem.events)):
        start = rng.choice(np.flatnonzero(problem.domains.periods[event]))
        held = attendance[:, event], slice(start, start + problem.events.length[event])
        if not busy[held].any():
            busy[held] = True
            timetable.period[event], timetable.room[event] = start, rng.integers(len(problem.rooms))
    return timetable


def by_its_table(term, problem, timetable):
    """What a search would make of the term."""
    start, room, day = timetable.period, timetable.room, problem.periods.day
    placed, end = np.flatnonzero(timetable.placed), start + problem.events.length
    own = [placed[row[placed] > 0] for row in problem.groups.attendance.toarray()]
    if isinstance(term, shapes.DayTerm):
        tables = [term.table(problem, d) for d in range(day[-1] + 1)]
        total = 0
        for events, count in zip(own, term.group_counts(problem), strict=True):
            masks = [0] * len(tables)
            for e in events:
                for p in range(start[e], start[e] + 1 if term.of_starts else end[e]):
                    masks[day[p]] |= 1 << p - problem.periods.days[day[p]].start
            total += count * sum(table[mask] for table, mask in zip(tables, masks, strict=True))
        return total
    table = term.table(problem)
    if isinstance(term, shapes.SpreadTerm):
        used = day[start] if term.over == "days" else room
        sets = [placed[row[placed] > 0] for row in term.sets(problem).toarray()]
        return sum(table[i, len(set(used[events]))] for i, events in enumerate(sets))
    if isinstance(term, shapes.PeriodPairTerm):
        shared = problem.graph.shared.toarray()
        return sum(shared[a, b] * table[start[a], start[b]] for a, b in combinations(placed, 2))
    if isinstance(term, shapes.RoomPairTerm):
        return sum(
            count * table[room[a], room[b]]
            for events, count in zip(own, term.group_counts(problem), strict=True)
            for a, b in permutations(events, 2)
            if end[a] == start[b] and day[start[a]] == day[start[b]]
        )
    return table[placed, (room if isinstance(term, shapes.RoomTerm) else start)[placed]].sum()


@pytest.mark.parametrize("kind", ["college", "exam", "curricula"])
def test_the_tables_and_the_charges_add_up_to_the_checkers_cost(kind):
    problem, rng = with_every_shape(kind), np.random.default_rng(1)
    for _ in range(3):
        timetable = without_clashes(problem, rng)
        soft, charged = check(problem, timetable).soft, Counter()
        for name, charge in charges(problem, timetable):
            assert charge.amount > 0 and timetable.placed[list(charge.events)].all()
            charged[name] += charge.amount
        assert charged == +Counter(soft)
        for term in filter(lambda term: hasattr(term, "table"), problem.objective):
            assert by_its_table(term, problem, timetable) == soft[term.name], term.name


def test_a_days_charge_names_the_events_that_cause_it():
    problem = random_problem("course", events=5, days=[6], students=4, load=5, relations=0)
    found = charges(problem, Timetable([-1, 0, 1, 2, 5], [0] * 5))
    assert {(name, c.events) for name, c in found} == {
        ("end_of_day", (4,)),
        ("three_in_row", (1, 2, 3)),
    }


def test_fewer_rooms_keep_the_costs_of_every_term():
    problem, kept = with_every_shape("curricula"), np.array([3, 0])
    rng, events = np.random.default_rng(1), len(problem.events)
    period, room = rng.integers(len(problem.periods), size=events), rng.integers(2, size=events)
    whole = check(problem, Timetable(period, kept[room])).soft
    assert check(with_rooms(problem, kept), Timetable(period, room)).soft == whole


def test_a_hard_term_is_a_named_violation_and_no_cost():
    problem = random_problem("course")
    windows = terms.built_in()["windows"]
    hard = replace(problem, objective=(windows(hard=True), windows(hard=True)))
    timetable = without_clashes(problem, np.random.default_rng(1))
    verdict = check(hard, timetable)
    assert verdict.hard["windows"] == 2 * windows().charges(Placement(problem, timetable)).total > 0
    assert not verdict.soft
    assert any("windows is broken by" in violation.message for violation in verdict.violations)
    assert objective.unpriced(hard, shapes.DayTerm) == "it cannot price the term windows"
    assert objective.unpriced(hard, hard=(shapes.DayTerm,)) is None


def test_weights_change_and_a_term_of_weight_0_is_never_refused():
    problem = random_problem("course").with_terms("windows").with_weights(windows=0, single=4)
    assert objective.post_enrolment_weights(problem) == (1, 1, 4)
    assert objective.post_enrolment_weights(problem.with_weights(windows=1)) is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: p.with_terms("window"), "unknown term 'window'; did you mean 'windows'"),
        (lambda p: p.with_terms("single"), "has a term single already"),
        (lambda p: p.with_terms("student_load"), "needs figures that course does not have"),
        (lambda p: p.with_terms("room_stability"), "has no courses"),
        (lambda p: p.with_terms(len), "expected a term"),
        (lambda p: p.with_weights(singel=2), "did you mean 'single'"),
        (lambda p: p.with_weights(windows=2), "no term windows; add it to the terms first"),
        (lambda p: p.with_weights(single=0.5), "term single: the weight must be a whole number"),
        (lambda p: replace(p, goal="periods").with_terms("windows"), "the fewest periods"),
    ],
)
def test_a_change_that_does_not_apply_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        change(random_problem("course"))
