"""Anneal any timetable, on random moves. It serves what no faster search does."""

from etp_exp.algorithms.auto.weights import least_weight
from etp_exp.problem import Problem, Timetable
from etp_exp.problem.objective import post_enrolment_weights, terms_of
from etp_exp.problem.shapes import PeriodPairTerm
from etp_exp.search.annealing import anneal
from etp_exp.search.moves.neighbourhoods import Mixture
from etp_exp.solver.cooling import cooling, falling
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

# The first and the last temperature, as multiples of what an event costs in a random timetable.
_POST_ENROLMENT_TEMPERATURES = 0.4, 0.01
_EXAM_TEMPERATURES = 1.0, 0.003
_HOT, _FROZEN = 0.5, 0.1  # for any other objective; the last is a multiple of the least weight


def anneal_anything(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    search = Search(problem, timetable, run.portion(1))
    room_share = 0.05 if len(problem.rooms) else 0.0
    moves = Mixture(kempe=0.3, room=room_share, displace=0.2, longest_chain=32)
    for size, temperature in cooling(search.run, falling(*_temperatures(problem, search.cost))):
        search.account(anneal(search.state, moves, size, temperature), temperature)
    return search.best()


def _temperatures(problem: Problem, first_cost: int) -> tuple[float, float]:
    weights = post_enrolment_weights(problem)
    if weights:
        unit = sum(weights) / 3 * float(problem.events.size.mean())
        hottest, coldest = _POST_ENROLMENT_TEMPERATURES
    elif problem.family == "exam":
        price = sum(float(t.table(problem).mean()) for t in terms_of(problem, PeriodPairTerm))
        unit = price * float(problem.graph.shared.sum()) / len(problem.events)
        hottest, coldest = _EXAM_TEMPERATURES
    else:
        return _HOT * first_cost / len(problem.events), _FROZEN * least_weight(problem)
    return hottest * max(unit, 1.0), coldest * max(unit, 1.0)
