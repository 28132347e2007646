"""Find the events that students take instead of one another, such as two sections of a subject.

Two such events share no student, although the same kind of student attends both. They fit into one
period unusually well, and leave the other periods freer.
"""

import numpy as np
from scipy.sparse import csr_array
from threadpoolctl import threadpool_limits

from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem

_RIDGE = 0.5  # added to the diagonal, so that chance in small events does not count
_PARTNERS = 12  # the strongest affinities of each event are kept
_RESOLUTION = 64  # affinities are multiples of 1/64, so their sums are exact on any machine


def affinities(problem: Problem) -> csr_array:
    """[event, event]: how surprising it is that two events share no student, from 0 up.

    The measure is the pair's entry in the inverse of the matrix of shared students. That entry is
    high if attending one event makes the other less likely, all other choices being equal. Its
    logarithm is taken, so that no pair is locked together. The time that this takes grows with the
    cube of the number of events.
    """
    shared = _shared_students(problem)
    scale = np.sqrt(np.maximum(shared.diagonal(), 1))
    scales = np.outer(scale, scale)
    with threadpool_limits(1):
        inverse = np.linalg.inv(shared / scales + _RIDGE * np.eye(len(scale)))
    strength = np.where(shared == 0, np.triu(inverse * scales, 1), 0).clip(min=0)
    strength = np.round(np.log1p(strength + strength.T) * _RESOLUTION) / _RESOLUTION
    rank = max(len(scale) - _PARTNERS - 1, 0)
    kept = strength > np.partition(strength, rank, axis=1)[:, rank]
    return csr_array(strength * (kept | kept.T))


def _shared_students(problem: Problem) -> Array:
    """[event, event], with each event's own students on the diagonal."""
    attendance = problem.groups.attendance.astype(np.float64)
    return (attendance.T @ (attendance * problem.groups.students[:, None])).toarray()
