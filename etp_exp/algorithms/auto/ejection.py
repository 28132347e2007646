"""A `Search` on the parts of the ejection search, with the tables and shares of its moves."""

from dataclasses import replace

import numpy as np

from etp_exp.algorithms.auto.settings import ChainSettings
from etp_exp.algorithms.auto.weights import relative
from etp_exp.problem import Problem, Relation, Timetable
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import RoomTerm
from etp_exp.search.ejection.annealing import anneal_chains, list_unplaced, new_ejections
from etp_exp.search.ejection.state import ejection_can_price, empty_ejection_state
from etp_exp.search.rooms import rooms_are_matched
from etp_exp.search.state.hard_terms import has_limits
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_MOST_GROUPS_PER_EVENT = 4  # on average, in a school


def is_school(problem: Problem) -> bool:
    """Whether whole classes attend the events, and not many students with choices of their own."""
    few = problem.groups.attendance.nnz <= _MOST_GROUPS_PER_EVENT * len(problem.events)
    taught = not {"class", "lecturer"}.isdisjoint(problem.participants.roles)
    return few and taught and not problem.courses and ejection_can_price(problem)


def needs_ejection(problem: Problem) -> bool:
    """Whether the ejection search can serve it, and the searches for matched rooms would not do."""
    follows = len(problem.graph.relations[Relation.STRAIGHT_AFTER])
    plain = rooms_are_matched(problem) and not (follows or has_limits(problem))
    return is_school(problem) or (not plain and ejection_can_price(problem))


class EjectionSearch(Search):
    """Without `soft` it knows only the hard terms."""

    def __init__(
        self,
        problem: Problem,
        start: Timetable,
        run: Run,
        settings: ChainSettings,
        *,
        soft: bool = True,
    ) -> None:
        if not soft:
            problem = replace(problem, objective=tuple(t for t in problem.objective if t.hard))
        self.problem, self.run, self.settings, self._soft = problem, run, settings, soft
        self.state = empty_ejection_state(problem, run.rng)
        self.load(start)
        self.tables = new_ejections(problem, self.state)
        self.rates = rates = self.tables.rates
        rates.eagerness, rates.leeway = settings.eagerness, settings.leeway if soft else 1.0
        rates.within_day, rates.displace = settings.within_day, settings.displace
        rates.chains = settings.chains
        rates.rooms = settings.rooms if terms_of(problem, RoomTerm) else 0.0
        by_conflicts = relative(np.diff(self.state.hard.neighbours.start), settings.by_conflicts)
        self.difficulty = by_conflicts * problem.events.length

    def set_prices(self, usual: np.ndarray) -> None:
        """Set what each event costs while it is unplaced. Its surcharge stays."""
        price = self.tables.chains.price
        price[:], self.tables.usual[:] = price - self.tables.usual + usual, usual

    def anneal(self, trials: int, temperature: float, *, until_complete: bool = False) -> None:
        list_unplaced(self.tables, self.state)
        made = anneal_chains(self.state, self.tables, trials, temperature, until_complete)
        self.account(made, temperature if self._soft else None)
