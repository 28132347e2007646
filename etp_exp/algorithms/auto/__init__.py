"""Our own solver. It picks its method from the problem's features; see docs/algorithms/auto.md."""

from dataclasses import dataclass, replace

from etp_exp.algorithms.auto.curricula import anneal_curricula, suits_curricula
from etp_exp.algorithms.auto.ejection import is_school
from etp_exp.algorithms.auto.exams import anneal_exams
from etp_exp.algorithms.auto.feasibility import make_feasible
from etp_exp.algorithms.auto.general import anneal_anything
from etp_exp.algorithms.auto.ingredients import SWITCHED_OFF, Ingredient
from etp_exp.algorithms.auto.post_enrolment import anneal_post_enrolment
from etp_exp.algorithms.auto.schools import anneal_school
from etp_exp.algorithms.auto.settings import (
    ChainSettings,
    CurriculaSettings,
    ExamSettings,
    FeasibilitySettings,
    PostEnrolmentSettings,
    SchoolSettings,
)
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


@dataclass(frozen=True)
class Auto(Stage):
    """Find a feasible timetable, then anneal it with the search that suits the problem.

    Each search has a group of settings, which are set as in `search.exams.kicks=4`.

    Args:
        without: Ingredients to leave out, for an ablation.
    """

    without: tuple[Ingredient, ...] = ()
    feasibility: FeasibilitySettings = FeasibilitySettings()  # noqa: RUF009
    post_enrolment: PostEnrolmentSettings = PostEnrolmentSettings()  # noqa: RUF009
    exams: ExamSettings = ExamSettings()  # noqa: RUF009
    curricula: CurriculaSettings = CurriculaSettings()  # noqa: RUF009
    schools: SchoolSettings = SchoolSettings()  # noqa: RUF009
    chain_moves: ChainSettings = ChainSettings()  # noqa: RUF009

    def _serving(self, kind: type) -> Stage:
        if not (issubclass(kind, BaseProblem) and kind.auto_stage):
            return self
        stage = named_class("auto_stage", kind.auto_stage)
        if self != Auto():
            raise InputError(
                f"auto's `without` and settings do not apply to the type {kind.__name__}; "
                f"set the parameters of its own stage, {kind.auto_stage}"
            )
        return stage()

    def refusal(self, problem: Problem) -> str | None:
        return choice.refusal(problem)

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if problem.goal == "periods":
            return FewestPeriods()(problem, timetable, run)
        return self._with_ingredients_off()._search(problem, timetable, run)

    def _with_ingredients_off(self) -> "Auto":
        auto = self
        for ingredient in self.without:
            for group, values in SWITCHED_OFF[ingredient].items():
                auto = replace(auto, **{group: replace(getattr(auto, group), **values)})
        return auto

    def _search(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        def place(share: float) -> Timetable:
            part = run.portion(share)
            return make_feasible(problem, timetable, part, self.feasibility, self.chain_moves)

        # Real curricula and schools may have no feasible timetable. The search for one therefore
        # gets only a share of the budget, and the rest lowers the cost of what could be placed.
        fast = "tables" not in self.without
        if fast and suits_curricula(problem) and not has_limits(problem):
            start = place(self.curricula.placing_share)
            return anneal_curricula(problem, start, run, self.curricula)
        if fast and is_school(problem) and problem.goal == "cost":
            start = place(self.schools.placing_share)
            if run.done:
                return start
            return anneal_school(problem, start, run, self.schools, self.chain_moves)
        start = place(1)
        if run.done or not start.complete:
            return start
        if fast and ejection_can_price(problem):
            return anneal_post_enrolment(problem, start, run, self.post_enrolment, self.chain_moves)
        if fast and rows_can_hold(problem):
            return anneal_exams(problem, start, run, self.exams)
        return anneal_anything(problem, start, run)
