"""A workbench for educational timetabling research.

The public interface is what this module and `etp_exp.kit` export, and the stage names in
`etp_exp.algorithms`. Every other module is private and may change in any release.
"""

from etp_exp.lazy import lazy_exports

__version__ = "0.1.0"

# Resolved on first use, so that `check` never pays for Numba or pandas.
_HOMES = {
    "InputError": "errors",
    "Problem": "problem",
    "Timetable": "problem",
    "check": "problem",
    "load_runs": "report",
    "read": "formats",
    "read_timetable": "formats",
    "solve": "solver.solving",
    "write_timetable": "formats",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
