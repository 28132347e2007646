"""Anneal any timetable, on random moves. It serves what no faster search does."""

from etp_exp.algorithms.auto.weights import least_weight
from etp_exp.problem import Problem, Timetable
from etp_exp.search.annealing import anneal, temperature_accepting
from etp_exp.search.moves.neighbourhoods import Mixture
from etp_exp.solver.cooling import cooling, falling
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_FIRST_ACCEPTANCE = 0.03  # of a move that raises the cost by the mean amount
_LAST_TEMPERATURE = 0.15  # as a multiple of the least weight


def anneal_anything(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    search = Search(problem, timetable, run)
    room_share = 0.05 if len(problem.rooms) else 0.0
    moves = Mixture(kempe=0.3, room=room_share, displace=0.2, longest_chain=32)
    hottest = temperature_accepting(_FIRST_ACCEPTANCE, search.state, moves)
    schedule = falling(hottest, _LAST_TEMPERATURE * least_weight(problem))
    for size, temperature in cooling(run.portion(1), schedule):
        search.account(anneal(search.state, moves, size, temperature), temperature)
    return search.best()
