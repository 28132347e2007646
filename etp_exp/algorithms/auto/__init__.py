"""Our own solver. It picks its method from the problem's features; see docs/algorithms/auto.md."""

from dataclasses import dataclass

from etp_exp.algorithms.auto.curricula import anneal_curricula, suits_curricula
from etp_exp.algorithms.auto.ejection import is_school
from etp_exp.algorithms.auto.exams import anneal_exams
from etp_exp.algorithms.auto.feasibility import make_feasible
from etp_exp.algorithms.auto.general import anneal_anything
from etp_exp.algorithms.auto.ingredients import Ingredient
from etp_exp.algorithms.auto.post_enrolment import anneal_post_enrolment
from etp_exp.algorithms.auto.schools import anneal_school
from etp_exp.algorithms.mauritsius.fewest_periods import FewestPeriods
from etp_exp.base import BaseProblem
from etp_exp.errors import InputError
from etp_exp.importing import named_class
from etp_exp.problem import Problem, Timetable
from etp_exp.search.costs import choice
from etp_exp.search.costs.rows import rows_can_hold
from etp_exp.search.ejection.state import ejection_can_price
from etp_exp.search.state.hard_terms import has_limits
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage

__all__ = ["Auto"]

# Real curricula and schools may have no feasible timetable. The search for one therefore gets only
# a share of the budget, and the rest lowers the cost of what could be placed.
_PLACING_SHARE, _SCHOOL_PLACING_SHARE = 0.5, 0.9


@dataclass(frozen=True)
class Auto(Stage):
    """Find a feasible timetable, then anneal. `without` leaves ingredients out, for ablations."""

    without: tuple[Ingredient, ...] = ()

    def _serving(self, kind: type) -> Stage:
        if not (issubclass(kind, BaseProblem) and kind.auto_stage):
            return self
        if self.without:
            raise InputError(f"auto's `without` does not apply to the type {kind.__name__}")
        return named_class("auto_stage", kind.auto_stage)()

    def refusal(self, problem: Problem) -> str | None:
        return choice.refusal(problem)

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if problem.goal == "periods":
            return FewestPeriods()(problem, timetable, run)
        fast = "tables" not in self.without
        if fast and suits_curricula(problem) and not has_limits(problem):
            placing = run.portion(_PLACING_SHARE)
            timetable = make_feasible(problem, timetable, placing, self.without)
            return anneal_curricula(problem, timetable, run, self.without)
        if fast and is_school(problem) and problem.goal == "cost":
            placing = run.portion(_SCHOOL_PLACING_SHARE)
            timetable = make_feasible(problem, timetable, placing, self.without)
            return timetable if run.done else anneal_school(problem, timetable, run, self.without)
        timetable = make_feasible(problem, timetable, run, self.without)
        if run.done or not timetable.complete:
            return timetable
        if fast:
            if ejection_can_price(problem):
                return anneal_post_enrolment(problem, timetable, run, self.without)
            if rows_can_hold(problem):
                return anneal_exams(problem, timetable, run, self.without)
        return anneal_anything(problem, timetable, run)
