"""Clusters that grow, shrink, or never fill. Time and Ray are stand-ins."""

from concurrent.futures import Future
from unittest.mock import Mock

import pytest

from etp_exp.experiment.cluster import capacity
from etp_exp.experiment.cluster.capacity import Capacity
from etp_exp.experiment.cluster.ray import ClusterLostError
from etp_exp.experiment.execution import crew, dispatch
from etp_exp.experiment.keys import Execution

RUN = Mock(algorithm=Mock(cores=1))


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(capacity, "monotonic", now := Mock(return_value=0))
    return now


def test_a_cluster_that_loses_all_its_cores_is_given_up_unless_it_may_grow(clock):
    watched = Capacity(None)
    clock.return_value = 1000
    assert watched.workers([0], may_grow=False) == 0  # its nodes are yet to join
    assert watched.workers([0, 3, 2], may_grow=False) == 5
    assert watched.workers([0], may_grow=False) == 0
    clock.return_value += 30
    assert watched.workers([0], may_grow=True) > 0
    with pytest.raises(ClusterLostError, match="lost every node"):
        watched.workers([0], may_grow=False)


def test_nodes_of_a_job_that_never_join_or_that_leave_are_told_of(clock, monkeypatch):
    monkeypatch.setenv("ETP_NODES", "10")
    warnings = []
    monkeypatch.setattr(capacity, "warn", warnings.append)
    watched = Capacity(None)
    watched.workers([4], False)
    clock.return_value = 200
    with pytest.raises(ClusterLostError, match="only 1 of the job's 10 nodes have joined"):
        watched.workers([4], False)
    assert [watched.workers([4] * count, False) for count in (9, 10, 2)] == [36, 40, 8]
    assert warnings == [
        "only 9 of the job's 10 nodes have joined",
        "only 2 of the job's 10 nodes are left",
    ]


def dispatcher_on(monkeypatch, execution, **cluster):
    monkeypatch.setattr(crew, "_TICK_SECONDS", 0)
    cluster = Mock(call=lambda *_: Future(), **cluster)
    return dispatch.Dispatcher(cluster, execution, Mock()), cluster


@pytest.mark.parametrize(
    ("workers", "may_grow", "runs", "asked"),
    [(None, False, 99, 10), (None, True, 99, 20), (None, True, 15, 15), (12, True, 99, 12)],
)
def test_only_an_autoscaler_is_asked_for_more(monkeypatch, workers, may_grow, runs, asked):
    execution = Execution(workers=workers, address="head:1")
    dispatcher, cluster = dispatcher_on(
        monkeypatch, execution, may_grow=may_grow, nodes=lambda: [10]
    )
    for count in (runs, 4):
        list(dispatcher.run([RUN] * count, Mock(), iter([False, False, True]).__next__))
    assert cluster.start_worker.call_count == asked
    assert cluster.stop_worker.call_count == (asked - 4 if may_grow else 0)


@pytest.mark.parametrize(("address", "restarts"), [(None, 3), ("head:1", 0)])
def test_only_our_own_ray_is_started_again_and_not_for_ever(monkeypatch, address, restarts):
    nodes = Mock(side_effect=ClusterLostError("gone"))
    dispatcher, cluster = dispatcher_on(monkeypatch, Execution(address=address), nodes=nodes)
    with pytest.raises(dispatch.HaltedError, match="gone"):
        list(dispatcher.run([RUN], Mock(), lambda: False))
    assert cluster.restart.call_count == restarts
