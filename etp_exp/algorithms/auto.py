"""Our own solver. It picks its method from the problem's features; see docs/algorithms/auto.md."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from etp_exp.algorithms.fewest_periods import FewestPeriods
from etp_exp.algorithms.run import Run
from etp_exp.algorithms.sar import SAR, scan_periods, time_constrained
from etp_exp.algorithms.search import Search
from etp_exp.algorithms.stage import Stage
from etp_exp.algorithms.tabu_construction import TabuConstruction
from etp_exp.algorithms.tssp import TabuSearch
from etp_exp.problem import CourseObjective, ExamObjective, Problem, Timetable
from etp_exp.search.jit import Array
from etp_exp.search.open_annealing import Mix, anneal_openly, new_open
from etp_exp.search.rooms import rooms_are_matchable

_FEASIBILITY_MIX = Mix(insert=0.5, kempe=0.01, displace=0.8)
_OPEN_MIX = Mix(insert=0.03, unplace=0.02, kempe=0.05, displace=0.8)
_ROOMLESS_MIX = Mix(kempe=0.3, displace=0.1, longest_chain=32)
_BOOKED_MIX = Mix(kempe=0.3, room=0.05, displace=0.2, longest_chain=32)
_SCAN = SAR(beta=1.0, reheat=False, mix=(70.0, 22.0, 8.0))


@dataclass(frozen=True)
class Auto(Stage):
    """Find a feasible timetable, then cool once over the rest of the budget."""

    def refusal(self, problem: Problem) -> str | None:
        return None

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if problem.goal == "periods":
            return FewestPeriods()(problem, timetable, run)
        timetable = _make_feasible(problem, timetable, run)
        if run.done or not timetable.complete:
            return timetable
        search, unit = Search(problem, timetable, run), _unit_of_cost(problem)
        if _matched(problem):
            _improve_by_scan(search, run, unit)
        else:
            mix = _BOOKED_MIX if len(problem.rooms) else _ROOMLESS_MIX
            hottest, coldest = (1.0, 0.003) if problem.family == "exam" else (0.4, 0.01)
            _anneal(search, run, hottest * unit, coldest * unit, mix)
        return search.best()


def _matched(problem: Problem) -> bool:
    return len(problem.rooms) > 0 and rooms_are_matchable(problem)


def _make_feasible(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    if not _matched(problem):
        return TabuConstruction(ordering="none", path_consistency=False)(problem, timetable, run)
    timetable = TabuSearch()(problem, timetable, run.portion(0.1))
    if timetable.complete:
        return timetable
    search = Search(problem, timetable, run.portion(1), soft=False)
    open_ = new_open(search.state, np.ones(len(problem.events)), _FEASIBILITY_MIX)
    for size, temperature in _cooling(search.run, 0.25, 0.09):
        search.account(anneal_openly(search.state, open_, size, temperature), temperature)
        if search.best_score.unplaced == 0:
            break
    return search.best()


def _unit_of_cost(problem: Problem) -> float:
    """What a typical event has at stake. Temperatures are multiples of it."""
    objective = problem.objective
    if isinstance(objective, CourseObjective):
        weight = (objective.end_of_day + objective.three_in_row + objective.single) / 3
        return max(weight * float(problem.events.size.mean()), 1.0)
    assert isinstance(objective, ExamObjective)
    pair_price = sum(float(term.mean()) for term in objective.pair_terms.values())
    return max(pair_price * float(problem.graph.shared.sum()) / len(problem.events), 1.0)


def _improve_by_scan(search: Search, run: Run, unit: float) -> None:
    """Where feasible timetables are poorly connected, the hot part lets events be unplaced."""
    problem, hottest = search.problem, 0.3 * unit
    if time_constrained(problem):
        penalty = unit * (1 + 0.3 * problem.events.size / max(problem.events.size.mean(), 1))
        _anneal(search, run.portion(0.6), hottest, 0.12 * unit, _OPEN_MIX, penalty)
        hottest = 0.12 * unit
        _anneal(search, run.portion(0.05), hottest, hottest, _FEASIBILITY_MIX, 9 * penalty)
        if not search.complete:
            search.load(search.best())
    search.run = run.portion(1)
    rule, scan = _SCAN.new_scan(search)
    for size, temperature in _cooling(search.run, hottest, 0.022 * unit):
        scan.temperature = temperature
        search.account(scan_periods(search.state, rule, scan, size), temperature)


def _anneal(
    search: Search, run: Run, hottest: float, coldest: float, mix: Mix, penalty: Array | None = None
) -> None:
    search.run = run.portion(1)
    open_ = new_open(
        search.state, np.zeros(len(search.problem.events)) if penalty is None else penalty, mix
    )
    for size, temperature in _cooling(search.run, hottest, coldest):
        search.account(anneal_openly(search.state, open_, size, temperature), temperature)


def _cooling(run: Run, hottest: float, coldest: float) -> Iterator[tuple[int, float]]:
    """Each chunk of the run, with a temperature that falls geometrically over it."""
    for size in run.chunks():
        yield size, hottest * (coldest / hottest) ** run.progress
