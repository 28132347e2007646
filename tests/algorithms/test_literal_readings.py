"""Where the papers' text and our defaults part."""

from dataclasses import replace

import numpy as np
import pytest

from etp_exp import Timetable, check, read, solve
from etp_exp.algorithms import E2SA
from etp_exp.algorithms.hmer import improvement, tabu_construction
from etp_exp.algorithms.mauritsius import first_temperature
from etp_exp.datasets.generators import generate
from etp_exp.search.annealing import anneal
from etp_exp.search.moves.spare_resources import SpareElseSwap
from etp_exp.solver.algorithm import load
from etp_exp.solver.run import Budget, Run
from etp_exp.solver.search import Search
from tests.problems import random_problem


@pytest.fixture(scope="module")
def tight(tmp_path_factory):
    """Of the kind on which our default starts hotter; and a feasible timetable."""
    sizes = {"events": 40, "students": 30, "availability": True, "precedence": True}
    problem = read(generate("tim", tmp_path_factory.mktemp("tight") / "t", **sizes)[0])
    return problem, solve(problem, "tssp", iterations=100_000).timetable


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    return read(generate("exam", tmp_path_factory.mktemp("exam") / "e", events=50, students=120)[0])


def searching(problem, start, iterations=10**7):
    return Search(problem, start, Run(Budget(iterations=iterations), 1), rematch=False)


def trials_from(search, count, temperature):
    """The change of cost, and the events moved, by each of so many first trials."""
    start, cost = search.current(), search.cost
    for _ in range(count):
        anneal(search.state, SpareElseSwap(len(start.period)), 1, temperature)
        now = search.current()
        yield search.cost - cost, now, (now.period != start.period) | (now.room != start.room)
        if now != start:
            search.load(start)


def test_the_literal_first_temperature_accepts_two_in_five_worsening_moves(tight):
    search = searching(*tight)
    hottest = load("e2sa_literal").stages["anneal"]._hottest(search)
    accepted, drawn = (
        sum(rise > 0 for rise, _, _ in trials_from(search, 3000, temperature))
        for temperature in (hottest, 1e12)
    )
    assert accepted / drawn == pytest.approx(0.4, abs=0.05)
    assert hottest < E2SA()._hottest(search)


@pytest.mark.parametrize(
    ("stage", "sampler", "trials", "counted"),
    [
        (E2SA(), "_largest_rise", 400_000, 0),
        (E2SA(walk_in_budget=True), "_largest_rise", 100, 100),
        (load("e2sa_literal").stages["anneal"], "_sample", 100, 100),
    ],
)
def test_only_the_default_samples_outside_a_budget(
    tight, monkeypatch, stage, sampler, trials, counted
):
    asked, sample = [], getattr(first_temperature, sampler)
    monkeypatch.setattr(first_temperature, sampler, lambda *a: asked.append(a[-1]) or sample(*a))
    stage._hottest(search := searching(*tight, iterations=1000))
    assert (asked, search.run.trace.iterations) == ([trials], counted)


def test_literally_only_an_event_without_a_spare_resource_swaps(tight):
    problem, start = tight
    moves = [np.flatnonzero(moved) for _, _, moved in trials_from(searching(*tight), 200, 1e12)]
    assert sum(len(events) == 1 for events in moves) > 100
    for pair in {tuple(events) for events in moves if len(events) == 2}:
        assert not all(_has_spare(problem, start, event) for event in pair)
    periods, rooms = np.zeros_like(problem.domains.periods), np.zeros_like(problem.domains.rooms)
    periods[np.arange(len(periods)), start.period] = rooms[np.arange(len(rooms)), start.room] = True
    a, b = next(pair for pair in np.ndindex(40, 40) if _may_trade(problem, start, *pair))
    periods[[a, b]], rooms[[a, b]] = periods[a] | periods[b], rooms[a] | rooms[b]
    pinned = replace(problem, domains=replace(problem.domains, periods=periods, rooms=rooms))
    search = searching(pinned, start)
    changes = [trial for trial in trials_from(search, 300, 1e12) if trial[2].any()]
    assert {tuple(np.flatnonzero(moved)) for _, _, moved in changes} == {(a, b)}
    assert all(search.cost + rise == check(pinned, now).cost for rise, now, _ in changes)


def _has_spare(problem, start, event):
    domains = problem.domains
    for resource in np.argwhere(np.outer(domains.periods[event], domains.rooms[event])):
        moved = Timetable(start.period.copy(), start.room.copy())
        moved.period[event], moved.room[event] = resource
        if moved != start and check(problem, moved).feasible:
            return True
    return False


def _may_trade(problem, start, a, b):
    """Two events of one room can trade periods."""
    period = start.period.copy()
    period[[a, b]] = period[[b, a]]
    alike = a < b and start.room[a] == start.room[b]
    return alike and check(problem, Timetable(period, start.room)).feasible


@pytest.mark.parametrize(
    ("memory", "by_assignment", "by_event"),
    [("conflicts_dictionary", 1, 1), ("dictionary_alone", 1, 0), ("weights_alone", 0, 1)],
)
def test_the_dictionary_and_the_ejection_weights_come_apart(
    monkeypatch, memory, by_assignment, by_event
):
    seen, iterate = [], tabu_construction._iterate
    monkeypatch.setattr(tabu_construction, "_iterate", lambda *a: seen.append(a) or iterate(*a))
    overfull = random_problem("carter", days=(3,))
    solve(overfull, "tabu_cd", iterations=200, set={"construct.memory": memory})
    state, insertion, remembered, _ = seen[-1]
    assert (insertion.weight.max() > 1) == by_event
    remembered.table[:, 1:], remembered.table[:, 0] = 10**6, 0  # the first period alone is cheap
    before = state.schedule.period.copy()
    iterate(state, insertion, remembered, 20)
    now = state.schedule.period
    placed = (now != before) & (now > 0) & overfull.domains.periods[:, 0]
    assert placed.any() != by_assignment


def test_a_traced_construction_is_the_same_search_with_the_cost_of_each_step(exam):
    plain, traced = (
        solve(exam, "tabu_cd_literal", iterations=5000, set={"construct.trace_cost": trace})
        for trace in (False, True)
    )
    assert (traced.timetable, traced.evaluations) == (plain.timetable, plain.evaluations)
    costs = {point.iterations: point.current_cost for point in traced.trajectory}
    partial = solve(exam, "tabu_cd_literal", iterations=30)
    assert set(range(1, 40)) <= costs.keys()
    assert costs[30] == check(exam, partial.timetable).cost > 0


@pytest.mark.parametrize(("name", "window"), [("megd", 40 * 50), ("megd_literal", 40)])
def test_megds_window_is_40_costs_as_printed_and_40_per_event_by_default(
    exam, monkeypatch, name, window
):
    seen, deluge = set(), improvement.great_deluge
    monkeypatch.setattr(improvement, "great_deluge", lambda *a: seen.add(a[2].window) or deluge(*a))
    solve(exam, name, iterations=1000)
    assert seen == {window}
