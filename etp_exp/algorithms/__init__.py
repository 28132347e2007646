"""The stages that algorithm configs name, as `_target_: etp_exp.algorithms.<Name>`."""

from etp_exp.lazy import lazy_exports

# Resolved on first use, so that a run imports only the solvers that it needs.
_HOMES = {
    "Annealing": "improvement",
    "Auto": "auto",
    "Construct": "construction",
    "E2SA": "e2sa",
    "Exact": "cpsat.stages",
    "ExactStart": "cpsat.stages",
    "Executable": "executable",
    "ExtendedGreatDeluge": "improvement",
    "FewestPeriods": "fewest_periods",
    "FewestRooms": "fewest_rooms",
    "HillClimbing": "improvement",
    "HybridExact": "cpsat.stages",
    "MEGD": "improvement",
    "TabuConstruction": "tabu_construction",
    "Relax": "relaxation",
    "SAR": "sar",
    "TabuSearch": "tssp",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
