"""A run's trajectory as arrays."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from etp_exp.records import read_record

Points = Mapping[str, np.ndarray]  # a trajectory's columns, with nan for None

_CLOCKS = ("seconds", "iterations")
_OF_THE_BEST = ("best_cost", "unplaced", "objective")


def read_points(file: Path) -> Points:
    stored = read_record(file).trajectory
    return {name: np.array(column, dtype=float) for name, column in stored.items()}


def improvements(trajectory: Mapping[str, Sequence]) -> Points:
    """Only the points at which the best solution changed: all that a curve of it needs."""
    names = [name for name in (*_CLOCKS, *_OF_THE_BEST) if name in trajectory]
    if len(names) <= len(_CLOCKS):
        return {}
    table = np.array([trajectory[name] for name in names], dtype=float)
    best = np.fmax(table[len(_CLOCKS) :], -1)  # nan would differ from itself
    changed = np.ones(table.shape[1], dtype=bool)
    changed[1:] = (best[:, 1:] != best[:, :-1]).any(axis=0)
    return dict(zip(names, table[:, changed], strict=True))


def up_to(points: Points, seconds: float) -> Points:
    count = np.searchsorted(points.get("seconds", ()), seconds, side="right")
    return {name: column[:count] for name, column in points.items()}
