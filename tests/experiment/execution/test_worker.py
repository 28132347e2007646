"""Whatever a stage does, its run gets a record, and the next run starts afresh."""

import os
from contextlib import closing
from dataclasses import replace

import pytest

from etp_exp.experiment.execution import run_link
from etp_exp.experiment.execution.worker import Worker
from etp_exp.records.encoding import encode
from tests.waiting import is_dead, wait_for


def test_no_run_inherits_anything_from_the_one_before(worker, job):
    first, second, third = (worker.run(job("Litter")).outcome.notes for _ in range(3))
    draws = [draw for notes in (first, second, third) for draw in notes.pop("draws")]
    assert first == second == third
    assert (first["processes"], first["own_globals"], first["environment"]) == (0, 0, None)
    assert len(set(draws)) == len(draws)


def test_our_kernels_are_loaded_once_for_all_runs(worker, job):
    notes = [worker.run(job("Inspect")).outcome.notes for _ in range(2)]
    assert notes[1]["kernels_before"] == notes[1]["kernels_after"] > 0


@pytest.mark.parametrize(
    ("how", "error", "log"),
    [
        ("raise", "ValueError: no luck", ["a last word", "the solver's log", "toys.py"]),
        ("lie", "the checker finds", []),
        ("shout", "characters left out", ["toys.py", "and so on"]),
        ("garble", r"cannot open caf\udce9.tim", ["toys.py"]),
        ("crash", "crashed: signal 11", ["toys.py"]),
        ("quit", "crashed: exit status 0", []),
        ("hoard", "exceeded its memory cap", []),
        ("babble", "past the hard deadline", ["on and on"]),
    ],
)
def test_a_failure_has_its_reason_in_a_record_of_modest_size(worker, job, how, error, log):
    record = worker.run(job("Misbehave", seconds=5 if how == "hoard" else 0.5, how=how))
    assert record.status == "failed" and error in record.error
    assert all(text in record.log for text in log)
    assert len(encode(record).encode()) < 50_000


def test_a_run_that_holds_the_interpreter_is_killed_with_its_children(worker, job, tmp_path):
    assert "past the hard deadline" in worker.run(job("Misbehave", how="hang")).error
    wait_for(lambda: is_dead(int((tmp_path / "child").read_text())))


def test_a_run_that_counts_no_iteration_is_found_hung(worker, job, tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "_grace", 0.1)
    (tmp_path / "hold-1").touch()
    assert "hung: no iteration" in worker.run(job("Gate", seconds=None)).error


def test_a_child_that_a_stage_forks_ends_by_itself(worker, job):
    record = worker.run(job("Misbehave", how="fork"))
    assert list(record.outcome.notes.values()) == [0, 1, 0]
    assert worker.run(job("Scatter")).status == "ok"


def test_a_stage_sees_no_secret_and_has_the_cores_that_were_lent_to_it(job, monkeypatch):
    for name in ("RAY_AUTH_TOKEN", "MLFLOW_TRACKING_PASSWORD", "MLFLOW_TRACKING_TOKEN"):
        monkeypatch.setenv(name, "hush")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "postgresql://me:hush@localhost/runs")
    monkeypatch.setenv("MY_LICENCE", "kept")
    cpus = sorted(os.sched_getaffinity(0))[:2]
    with closing(Worker(60, None)) as worker:
        monkeypatch.setattr(worker, "_claimed", lambda: frozenset(cpus[:1]))
        printed = worker.run(job("Snoop", cores=2)).log
        wide = job("Burn", seconds=0.01, clock="wall", cores=2)
        notes = worker.run(replace(wide, lent_cores=(frozenset(cpus[-1:]),))).outcome.notes
    assert "MY_LICENCE=kept" in printed and "hush" not in printed
    assert notes == {"cpus": cpus, "threads": "2"}


def test_a_suspended_fork_server_is_replaced(worker, job, monkeypatch):
    monkeypatch.setattr(run_link, "_LOOK_SECONDS", 0.1)
    worker._ready_process(1).parent().suspend()
    assert [worker.run(job("Scatter")).status for _ in range(2)] == ["ok", "ok"]


def test_a_run_that_is_suspended_before_it_has_read_a_large_job_fails(job, monkeypatch):
    monkeypatch.setattr(run_link, "_TRANSFER_SECONDS", 1)
    monkeypatch.setattr(run_link, "_DYING_SECONDS", 0)
    with closing(Worker(60, None)) as worker:
        worker._ready_process(1).suspend()
        assert "broke off" in worker.run(replace(job("Scatter"), problem=bytes(10**7))).error
