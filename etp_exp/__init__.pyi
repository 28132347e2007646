from . import report as report
from . import terms as terms
from .adapters.public import check as check
from .adapters.public import read_timetable as read_timetable
from .adapters.public import write_timetable as write_timetable
from .base import Verdict as Verdict
from .datasets.reading import read as read
from .errors import InputError as InputError
from .experiment.api import run as run
from .experiment.watching import status as status
from .handover.archiving import archive as archive
from .handover.repeating import repeat as repeat
from .handover.verifying import verify as verify
from .problem import Problem as Problem
from .problem import Timetable as Timetable
from .report import load_runs as load_runs
from .report import load_trajectories as load_trajectories
from .solver.result import Result as Result
from .solver.solving import solve as solve

__version__: str
