"""How many workers to ask a cluster for, and when too few of its nodes are there to go on."""

import os
from collections.abc import Iterable
from time import monotonic
from typing import TYPE_CHECKING

from etp_exp.errors import InputError
from etp_exp.experiment import machine
from etp_exp.experiment.cluster.ray import ClusterLostError
from etp_exp.experiment.keys import Execution
from etp_exp.log import warn

if TYPE_CHECKING:
    from etp_exp.solver.algorithm import Algorithm

_JOIN_SECONDS = 180
_EMPTY_SECONDS = 10
_LEAST_GROWTH = 8


def refuse_too_many_cores(algorithms: Iterable["Algorithm"], execution: Execution) -> None:
    """Raise `InputError` if a run could never get its cores. A cluster's are checked on joining."""
    available = machine.physical_cores()
    for algorithm in algorithms:
        needs = f"{algorithm.name} reserves {algorithm.cores} cores for each run"
        if not execution.address and algorithm.cores > available:
            raise InputError(f"{needs}, and only {available} physical cores can be used here")
        if execution.workers and algorithm.cores > execution.workers:
            raise InputError(f"{needs}, and workers={execution.workers} allows only so many")


class Capacity:
    """A Slurm job says in ETP_NODES how many nodes it has."""

    def __init__(self, workers: int | None) -> None:
        self._workers = workers
        self._expected = int(os.environ.get("ETP_NODES", 0))
        self._most_nodes = 0
        self._began = monotonic()
        self._had_cores_at = float("inf")  # until it has had any, its nodes may be yet to join

    def workers(self, nodes: list[int], may_grow: bool) -> int:
        """`nodes` gives the cores of each live node.

        An autoscaler adds nodes only for workers that wait, so it is asked for twice what it has.
        """
        self._check_joined(len(nodes))
        cores = sum(nodes)
        if cores:
            self._had_cores_at = monotonic()
        elif not may_grow and monotonic() > self._had_cores_at + _EMPTY_SECONDS:
            raise ClusterLostError("the cluster has lost every node that offered cores")
        return self._workers or cores + (max(cores, _LEAST_GROWTH) if may_grow else 0)

    @property
    def all_joined(self) -> bool:
        """Whether no more of the job's nodes are to be expected."""
        return self._most_nodes >= self._expected or monotonic() > self._began + _JOIN_SECONDS

    def _check_joined(self, count: int) -> None:
        self._most_nodes = max(self._most_nodes, count)
        if count >= self._expected:
            return
        if self._most_nodes >= self._expected:
            warn(f"only {count} of the job's {self._expected} nodes are left")
        elif monotonic() > self._began + _JOIN_SECONDS:
            text = f"only {self._most_nodes} of the job's {self._expected} nodes have joined"
            if 2 * self._most_nodes < self._expected:
                raise ClusterLostError(f"{text} in {_JOIN_SECONDS} s; the job's log may say why")
            warn(text)
