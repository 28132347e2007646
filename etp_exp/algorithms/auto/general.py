"""Anneal any timetable, on random moves. It serves most colleges."""

from etp_exp.algorithms.auto.cooling import cooling, falling
from etp_exp.problem import Problem, Timetable
from etp_exp.problem.objective import post_enrolment_weights, terms_of
from etp_exp.problem.shapes import PeriodPairTerm
from etp_exp.search.annealing import anneal
from etp_exp.search.moves.neighbourhoods import Mixture
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_RANGE = {"course": (0.4, 0.01), "exam": (1.0, 0.003)}


def anneal_anything(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    search, unit = Search(problem, timetable, run.portion(1)), _unit_of_cost(problem)
    moves = Mixture(kempe=0.3, room=0.05 * bool(len(problem.rooms)), displace=0.2, longest_chain=32)
    hottest, coldest = _RANGE[problem.family]
    for size, temperature in cooling(search.run, falling(hottest * unit, coldest * unit)):
        search.account(anneal(search.state, moves, size, temperature), temperature)
    return search.best()


def _unit_of_cost(problem: Problem) -> float:
    """About what a typical event costs in a random timetable. Temperatures are multiples of it."""
    if weights := post_enrolment_weights(problem):
        return max(sum(weights) / 3 * float(problem.events.size.mean()), 1.0)
    pair_price = sum(float(t.table(problem).mean()) for t in terms_of(problem, PeriodPairTerm))
    return max(pair_price * float(problem.graph.shared.sum()) / len(problem.events), 1.0)
