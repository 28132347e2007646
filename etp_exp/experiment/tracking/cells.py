"""Which runs may share an experiment. MLflow averages them when a user groups by algorithm."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from etp_exp.records import BudgetInfo, Plan, Record


class Setup(NamedTuple):
    """What MLflow's interface shows of a cell."""

    algorithm: str
    dataset: str
    instance: str
    limit: float  # in whichever unit it was asked for


Setups = Mapping[str, Setup]  # by the cell's key


def of_plan(plan: Plan | None) -> dict[str, Setup]:
    return {
        cell.key: Setup(cell.algorithm, cell.dataset, cell.instance, _limit(cell.budget))
        for cell in (plan.cells if plan else ())
    }


def of_record(record: Record) -> Setup:
    names = record.algorithm.name, record.instance.dataset, record.instance.name
    return Setup(*names, _limit(record.budget))


def of_parameters(parameters: Mapping[str, str]) -> Setup:
    """From the parameters of a logged run."""
    units = ("itc", "iterations", "seconds")
    limit = next(filter(None, (parameters.get(f"budget.{unit}") for unit in units)), 0)
    algorithm, dataset, instance = (parameters.get(key, "") for key in Setup._fields[:3])
    return Setup(algorithm, dataset, instance, float(limit))


class Company:
    """The cells that are together in an experiment."""

    def __init__(self, setups: Setups) -> None:
        self._keys: set[str] = set()
        self._places: set[tuple[str, ...]] = set()
        self._limits: dict[str, set[float]] = defaultdict(set)  # by dataset
        self.add(setups)

    def add(self, setups: Setups) -> None:
        self._keys.update(setups)
        for setup in setups.values():
            self._places.add(setup[:3])
            self._limits[setup.dataset].add(setup.limit)

    def admits(self, setups: Setups) -> bool:
        """Whether these cells would bring in nothing that is unlike what is here.

        A new cell is unlike one of the same algorithm and instance: its limit, parameters or file
        must differ. Cells are also unlike those of their dataset if they have no limit in common.
        """
        if any(key not in self._keys and each[:3] in self._places for key, each in setups.items()):
            return False
        theirs = Company(setups)._limits
        return all(
            theirs[name] & self._limits[name] for name in theirs.keys() & self._limits.keys()
        )


def _limit(budget: BudgetInfo) -> float:
    return float(budget.itc or budget.iterations or budget.seconds or 0)
