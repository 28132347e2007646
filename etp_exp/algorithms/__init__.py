"""The stages that algorithm configs name, as `_target_: etp_exp.algorithms.<Name>`."""

from etp_exp.lazy import lazy_exports

# Resolved on first use, so that a run imports only the solvers that it needs.
_HOMES = {
    "Annealing": "hmer.improvement",
    "Auto": "auto",
    "Construct": "construction",
    "E2SA": "mauritsius.e2sa",
    "Exact": "cpsat.stages",
    "ExactStart": "cpsat.stages",
    "Executable": "executable",
    "ExtendedGreatDeluge": "hmer.improvement",
    "FewestPeriods": "mauritsius.fewest_periods",
    "FewestRooms": "mauritsius.fewest_rooms",
    "HillClimbing": "hmer.improvement",
    "HybridExact": "cpsat.stages",
    "MEGD": "hmer.improvement",
    "TabuConstruction": "hmer.tabu_construction",
    "Relax": "tuga.relaxation",
    "SAR": "goh.sar",
    "TabuSearch": "goh.tssp",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
