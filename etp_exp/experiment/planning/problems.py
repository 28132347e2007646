"""Read each instance once, before any run, and keep it at hand for the workers."""

import os
import pickle
import tempfile
from collections.abc import Iterable
from dataclasses import replace

from etp_exp.adapters import AnyProblem, adapted, instance_file
from etp_exp.datasets import Instance, catalogue
from etp_exp.errors import InputError
from etp_exp.experiment.planning.specs import CellSpec, digest
from etp_exp.records import InstanceInfo
from etp_exp.solver.algorithm import Algorithm
from etp_exp.solver.pickling import dumps
from etp_exp.waiting import with_progress


class ProblemCache:
    """Problems in a temporary file: not in memory, and safe from later edits."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._entries: dict[tuple[str, ...], tuple[InstanceInfo, int, int]] = {}  # offset, size

    def add(self, cells: Iterable[CellSpec]) -> None:
        """Raises `InputError` for a bad file, or for an algorithm that cannot serve its problem."""
        groups: dict[tuple[str, ...], list[CellSpec]] = {}
        for cell in cells:
            groups.setdefault(_key(cell.instance), []).append(cell)
        for key, group in with_progress(groups.items(), "reading the instances"):
            instance = group[0].instance
            if key in self._entries:
                problem = pickle.loads(self.pickled(instance))
            else:
                problem = _read(instance)
                self._store(instance, problem)
            _refuse_if_unfit((cell.algorithm for cell in group), problem)

    def info(self, instance: Instance) -> InstanceInfo:
        return self._entries[_key(instance)][0]

    def pickled(self, instance: Instance | InstanceInfo) -> bytes:
        _, offset, size = self._entries[_key(instance)]
        self._file.seek(offset)
        return self._file.read(size)

    def close(self) -> None:
        self._file.close()

    def _store(self, instance: Instance, problem: AnyProblem) -> None:
        adapter = adapted(problem)
        info = InstanceInfo(
            dataset=instance.dataset,
            name=instance.name,
            hash=instance.hash,
            goal=adapter.goal,
            options=dict(instance.options),
            benchmark=instance.benchmark,
            synthetic=instance.synthetic,
            statistics=adapter.describe(),
            cost_divisor=instance.cost_divisor,
            path=str(instance.path.absolute()),
            two_level=adapter.two_level,
            unconfirmed=instance.unconfirmed,
        )
        offset = self._file.seek(0, os.SEEK_END)
        size = self._file.write(dumps(problem))
        self._entries[_key(instance)] = info, offset, size


def _read(instance: Instance) -> AnyProblem:
    """The run ids hold a hash that was taken earlier, perhaps before a long wait for the folder."""
    problem = instance_file.read(instance.path, instance.options)
    if catalogue.content_hash(instance.path, instance.options) != instance.hash:
        raise InputError(
            f"{instance.path} has changed since the grid was planned; give the command again"
        )
    return problem


def _refuse_if_unfit(algorithms: Iterable[Algorithm], problem: AnyProblem) -> None:
    """Ask each distinct stage once. Algorithms share stages, and one may take long to answer."""
    asked: set[tuple[type, str]] = set()
    for algorithm in algorithms:
        keys = {
            name: (type(s), repr(algorithm.config[name])) for name, s in algorithm.stages.items()
        }
        new = {name: stage for name, stage in algorithm.stages.items() if keys[name] not in asked}
        replace(algorithm, stages=new).refuse_if_unfit(problem)
        asked.update(keys.values())


def _key(instance: Instance | InstanceInfo) -> tuple[str, ...]:
    return instance.dataset, instance.name, instance.hash, digest(instance.options)
