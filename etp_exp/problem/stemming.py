"""Derive the groups and the constraint graph from who attends what."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from etp_exp.problem.model import Graph, Groups, Ints, Participants, Relation

_ORDERED = (Relation.BEFORE, Relation.STRAIGHT_AFTER)
_CONFLICTING = (Relation.DIFFERENT_PERIOD, Relation.DIFFERENT_DAY, *_ORDERED)


def incidence(rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int]) -> csr_array:
    """A matrix with 1 at each (row, column), however often the pair is given."""
    i, j = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
    return csr_array((np.ones(len(i), np.bool_), (i, j)), shape=shape).astype(np.int64)


def group(participants: Participants) -> Groups:
    """Merge the participants who attend exactly the same events."""
    attendance = participants.attendance.sorted_indices()
    numbers: dict[bytes, int] = {}
    rows = (attendance.indices[a:b].tobytes() for a, b in pairwise(attendance.indptr.tolist()))
    of_participant = np.array([numbers.setdefault(row, len(numbers)) for row in rows], np.int64)
    _, first_members = np.unique(of_participant, return_index=True)
    students = np.bincount(of_participant, participants.students, len(numbers)).astype(np.int64)
    return Groups(attendance[first_members].astype(np.int64), students, of_participant)


def connect(groups: Groups, relations: Mapping[Relation, ArrayLike]) -> Graph:
    """Build the constraint graph. Repeated, mirrored and reflexive relations are dropped."""
    attendance = groups.attendance
    pairs = {kind: _distinct(relations.get(kind, ()), kind) for kind in Relation}
    a, b = np.concatenate([pairs[kind] for kind in _CONFLICTING]).T
    parted = csr_array((np.ones(len(a), np.int64), (a, b)), shape=(attendance.shape[1],) * 2)
    shared = attendance.T @ csr_array(attendance.multiply(groups.students[:, None]))
    conflicts = attendance.T @ attendance + parted + parted.T
    return Graph(_off_diagonal(shared), _off_diagonal(conflicts).astype(np.bool_), pairs)


def _distinct(pairs: ArrayLike, kind: Relation) -> Ints:
    rows = np.asarray(pairs, np.int64).reshape(-1, 2)
    rows = rows[rows[:, 0] != rows[:, 1]]
    return np.unique(rows if kind in _ORDERED else np.sort(rows, axis=1), axis=0)


def _off_diagonal(matrix: csr_array) -> csr_array:
    result = csr_array(matrix)
    rows = np.repeat(np.arange(result.shape[0]), np.diff(result.indptr))
    result.data[rows == result.indices] = 0
    result.eliminate_zeros()
    result.sort_indices()
    return result
