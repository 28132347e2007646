"""What is to be run, and the identity that follows from it."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from etp_exp.records import AlgorithmInfo, BudgetInfo, Cell, Plan, run_id
from etp_exp.records.privacy import without_paths

if TYPE_CHECKING:
    from etp_exp.datasets import Instance
    from etp_exp.experiment.code import Code
    from etp_exp.solver.algorithm import Algorithm


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]


def info_of(algorithm: "Algorithm", label: str | None = None) -> AlgorithmInfo:
    name, stages = algorithm.name, {key: dict(stage) for key, stage in algorithm.config.items()}
    identity, setup = algorithm.identity, {"cores": algorithm.cores, "clock": algorithm.grid_clock}
    # At their defaults these two are left out, so that they change the id of no stored run.
    if algorithm.cores > 1 or algorithm.grid_clock != replace(algorithm, clock=None).grid_clock:
        identity = [*identity, setup]
    return AlgorithmInfo(
        without_paths(name),  # a sweep's names hold its values
        without_paths(label or name),
        digest(identity),
        stages,
        algorithm.cores,
        algorithm.grid_clock,
    )


@dataclass(frozen=True, eq=False)
class CellSpec:
    """One algorithm on one instance under one budget, ready to run with any seed."""

    instance: "Instance"
    algorithm: "Algorithm"
    budget: BudgetInfo  # as asked for
    label: str | None = None
    sweep_of: str | None = None
    sweep: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def code(self) -> "Code":
        from etp_exp.experiment.code import code_of

        return code_of(self.algorithm, self.instance.options)

    @cached_property
    def algorithm_info(self) -> AlgorithmInfo:
        return info_of(self.algorithm, self.label)

    @cached_property
    def key(self) -> str:
        """A hash of the content. Stored records are found by it, so it must never change."""
        budget = self.budget
        asked = [float(budget.seconds or 0), float(budget.itc or 0), int(budget.iterations or 0)]
        return digest([self.instance.hash, self.instance.options, self.algorithm_info.hash, asked])

    @cached_property
    def planned(self) -> Cell:
        instance, info, code = self.instance, self.algorithm_info, self.code.version
        return Cell(
            *(self.key, instance.dataset, instance.name, info.name, info.label, self.budget),
            code=code.own,
            sweep_of=self.sweep_of,
            sweep=self.sweep,
            revisions=code.revisions,
        )


def plan_of(
    name: str, cells: Sequence[CellSpec], seeds: Sequence[int], report: Mapping[str, Any]
) -> Plan:
    return Plan(name, [cell.planned for cell in cells], list(seeds), dict(report))


def rounds(
    cells: Sequence[CellSpec], seeds: Sequence[int], part: tuple[int, int] = (1, 1)
) -> dict[str, tuple[CellSpec, int]]:
    """The cell and seed of each run of a shard, by id: seed by seed, so that a part is balanced.

    Each cell's seeds are dealt out to the shards in turn. Cells of equal content share their runs.
    """
    number, count = part
    distinct: dict[str, CellSpec] = {}
    for cell in cells:
        distinct.setdefault(cell.key, cell)
    return {
        run_id(cell.key, seed): (cell, seed)
        for column, seed in enumerate(seeds)
        for row, cell in enumerate(distinct.values())
        if (row * len(seeds) + column) % count == number - 1
    }
