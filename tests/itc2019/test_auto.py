from collections import Counter
from dataclasses import fields, replace
from itertools import combinations

import numpy as np
import pytest

import etp_exp
from etp_exp.conformance.checks import findings
from etp_exp.itc2019 import UniversityAuto
from etp_exp.itc2019.auto.chains import push
from etp_exp.itc2019.auto.cohorts import spread_change
from etp_exp.itc2019.auto.heat_bath import redraw
from etp_exp.itc2019.auto.sweeps import sweeper_of
from etp_exp.itc2019.distributions import GROUP_RULES
from etp_exp.itc2019.generator import Sizes, generate
from etp_exp.itc2019.kit import UniversitySearch, make, price, random_move
from etp_exp.kit import Run, kernel
from etp_exp.solver.run import Budget

HARD_PRICE = 64


@kernel
def step(state, sweeper, kind, number, heat):
    """The change that a redraw or a chain claims in price, or a student's move in the spread."""
    if kind == 0:
        return redraw(state, sweeper.prices, sweeper.bath, number, heat, np.inf, False)
    if kind == 1:
        return push(state, sweeper.prices, sweeper.bath, sweeper.chain, number, heat)[0]
    while not (random_move(state) and state.move.number < 0):
        pass
    price(state)
    change = spread_change(state, sweeper.cohorts)
    make(state)
    return change


def started(problem):
    run = Run(Budget(iterations=1), 1)
    search = UniversitySearch(problem, problem.empty(), run)
    return search, sweeper_of(search.state, run.rng, chains=0.7, seats=0.5)


@pytest.mark.parametrize("kind", [0, 1], ids=["redraw", "chain"])
def test_a_class_move_changes_the_price_by_what_it_claims(variant, kind):
    """The search does not round the cost of a group, so here each is a whole number."""
    rules = tuple(
        rule._replace(required=False, penalty=variant.weeks) if rule.type in GROUP_RULES else rule
        for rule in variant.distributions
    )
    rooms = tuple(room._replace(unavailable=()) for room in variant.rooms)
    problem = replace(variant, distributions=rules, rooms=rooms)
    search, sweeper = started(problem)
    sweeper.prices.link[:] += HARD_PRICE * search.state.links.required
    sweeper.prices.clash[:] = HARD_PRICE / 2
    search.state.options.closed[:] = 0

    def full_price():
        verdict = problem.check(search.current())
        return verdict.cost + HARD_PRICE * verdict.infeasibility

    before, changes = full_price(), 0
    for number in np.random.default_rng(1).choice(search.state.movable, 150).tolist():
        claimed = step(search.state, sweeper, kind, number, 40.0)
        after = full_price()
        assert claimed == pytest.approx(after - before, abs=0.01)
        before, changes = after, changes + (after != before)
    assert changes > 20


def test_a_student_move_changes_the_spread_by_what_it_claims(variant):
    search, sweeper = started(variant)

    def spread():
        rows = search.current().enrolments
        taken = (sorted(rows[rows[:, 0] == s, 1]) for s in range(len(variant.students)))
        shared = Counter(pair for classes in taken for pair in combinations(classes, 2))
        return np.sqrt(list(shared.values())).sum()

    for _ in range(100):
        before = spread()
        assert step(search.state, sweeper, 2, 0, 1.0) == pytest.approx(spread() - before, abs=1e-9)


@pytest.mark.parametrize("algorithm", ["auto", "itc2019_sa"])
def test_a_run_repeats_and_reports_what_the_checker_finds(variant, algorithm):
    first, again = (etp_exp.solve(variant, algorithm, iterations=3000, seed=4) for _ in range(2))
    assert variant.format_solution(first.timetable) == variant.format_solution(again.timetable)
    assert first.verdict.unplaced == first.verdict.hard["course_missing"] == 0


def test_auto_comes_far_closer_to_a_planted_timetable_than_the_baseline():
    problem, _ = generate("planted", Sizes(classes=60), 1)
    auto, plain = (
        etp_exp.solve(problem, name, iterations=100_000).verdict for name in ("auto", "itc2019_sa")
    )
    assert auto.feasible
    assert auto.cost < plain.cost / 2


def test_auto_itc2019_is_auto_and_each_of_its_parameters_changes_the_search():
    problem, _ = generate("planted", Sizes(classes=120, students=600), 1)
    crowded = tuple(each._replace(rooms={0: 0}) for each in problem.classes[:60])
    problem = replace(problem, classes=crowded + problem.classes[60:])  # repairs never end

    def search(algorithm, **settings):
        changed = {f"search.{name}": value for name, value in settings.items()}
        result = etp_exp.solve(problem, algorithm, iterations=8000, set=changed)
        return result.evaluations, problem.format_solution(result.timetable)

    usual = search("auto")
    assert search("auto_itc2019") == usual
    changes = {field.name: field.default / 2 for field in fields(UniversityAuto)}
    changes |= {"hottest": 10, "repairs": 4, "urgent_repairs": 0}
    idle = [name for name in changes if search("auto_itc2019", **{name: changes[name]}) == usual]
    assert idle == []


def test_conform_tries_a_stage_for_universities_on_a_generated_one():
    found = findings("itc2019_sa", [], [], 0.1, {})
    passed = {(each.instance, each.check) for each in found if each.passed}
    assert passed >= {("university", "valid"), ("university", "repeats")}


def test_auto_never_returns_worse_than_its_start(every_type):
    good = etp_exp.solve(every_type, iterations=30_000)
    again = etp_exp.solve(every_type, iterations=300, start=good.timetable)
    assert again.verdict.feasible
    assert again.verdict.cost <= good.verdict.cost


def fixed(problem):
    classes = tuple(
        c._replace(times=dict([*c.times.items()][:1]), rooms=dict([*c.rooms.items()][:1]))
        for c in problem.classes
    )
    return replace(problem, classes=classes)


def without_a_way(problem):
    """The first course's two last subparts need different classes of its first."""
    first = problem.courses[1]._replace(configurations=(((3, 4), (5, 7), (6, 8)),))
    return replace(problem, courses=(problem.courses[0], first, *problem.courses[2:]))


@pytest.mark.parametrize(
    "edit",
    [
        fixed,
        without_a_way,
        lambda p: replace(p, students=(), distributions=()),
        lambda p: replace(p, classes=(), courses=(), students=(), distributions=()),
        lambda p: replace(
            p,
            rooms=(),
            travel=p.travel[-1:, -1:],
            classes=tuple(c._replace(rooms={}) for c in p.classes),
        ),
        lambda p: replace(p, weights=p.weights._make([0] * 4)),
        lambda p: replace(p, classes=tuple(c._replace(limit=0) for c in p.classes)),
    ],
    ids=["fixed", "no way", "no students", "no classes", "no rooms", "no weights", "no seats"],
)
@pytest.mark.parametrize("algorithm", ["auto", "itc2019_sa"])
def test_a_degenerate_instance_gets_a_complete_timetable(every_type, edit, algorithm):
    assert etp_exp.solve(edit(every_type), algorithm, iterations=500).verdict.unplaced == 0
