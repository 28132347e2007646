"""Who does which run, and what becomes of runs and workers that go wrong. Workers are made up."""

from concurrent.futures import Future
from dataclasses import replace
from io import StringIO
from unittest.mock import Mock

import pytest
from rich.console import Console

from etp_exp.errors import HaltedError, InputError
from etp_exp.experiment import machine
from etp_exp.experiment.cluster.capacity import refuse_too_many_cores
from etp_exp.experiment.execution import crew
from etp_exp.experiment.execution.dispatch import Dispatcher
from etp_exp.experiment.execution.job import Job
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.execution.worker import Node
from etp_exp.experiment.keys import Execution

SOUND = {"feasible": True, "cost": 7, "seconds": 1, "wall_seconds": 1, "starved": False}


class MadeUpCluster:
    """A worker is its host and its number. Whenever the driver looks, the oldest run ends."""

    may_grow = False

    def __init__(self, **sizes):
        self.sizes, self.provenance = sizes, machine.provenance()
        self.free = [(host, number) for host, size in sizes.items() for number in range(size)]
        self.running, self.history = [], []
        self.answer = lambda draft: replace(draft, outcome=Mock(**SOUND))
        self.printed = StringIO()

    def nodes(self):
        if self.running:
            _, job, future = self.running.pop(0)
            answer = self.answer(job.draft)
            if isinstance(answer, Exception):
                future.set_exception(answer)
            elif answer:
                future.set_result(answer)
        return list(self.sizes.values())

    def start_worker(self, *settings):
        return self.free.pop(0)

    def stop_worker(self, worker):
        self.free.append(worker)

    def call(self, worker, method, job=None):
        future, (host, number) = Future(), worker
        if method == "describe_node":
            future.set_result(Node(host, self.provenance, 99, None, frozenset([number])))
        elif method == "run":
            self.running.append((worker, job, future))
            self.history.append([(at, job) for at, job, _ in self.running])
        return future

    def do(self, jobs, **keys):
        progress, drafts = Progress(Console(file=self.printed)), [job.draft for job in jobs]
        self.dispatcher = Dispatcher(self, Execution(address="head:1", **keys), progress)
        records = []
        with progress.showing(drafts):
            for record in self.dispatcher.run(drafts, lambda d: Job(d, b"", {}), lambda: False):
                progress.ended(record)
                records.append(record)
        return records


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(crew, "_TICK_SECONDS", 0)


def test_a_run_on_several_cores_has_them_to_itself_on_one_node(job):
    cluster = MadeUpCluster(small=1, large=4)
    jobs = [job("Burn", cores=cores, seed=seed) for seed in range(5) for cores in (1, 3, 2)]
    assert len(cluster.do(jobs)) == 15
    for moment in cluster.history:
        taken = []
        for (host, own), each in moment:
            cores = [own, *(min(core) for core in each.lent_cores)]
            assert len(cores) == each.draft.algorithm.cores
            taken += [(host, core) for core in cores]
        assert len(taken) == len(set(taken))
    assert max(map(len, cluster.history)) > 1


def test_more_cores_than_any_node_has_are_refused_before_any_run(job):
    cluster = MadeUpCluster(one=2, other=2)
    with pytest.raises(InputError, match="needs 3 cores on one node"):
        cluster.do([job("Burn"), job("Burn", cores=3)])
    assert not cluster.history


@pytest.mark.parametrize(("cores", "workers", "cause"), [(5, 8, "only 4"), (3, 2, "workers=2")])
def test_more_cores_than_this_machine_may_use_are_refused(monkeypatch, cores, workers, cause):
    monkeypatch.setattr(machine, "physical_cores", lambda: 4)
    refuse_too_many_cores([Mock(cores=2)], Execution(workers=workers))
    with pytest.raises(InputError, match=cause):
        refuse_too_many_cores([Mock(cores=cores)], Execution(workers=workers))


def test_a_starved_run_is_done_again_twice_at_most_and_is_then_missing(job):
    cluster, starvings = MadeUpCluster(only=1), {1: [True] * 3, 2: [False, True, True]}
    cluster.answer = lambda draft: replace(
        draft, outcome=Mock(**SOUND | {"starved": starvings[draft.seed].pop()})
    )
    (record,) = cluster.do([job("Burn", seed=1), job("Burn", seed=2)])
    assert (record.seed, cluster.dispatcher.starved, len(cluster.history)) == (2, {"1-1"}, 6)
    assert "seed 1: MISSING" in cluster.printed.getvalue()


def test_a_run_that_loses_its_worker_three_times_fails(job):
    cluster = MadeUpCluster(only=1)
    cluster.answer = lambda draft: ConnectionError("gone")
    (record,) = cluster.do([job("Burn")])
    assert (record.error, record.log) == ("its worker was lost 3 times", "gone")


def test_a_worker_that_answers_no_ping_is_lost(job, monkeypatch):
    monkeypatch.setattr(crew, "_TICK_SECONDS", 1e-3)
    monkeypatch.setattr(crew, "monotonic", iter(range(10**6)).__next__)
    monkeypatch.setattr(crew, "_LEAST_SILENCE", 0)
    cluster = MadeUpCluster(only=1)
    cluster.answer = lambda draft: None
    (record,) = cluster.do([job("Burn")], grace_seconds=0.02)
    assert "did not answer" in record.log


def test_workers_that_cannot_start_halt_the_grid(job):
    cluster, refusal = MadeUpCluster(only=1), Future()
    refusal.set_exception(ImportError("no module named numba"))
    cluster.call = lambda *_: refusal
    with pytest.raises(HaltedError, match="no module named numba"):
        cluster.do([job("Burn")])


@pytest.mark.parametrize(
    ("two_level", "unplaced", "shown"),
    [
        (False, 2, ": infeasibility 3 (2 unplaced) in"),
        (True, 0, ": infeasibility 3, objective 7 in"),
    ],
)
def test_the_line_of_an_infeasible_run_says_how_far_it_is(job, two_level, unplaced, shown):
    cluster = MadeUpCluster(only=1)
    broken = {"feasible": False, "infeasibility": 3, "unplaced": unplaced, "objective": 7}
    cluster.answer = lambda draft: replace(
        draft, outcome=Mock(**SOUND | broken), instance=replace(draft.instance, two_level=two_level)
    )
    cluster.do([job("Burn")])
    assert shown in cluster.printed.getvalue()
