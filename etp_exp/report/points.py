"""A run's trajectory as arrays."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from etp_exp.records.folder import read_trajectory

Points = Mapping[str, np.ndarray]  # a trajectory's columns, with nan for None

_CLOCKS = ("seconds", "iterations")
_OF_PROGRESS = (*_CLOCKS, "best_cost", "unplaced")
_WITH_OBJECTIVE = (*_OF_PROGRESS, "objective")


def read_points(file: Path) -> Points:
    return {name: _floats(column) for name, column in read_trajectory(file).items()}


def _floats(column: Sequence) -> np.ndarray:
    return np.fromiter(column, float, len(column))


class _Columns(Points):
    """Columns in one array, which takes less memory and travels faster than an array for each."""

    __slots__ = ("_names", "_table")

    def __init__(self, names: tuple[str, ...], table: np.ndarray) -> None:
        self._names, self._table = names, table

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self._names:
            raise KeyError(name)
        return self._table[self._names.index(name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def improvements(trajectory: Mapping[str, Sequence]) -> Points:
    """Only the points at which the best solution changed: all that a curve of it needs."""
    names = _WITH_OBJECTIVE if "objective" in trajectory else _OF_PROGRESS
    if not all(name in trajectory for name in names):
        return {}
    table = np.array([_floats(trajectory[name]) for name in names])
    best = np.fmax(table[len(_CLOCKS) :], -1)  # nan would differ from itself
    changed = np.ones(table.shape[1], dtype=bool)
    changed[1:] = (best[:, 1:] != best[:, :-1]).any(axis=0)
    return _Columns(names, table.compress(changed, axis=1))


def up_to(points: Points, seconds: float) -> Points:
    count = np.searchsorted(points.get("seconds", ()), seconds, side="right")
    return {name: column[:count] for name, column in points.items()}
