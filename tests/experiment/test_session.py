"""What is run, skipped, failed and flagged. Workers are real; Ray is left out."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from etp_exp.cli import main
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.keys import Execution
from etp_exp.experiment.locking import folder_lock, has_driver
from etp_exp.experiment.planning.request import plan
from etp_exp.experiment.session import Session
from etp_exp.records import read_plan, record_path, write_plan
from tests.waiting import is_dead

pytestmark = pytest.mark.usefixtures("without_ray")
QUIET = "mlflow=false"


def misbehaving(*ways):
    """Overrides for a grid of these faults, and last a sound algorithm."""
    words = [f"algorithms=[{','.join(ways)},toy]", "seeds=1", QUIET]
    return words + [f"variants.{way}={{base:bad,set:{{act:{{how:{way}}}}}}}" for way in ways]


def status(lab, capsys, *words):
    capsys.readouterr()
    main(["status", str(lab.output), *words])
    printed = capsys.readouterr().out
    return json.loads(printed) if "--json" in words else printed


def test_only_what_is_new_or_changed_is_run(lab, without_ray, capsys):
    assert lab.run(QUIET) == 0
    first = lab.records()
    assert lab.run(QUIET) == 0
    assert (len(without_ray), len(lab.visits())) == (1, 2)
    assert lab.run(QUIET, "seeds=3", "instances=[one,two]") == 0
    assert len(lab.visits()) == 6
    assert lab.records()[:2] == first
    assert lab.run(QUIET, "set.toy.scatter.tries=6") == 0
    assert len(lab.visits()) == 8
    printed = status(lab, capsys)
    assert "2 done, 0 failed, 0 missing" in printed
    assert "earlier plans, not counted: 6" in printed


def test_a_record_tells_all_and_can_be_repeated(lab, capsys):
    assert lab.run(QUIET, "seeds=[7]") == 0
    (record,) = lab.records()
    assert (record.seed, record.budget.iterations, record.outcome.iterations) == (7, 100, 5)
    assert record.algorithm.stages["scatter"] == {"_target_": "toys.Scatter", "tries": 5}
    assert record.trajectory["best_cost"][-1] == record.outcome.cost > 0
    assert record.instance.statistics["events"] == 41
    assert record.outcome.peak_memory_mb > 20
    assert {"python", "etp_exp", "numba"} <= record.provenance.versions.keys()

    file = record_path(lab.output, record.id)
    assert main(["repeat", str(file), "-cd", "conf"]) == 0
    assert "identical" in capsys.readouterr().out
    assert main(["repeat", str(file), "-cd", "conf", "--instance", "instances/two.tim"]) == 2
    file.write_text(file.read_text().replace('"seed":7', '"seed":8'))
    assert main(["repeat", str(file), "-cd", "conf"]) == 1


def test_a_damaged_record_is_run_again_and_a_newer_one_is_left_alone(lab, capsys):
    lab.run(QUIET)
    before = lab.records()[0]
    file = record_path(lab.output, before.id)
    file.write_text(file.read_text()[:100])
    assert "missing: toy on tiny/one, seeds 1" in status(lab, capsys)
    assert lab.run(QUIET) == 0
    assert lab.records()[0].outcome.solution == before.outcome.solution
    file.write_text('{"format_version": 99}')
    assert lab.run(QUIET) == 2
    assert file.read_text() == '{"format_version": 99}'


def test_each_kind_of_failure_is_recorded_with_its_reason_and_the_rest_go_on(lab, capsys):
    words = misbehaving("raise", "lie", "crash", "hang", "hoard")
    assert lab.run(*words, "budget.seconds=1", "grace_seconds=2", "memory_mb=600") == 1
    printed = capsys.readouterr().out
    records = {record.algorithm.name: record for record in lab.records()}
    assert records.pop("toy").status == "ok"
    reasons = {
        "raise": "ValueError: no luck",
        "lie": "the checker finds",
        "crash": "crashed: signal 11",
        "hang": "past the hard deadline",
        "hoard": "exceeded its memory cap",
    }
    for name, reason in reasons.items():
        assert records[name].status == "failed"
        assert reason in records[name].error
        assert printed.index(reason) < printed.index("[6/6] toy")
    assert all(text in records["raise"].log for text in ("last word", "solver's log", "toys.py"))
    assert "toys.py" in records["crash"].log
    lab.wait_for(lambda: is_dead(int((lab.folder / "child").read_text())))
    assert status(lab, capsys, "--json")["failed"] == 5
    assert "the solver's log" in status(lab, capsys, "--logs")


def test_a_run_that_counts_no_iteration_is_found_hung(lab):
    lab.write("hold-1")
    assert lab.run(QUIET, "seeds=1", "grace_seconds=0.1") == 1
    assert "hung: no iteration" in lab.records()[0].error


def test_the_next_start_tries_a_failed_run_again(lab):
    assert lab.run(*misbehaving("raise")) == 1
    lab.write("mended")
    assert lab.run(*misbehaving("raise")) == 0
    assert [record.status for record in lab.records()] == ["ok", "ok"]
    assert len(lab.visits()) == 1


def test_a_run_without_its_core_is_flagged_and_the_cpu_time_of_children_counts(lab, capsys):
    assert lab.run(*misbehaving("sleep", "delegate"), "budget.seconds=1.5", "workers=1") == 0
    delegate, sleep, _ = (record.outcome for record in lab.records())
    assert sleep.starved
    assert delegate.cpu_seconds >= 0.95
    assert "less than a whole core" in capsys.readouterr().out


def test_more_workers_than_cores_get_a_warning(lab, capsys, monkeypatch):
    monkeypatch.setattr("etp_exp.experiment.machine.physical_cores", lambda: 1)
    lab.write("hold-1")
    threading.Thread(
        target=lambda: lab.wait_for(lambda: lab.visits(2)) and (lab.folder / "hold-1").unlink()
    ).start()
    assert lab.run(QUIET, "workers=2") == 0
    assert "workers outnumber the physical cores" in capsys.readouterr().out


def test_a_second_driver_waits_and_then_finds_nothing_to_do(lab, monkeypatch, capsys):
    lab.run(QUIET)
    monkeypatch.setattr("etp_exp.locks._QUIET_SECONDS", 0)
    with ThreadPoolExecutor() as pool, folder_lock(lab.output, "driver-1-of-1"):
        second = pool.submit(lab.run, QUIET)
        lab.wait_for(lambda: "another driver" in capsys.readouterr().out)
        assert not second.done()
    assert second.result() == 0
    assert "2 done before, 0 to run" in capsys.readouterr().out
    assert len(lab.visits()) == 2


def test_a_driver_reports_on_its_own_grid_before_the_next_may_start(lab, monkeypatch):
    finish, seen = Session.finish, []

    def meanwhile(session):
        finish(session)
        write_plan(lab.output, replace(read_plan(lab.output), seeds=[9]))

    def report(folder, *_):
        seen.append((read_plan(folder).seeds, has_driver(folder)))

    monkeypatch.setattr(Session, "finish", meanwhile)
    monkeypatch.setattr("etp_exp.experiment.driver._report", report)
    assert lab.run(QUIET) == 0
    assert seen == [([1, 2], True)]


def test_no_run_starts_that_cannot_finish_in_the_wall_time(lab, monkeypatch, capsys):
    monkeypatch.setattr("etp_exp.experiment.cluster.wall_time._left_in_slurm", lambda: 1000)
    words = [QUIET, "instances=[one,two]", "limits.by_instance.one=950"]
    assert lab.run(*words) == 75
    assert [record.instance.name for record in lab.records()] == ["two", "two"]
    assert lab.run(*words) == 2
    assert "none of the 2 missing runs fits" in capsys.readouterr().err


def test_a_session_that_has_done_a_batch_may_run_out_of_time_at_the_start_of_the_next(lab):
    cells = plan(
        ["+experiment=trial", "instances=[]", "limits.by_instance.two=1e7"], ["conf"]
    ).cells()
    with Session(lab.output, "trial", Execution(wall_seconds=1e6, mlflow=False)) as session:
        assert [session.run([cell], [1]).missing for cell in cells] == [0, 1]


def test_a_run_that_loses_its_worker_three_times_fails(lab, without_ray, monkeypatch):
    def lose(self, job):
        raise ConnectionError("gone")

    monkeypatch.setattr("etp_exp.experiment.execution.worker.Worker.run", lose)
    assert lab.run(QUIET, "seeds=1") == 1
    assert lab.records()[0].error == "its worker was lost 3 times"


def test_a_run_that_starts_again_keeps_nothing_of_the_lost_node(lab, monkeypatch):
    describe, run, nodes = Worker.describe_node, Worker.run, []

    def first_has_other_code(self):
        nodes.append(node := describe(self))
        other = replace(node, provenance=replace(node.provenance, code_hash="other"))
        return other if len(nodes) == 1 else node

    monkeypatch.setattr(Worker, "describe_node", first_has_other_code)
    monkeypatch.setattr(Worker, "run", lambda *given: run(*given) if nodes[1:] else 1 / 0)
    assert lab.run(QUIET) == 0
    again, undisturbed = (replace(record.provenance, started="") for record in lab.records())
    assert again == undisturbed


def test_workers_that_cannot_start_halt_the_grid(lab, monkeypatch, capsys):
    def refuse(self):
        raise ImportError("no module named numba")

    monkeypatch.setattr("etp_exp.experiment.execution.worker.Worker.describe_node", refuse)
    assert lab.run(QUIET) == 1
    assert "no module named numba" in capsys.readouterr().err


def test_a_session_keeps_its_workers_between_batches(lab, without_ray):
    cells = plan(["+experiment=trial", "instances=[]"], ["conf"]).cells()
    with Session(lab.output, "trial", Execution(workers=1, mlflow=False)) as session:
        statuses = [session.run([cell], [1, 2]) for cell in cells]
        names = [record.instance.name for record in session.records(cells, [1, 2])]
    assert [len(status.done) for status in statuses] == [2, 2]
    assert names == ["one", "one", "two", "two"]
    assert len(without_ray) == len(set(lab.visits())) == 1
