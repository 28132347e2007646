"""Whose time a run counts, and when it is starved. Other programs really take its core."""

import os
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import pytest

from etp_exp.experiment.cluster import wall_time
from etp_exp.experiment.execution import usage
from etp_exp.experiment.execution.usage import Usage, _Reading

CPU = min(os.sched_getaffinity(0))


@contextmanager
def sharing_its_core(worker):
    """Two busy programs, on the one CPU that the worker's next run may use."""
    worker._ready_process(1).cpu_affinity([CPU])
    loop = ["sh", "-c", "while :; do :; done"]
    rivals = [subprocess.Popen(loop, start_new_session=True) for _ in range(2)]
    try:
        for rival in rivals:
            os.sched_setaffinity(rival.pid, {CPU})
        yield
    finally:
        for rival in rivals:
            rival.kill()
            rival.wait()


def test_on_a_shared_core_a_run_gets_its_whole_budget_however_long_that_takes(worker, job):
    with sharing_its_core(worker):
        record = worker.run(job("Burn", seconds=0.8))
    outcome = record.outcome
    assert outcome.seconds == pytest.approx(0.8, rel=0.03)
    assert outcome.cpu_seconds == pytest.approx(0.8, rel=0.03)
    assert outcome.wall_seconds > 0.8 + 1  # past the grace, and yet not found hung
    assert record.trajectory["seconds"][-1] == outcome.seconds
    assert not outcome.starved


@pytest.mark.parametrize("where", ["thread", "child", "orphan", "relay"])
def test_the_cpu_time_of_threads_and_of_live_or_ended_descendants_counts(worker, job, where):
    record = worker.run(job("Burn", seconds=0.4, where=where))
    assert record.error is None
    assert 0.4 <= record.outcome.seconds < 0.6


def test_on_the_wall_clock_a_shared_core_starves_a_run_and_waiting_does_not(worker, job):
    with sharing_its_core(worker):
        assert worker.run(job("Burn", seconds=1, clock="wall")).outcome.starved
    waited = worker.run(job("Misbehave", seconds=1, clock="wall", how="sleep")).outcome
    assert waited.seconds >= 1 and not waited.starved


def test_a_stage_that_only_waits_under_the_cpu_clock_is_told_of_the_wall_clock(worker, job):
    assert "`clock: wall`" in worker.run(job("Misbehave", how="doze")).error


@pytest.mark.parametrize(
    ("elapsed", "cpu", "queued", "idle", "denied"),
    [
        pytest.param(1, 0.5, 0.5, 0, 0.5, id="a rival"),
        pytest.param(1, 0, 0, 0, 0, id="asleep on a busy machine"),
        pytest.param(1, 0.5, 3.5, 0.5, 0, id="asleep, then eight threads of its own"),
        pytest.param(1, 0.5, None, 0, 0.5, id="a rival on macOS"),
        pytest.param(1, 0, None, 1, 0, id="asleep on macOS"),
        pytest.param(60, 0.2, 0, 59, 59.8, id="the whole job was suspended"),
    ],
)
def test_only_time_that_others_took_is_denied(elapsed, cpu, queued, idle, denied):
    watched = Usage(usage.psutil.Process(), cores=1)
    watched._account(_Reading(0, 0, queued and 0, 0), _Reading(elapsed, cpu, queued, idle))
    assert watched.times.denied == pytest.approx(denied)


def test_a_job_expects_runs_to_take_as_long_as_its_busy_node_has_made_them(
    worker, job, monkeypatch
):
    monkeypatch.setattr(wall_time, "_left_in_slurm", lambda: 1000)
    limit, draft = wall_time.WallTime(None), job("Scatter", seconds=400).draft
    assert limit.admits(draft)
    record = worker.run(job("Scatter"))
    limit.learn(replace(record, outcome=replace(record.outcome, seconds=400, wall_seconds=1200)))
    assert not limit.admits(draft)
    assert limit.admits(job("Scatter", seconds=400, clock="wall").draft)
