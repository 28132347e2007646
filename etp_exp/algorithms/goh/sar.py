"""Simulated annealing with reheating (Goh, Kendall and Sabar 2017, Algorithms 5 to 7)."""

from dataclasses import dataclass

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import Fields, fields, inline, kernel
from etp_exp.compiled.random import exponential, uniform
from etp_exp.problem import Problem, Relation, Timetable
from etp_exp.search.moves.standard import exchange, kempe, may_exchange
from etp_exp.search.rooms.assignment import first_without_room
from etp_exp.search.rooms.interface import next_event
from etp_exp.search.state.schedule import FREE, blocker
from etp_exp.search.state.state import State, attempt, perfect
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

# Table 4: transfer, swap and Kempe, in percent.
_PLAIN_MIX, _CONSTRAINED_MIX = (70.0, 29.0, 1.0), (70.0, 20.0, 10.0)


@dataclass(frozen=True)
class SAR(Stage):
    """Scan each event over the periods in order, until it moves. One such pass is a chain.

    T starts at c × cost, and falls by the factor `beta` with each chain. When more than `patience`
    chains in a row change the cost by less than `stagnation`, T ← (1 + 0.2 heat) × cost × c, where
    `heat` counts the reheats since the search last escaped.
    """

    c: float = 0.01
    beta: float = 0.9995
    reheat: bool = True
    patience: int = 5
    stagnation: float = 0.01
    escape: float = 0.02
    heat_step: float = 0.2
    mix: tuple[float, ...] | None = None  # transfer, swap, Kempe; by default as in Table 4

    def __post_init__(self) -> None:
        self.require(self.c > 0, "c", "positive")
        self._require_shares("beta")
        self._require_at_least(0, "patience", "stagnation", "escape", "heat_step")
        mix = _PLAIN_MIX if self.mix is None else self.mix
        self.require(len(mix) == 3 and min(mix) >= 0 < sum(mix), "mix", "three shares")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run)
        if not search.complete:
            return search.best()
        rule, scan = self.new_scan(search)
        for size in run.chunks():
            search.account(scan_periods(search.state, rule, scan, size), float(scan.temperature))
        run.note(reheats=int(scan.reheats))
        return search.best()

    def new_scan(self, search: Search) -> tuple[Fields, Fields]:
        """The parameters and the progress of a scan, for `scan_periods`."""
        transfer, swap, chain = self.mix or _table_4(search.problem)
        total = transfer + swap + chain
        rule = fields(
            below_transfer=transfer / total,
            below_swap=(transfer + swap) / total,
            c=float(self.c),
            beta=float(self.beta),
            reheat=int(self.reheat),
            patience=self.patience,
            stagnation=float(self.stagnation),
            escape=float(self.escape),
            heat_step=float(self.heat_step),
        )
        cost = search.cost
        scan = fields(
            event=0,
            period=0,
            temperature=float(self.c * cost),
            previous=cost,
            stagnant=0,
            stuck_best=cost,
            stuck_current=cost,
            heat=0,
            reheats=0,
        )
        return rule, scan


def _table_4(problem: Problem) -> tuple[float, float, float]:
    """The second mix is for exams, and for precedences or unavailable periods as in ITC-2007."""
    constrained = len(problem.graph.relations[Relation.BEFORE]) or not problem.domains.periods.all()
    return _CONSTRAINED_MIX if constrained or problem.family == "exam" else _PLAIN_MIX


@kernel
def scan_periods(state: State, rule: Fields, scan: Fields, trials: int) -> int:
    events, periods = state.hard.allowed.shape
    event, period = scan.event, scan.period
    for trial in range(trials):
        moved = _candidate(state, rule, event, period) and attempt(
            state, scan.temperature * exponential(state.rng)
        )
        if moved and perfect(state.tally):
            return trial + 1
        period += 1
        if moved or period == periods:
            event, period = event + 1, 0
            if event == events:
                event = 0
                end_chain(rule, scan, state.tally.cost, state.tally.best_cost)
    scan.event, scan.period = event, period
    return trials


@inline
def _candidate(state: State, rule: Fields, event: int, period: int) -> bool:
    """Prepare a transfer, the first feasible swap in room order, or a Kempe chain."""
    hard, schedule = state.hard, state.schedule
    kind, other = uniform(state.rng), blocker(schedule, event, period)
    chain, swapping = kind >= rule.below_swap, kind >= rule.below_transfer
    direct = may_exchange(hard, schedule, event, period, other) & (swapping | (other == FREE))
    if not (direct | (chain & hard.allowed[event, period])):
        return False
    if chain:
        return kempe(state, event, period, False, len(schedule.period))
    seeking, cursor = swapping and other == FREE, 0
    while True:
        if seeking:
            other, cursor = next_event(state.rooms, state.schedule.present, period, cursor)
            if other == NONE:
                return False
        prepared = exchange(state, event, period, other)
        if not seeking or (prepared and first_without_room(state.rooms, state.move) == NONE):
            return prepared


@inline
def end_chain(rule: Fields, scan: Fields, cost: int, best: int) -> None:
    """Lines 30 to 46 of Algorithm 5: cool, or reheat if the search is stuck."""
    stagnant = abs(cost - scan.previous) < rule.stagnation * scan.previous
    scan.stagnant = scan.stagnant + 1 if stagnant else 0
    scan.previous = cost
    if rule.reheat and scan.stagnant > rule.patience:
        same_place = abs(cost - scan.stuck_current) < rule.escape * scan.stuck_current
        scan.heat = scan.heat + 1 if best == scan.stuck_best and same_place else 0
        scan.temperature = (1 + rule.heat_step * scan.heat) * cost * rule.c
        scan.stuck_best, scan.stuck_current = best, cost
        scan.reheats += 1
    else:
        scan.temperature *= rule.beta
