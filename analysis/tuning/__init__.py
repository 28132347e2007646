"""`auto`'s settings as the parameters of a stage, so that `etp-exp tune` can search them.

    python -m etp_exp tune +tuning=auto_courses --config-dir analysis/tuning/conf

The settings are private to `auto`, which needs no tuning by its users.
"""

from dataclasses import dataclass

from etp_exp import Problem, Timetable
from etp_exp.algorithms.auto.exams import anneal_exams
from etp_exp.algorithms.auto.feasibility import make_feasible
from etp_exp.algorithms.auto.penalty_search import ExamSettings
from etp_exp.algorithms.auto.post_enrolment import PostEnrolmentSettings, anneal_post_enrolment
from etp_exp.kit import Run, Stage


@dataclass(frozen=True)
class Courses(PostEnrolmentSettings, Stage):
    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        timetable = make_feasible(problem, timetable, run, without=())
        return timetable if run.done else anneal_post_enrolment(problem, timetable, run, (), self)


@dataclass(frozen=True)
class Exams(ExamSettings, Stage):
    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        timetable = make_feasible(problem, timetable, run, without=())
        return timetable if run.done else anneal_exams(problem, timetable, run, (), self)
