"""The plan of an experiment, from which anyone can tell which runs are missing."""

from dataclasses import dataclass, field
from typing import Any

from etp_exp.records.record import FORMAT_VERSION, BudgetInfo


@dataclass(frozen=True)
class Cell:
    """One algorithm on one instance under one budget: a run for each of the plan's seeds."""

    key: str  # a run's id is `run_id(key, seed)`
    dataset: str
    instance: str
    algorithm: str
    label: str
    budget: BudgetInfo  # as asked for
    code: str | None = None  # the `used_code` of a run made when this plan was written
    sweep_of: str | None = None  # the algorithm of whose sweep it is a point
    sweep: dict[str, Any] = field(default_factory=dict, hash=False)  # by "stage.parameter"
    revisions: str | None = None  # that run's too; from format 3


@dataclass(frozen=True)
class Plan:
    experiment: str
    cells: list[Cell]  # in the config's order, which tables keep
    seeds: list[int]
    report: dict[str, Any]  # the config's `report` section
    format_version: int = FORMAT_VERSION

    @property
    def run_ids(self) -> set[str]:
        return {run_id(cell.key, seed) for cell in self.cells for seed in self.seeds}


def run_id(key: str, seed: int) -> str:
    return f"{key}-{seed}"
