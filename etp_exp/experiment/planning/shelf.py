"""Read each instance once, before any run, and keep it at hand for the workers."""

import os
import pickle
import tempfile
from collections.abc import Iterable
from typing import NamedTuple

from etp_exp.datasets import Instance
from etp_exp.experiment.planning.specs import CellSpec, digest
from etp_exp.formats import read, solution_suffix
from etp_exp.problem import Problem
from etp_exp.problem.statistics import describe
from etp_exp.records import InstanceInfo


class Shelved(NamedTuple):
    info: InstanceInfo
    solution_suffix: str
    offset: int
    size: int


class Shelf:
    """Stemmed problems in a temporary file: not in memory, and safe from later edits."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._entries: dict[tuple[str, ...], Shelved] = {}

    def admit(self, cells: Iterable[CellSpec]) -> None:
        """Raises `InputError` for a bad file, or for an algorithm that cannot serve its problem."""
        groups: dict[tuple[str, ...], list[CellSpec]] = {}
        for cell in cells:
            groups.setdefault(_key(cell.instance), []).append(cell)
        for key, group in groups.items():
            instance = group[0].instance
            if key in self._entries:
                problem = pickle.loads(self.pickled(self._entries[key]))
            else:
                problem = read(instance.path, **instance.options)
                self._entries[key] = self._shelve(instance, problem)
            for cell in group:
                cell.algorithm.refuse_if_unfit(problem)

    def __getitem__(self, instance: Instance) -> Shelved:
        return self._entries[_key(instance)]

    def pickled(self, entry: Shelved) -> bytes:
        self._file.seek(entry.offset)
        return self._file.read(entry.size)

    def close(self) -> None:
        self._file.close()

    def _shelve(self, instance: Instance, problem: Problem) -> Shelved:
        info = InstanceInfo(
            dataset=instance.dataset,
            name=instance.name,
            hash=instance.hash,
            goal=problem.goal,
            options=dict(instance.options),
            benchmark=instance.benchmark,
            synthetic=instance.synthetic,
            statistics=describe(problem),
            cost_divisor=instance.cost_divisor,
            path=str(instance.path.absolute()),
        )
        offset = self._file.seek(0, os.SEEK_END)
        size = self._file.write(pickle.dumps(problem, pickle.HIGHEST_PROTOCOL))
        return Shelved(info, solution_suffix(problem), offset, size)


def _key(instance: Instance) -> tuple[str, ...]:
    return instance.dataset, instance.name, instance.hash, digest(instance.options)
