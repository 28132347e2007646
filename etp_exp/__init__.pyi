from . import report as report
from . import terms as terms
from .datasets.reading import read as read
from .errors import InputError as InputError
from .formats import read_timetable as read_timetable
from .formats import write_timetable as write_timetable
from .problem import Problem as Problem
from .problem import Timetable as Timetable
from .problem import Verdict as Verdict
from .problem import check as check
from .report import load_runs as load_runs
from .report import load_trajectories as load_trajectories
from .running.api import run as run
from .solver.result import Result as Result
from .solver.solving import solve as solve

__version__: str
