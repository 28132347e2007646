"""The stages that algorithm configs name, as `_target_: etp_exp.algorithms.<Name>`."""

from importlib import import_module
from typing import Any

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


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
