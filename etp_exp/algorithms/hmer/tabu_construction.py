"""Hmer and Mouhoub's pre-processing and construction phases (2016, sections 3.1 and 3.2)."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from etp_exp.algorithms.hmer.constraint_weights import weighted_degrees
from etp_exp.algorithms.hmer.path_consistency import tighten
from etp_exp.base import Score
from etp_exp.compiled.bits import NONE, count, item
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel
from etp_exp.compiled.random import below, uniform
from etp_exp.errors import InputError
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.search.moves import best_insertion
from etp_exp.search.moves.best_insertion import BestInsertion, consider, make_best
from etp_exp.search.moves.move import Move
from etp_exp.search.state.state import State
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

Memory = Literal["conflicts_dictionary", "dictionary_alone", "weights_alone", "tabu_list"]

_ENTRY = np.dtype([("event", np.int64), ("period", np.int64), ("conflicts", np.int64)])
_ORDERING_SHARE = 0.1
_TRACED_STEP = 0.02  # of the iterations so far


@dataclass(frozen=True)
class TabuConstruction(Stage):
    """Take the hardest unplaced event, and give it the period where it unplaces the fewest.

    In the paper's dictionary, a period also counts the conflicts that this same assignment caused
    within the last `distance` iterations. With our ejection weights, an event that it would unplace
    counts those that its own assignments caused. "conflicts_dictionary" is both. With a tabu list,
    an unplaced event may instead not return to its period for `tenure` iterations.
    `trace_cost` keeps the partial timetable's soft cost in the trajectory, as in Figs. 5 to 8.
    """

    memory: Memory = "conflicts_dictionary"
    distance: int = 1000
    tenure: int = 20
    random_choice: float = 0.1  # how often any unplaced event is taken instead of the hardest
    ordering: Literal["hill_climbing", "ant_colony", "none"] = "hill_climbing"
    ordering_cycles: int = 20
    path_consistency: bool = True
    trace_cost: bool = added(False, old=False)

    def __post_init__(self) -> None:
        self._require_at_least(1, "distance", "tenure", "ordering_cycles")
        self.require(0 <= self.random_choice <= 1, "random_choice", "from 0 to 1")

    def refusal(self, problem: Problem) -> str | None:
        try:
            if self.path_consistency:
                tighten(problem)
        except InputError as error:
            return str(error).removeprefix(f"{problem.name}: ")
        return super().refusal(problem)

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if self.path_consistency:
            problem, constraints, pruned = tighten(problem)
            run.note(discovered_constraints=constraints, pruned_periods=pruned)
        search = Search(problem, timetable, run.portion(_ORDERING_SHARE), soft=False)
        memory = _Memory(
            domain=self._domain_sizes(search),
            table=np.zeros(search.state.hard.allowed.shape, np.int64),
            log=np.zeros(self.distance, _ENTRY),
            rule=fields(
                now=0,
                dictionary=int(self.memory in ("conflicts_dictionary", "dictionary_alone")),
                weights=int(self.memory in ("conflicts_dictionary", "weights_alone")),
                tabu_list=int(self.memory == "tabu_list"),
                tenure=self.tenure,
                random_choice=float(self.random_choice),
            ),
        )
        insertion = best_insertion.new(search.state, np.ones(len(problem.events)))
        search.run = run
        for size in run.chunks():
            if search.complete:
                break
            if self.trace_cost:
                size = min(size, 1 + int(_TRACED_STEP * memory.rule.now))
                _account_with_cost(search, _iterate(search.state, insertion, memory, size))
            else:
                search.account(_iterate(search.state, insertion, memory, size))
        run.note(construction_steps=int(memory.rule.now))
        return search.best()

    def _domain_sizes(self, search: Search) -> Array:
        """The size of each event's domain, over its weighted degree if that was learnt."""
        hard = search.state.hard
        resources = np.diff(hard.periods.start) * np.diff(hard.rooms.start).astype(np.float64)
        resources[resources == 0] = np.inf
        if self.ordering == "none":
            return resources
        return resources / (1 + weighted_degrees(search, self.ordering, self.ordering_cycles))


def _account_with_cost(search: Search, iterations: int) -> None:
    """`Search.account`, with a point for the current cost. The checker's time does not count."""
    run, tally = search.run, search.state.tally
    with run.clock.paused():
        score = Score(search.score.unplaced, check(search.problem, search.current()).cost)
    run.count(iterations, tally.evaluations)
    tally.evaluations = 0
    run.report(score, search.best_score)
    run.trace.keep(run.clock.seconds, score)


class _Memory(NamedTuple):
    domain: Array  # [event]: its size, over the weighted degree
    table: Array  # [event, period]: the conflicts caused, or the iteration until which it is tabu
    log: Array  # the dictionary's entries in a ring, so that old ones can be taken out again
    rule: Fields


@kernel
def _iterate(state: State, insertion: BestInsertion, memory: _Memory, iterations: int) -> int:
    periods, rule = state.hard.periods, memory.rule
    for iteration in range(iterations):
        if state.tally.unplaced == 0:
            return iteration
        rule.now += 1
        event = _select(insertion.events, memory, state.rng, state.tally.unplaced)
        best_insertion.reset(insertion)
        for i in range(count(periods, event)):
            period = item(periods, event, i)
            remembered = memory.table[event, period]
            if not rule.tabu_list or remembered < rule.now:
                tie_break = 0.5 * uniform(state.rng)
                consider(state, insertion, event, period, rule.dictionary * remembered + tie_break)
        if make_best(state, insertion):
            _remember(memory, insertion, state.move)
    return iterations


@inline
def _select(events: Array, memory: _Memory, rng: Array, unplaced: int) -> int:
    if uniform(rng) < memory.rule.random_choice:
        return events[below(rng, unplaced)]
    chosen, ties = NONE, 0
    for position in range(unplaced):
        event = events[position]
        if chosen == NONE or memory.domain[event] < memory.domain[chosen]:
            chosen, ties = event, 1
        elif memory.domain[event] == memory.domain[chosen]:
            ties += 1
            chosen = event if below(rng, ties) == 0 else chosen
    return chosen


@inline
def _remember(memory: _Memory, insertion: BestInsertion, move: Move) -> None:
    rule, made = memory.rule, insertion.best
    if not rule.tabu_list:
        entry = memory.log[rule.now % len(memory.log)]
        memory.table[entry.event, entry.period] -= entry.conflicts
        insertion.weight[entry.event] -= rule.weights * entry.conflicts
        entry.event, entry.period, entry.conflicts = made.event, made.period, made.ejected
        memory.table[entry.event, entry.period] += entry.conflicts
        insertion.weight[entry.event] += rule.weights * entry.conflicts
        return
    for i in range(move.head.size):
        step = move.steps[i]
        if step.period == UNPLACED:
            memory.table[step.event, step.origin] = rule.now + rule.tenure
