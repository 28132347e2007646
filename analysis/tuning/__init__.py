"""`auto`'s settings as the parameters of a stage, so that `etp-exp tune` can search them.

    python -m etp_exp tune +tuning=auto_courses --config-dir analysis/tuning/conf

The settings are private to `auto`, which needs no tuning by its users.
"""

from dataclasses import dataclass

from etp_exp import Problem, Run, Stage, Timetable
from etp_exp.algorithms.auto.courses import CourseSettings, anneal_courses
from etp_exp.algorithms.auto.feasibility import make_feasible


@dataclass(frozen=True)
class Courses(CourseSettings, Stage):
    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        timetable = make_feasible(problem, timetable, run, without=())
        return timetable if run.done else anneal_courses(problem, timetable, run, (), self)
