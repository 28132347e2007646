"""University course timetabling with student sectioning, as in ITC-2019."""

from etp_exp.itc2019.annealing import PlainAnnealing
from etp_exp.itc2019.auto.stage import UniversityAuto
from etp_exp.itc2019.model import Assignment, ClassTime
from etp_exp.itc2019.university import University

__all__ = ["Assignment", "ClassTime", "PlainAnnealing", "University", "UniversityAuto"]
