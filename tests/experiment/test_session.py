"""What is run, skipped, failed and flagged. Workers are real; Ray is left out."""

import json
import re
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
from etp_exp.records import read_plan, record_path, write_plan, write_record
from etp_exp.records.set_aside import failed_attempts
from etp_exp.report.collecting import collect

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
    assert main(["repeat", "--trust", str(file), "-cd", "conf"]) == 0
    assert "identical" in capsys.readouterr().out
    assert (
        main(["repeat", "--trust", str(file), "-cd", "conf", "--instance", "instances/two.tim"])
        == 2
    )
    file.write_text(file.read_text().replace('"seed":7', '"seed":8'))
    assert main(["repeat", "--trust", str(file), "-cd", "conf"]) == 1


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


def test_the_next_start_tries_a_failed_run_again(lab):
    assert lab.run(*misbehaving("raise")) == 1
    lab.write("mended")
    assert lab.run(*misbehaving("raise")) == 0
    assert [record.status for record in lab.records()] == ["ok", "ok"]
    assert len(lab.visits()) == 1


def test_each_failed_attempt_is_kept_and_counted(lab):
    for _ in range(2):
        lab.run(*misbehaving("raise"))
    lab.write("mended")
    lab.run(*misbehaving("raise"))
    assert [sample.failed_attempts for sample in collect(lab.output)] == [2, 0]
    assert all("no luck" in record.error for record in failed_attempts(lab.output))


def test_a_record_that_cannot_be_true_is_set_aside_and_its_run_done_again(lab):
    lab.run(QUIET)
    true = lab.records()[0]
    write_record(lab.output, replace(true, outcome=replace(true.outcome, cost=0)))
    assert lab.run(QUIET) == 0
    assert lab.records()[0].outcome.cost == true.outcome.cost
    assert [record.outcome.cost for record in lab.records(*lab.output.glob("set_aside/*"))] == [0]


def test_an_instance_that_is_replaced_during_the_wait_for_the_folder_is_not_run(
    lab, monkeypatch, capsys
):
    enter = Session.__enter__

    def replaced_meanwhile(session):
        lab.write("instances/one.tim", (lab.folder / "instances/two.tim").read_text())
        return enter(session)

    monkeypatch.setattr(Session, "__enter__", replaced_meanwhile)
    assert lab.run(QUIET) == 2
    assert "has changed since the grid was planned" in capsys.readouterr().err
    assert lab.records() == []
    assert lab.run(QUIET) == 0
    assert {record.instance.statistics["events"] for record in lab.records()} == {42}


def test_nothing_that_is_stored_names_a_path_or_the_machine(lab, monkeypatch):
    monkeypatch.setattr("socket.gethostname", lambda: "lovelace.example")
    script = lab.write("solver.sh", 'echo "$0 on lovelace.example reads $1" >&2; exit 3')
    command = ["sh", str(script), "{instance}"]
    stages = {"program": {"_target_": "etp_exp.algorithms.Executable", "command": command}}
    lab.write("conf/algorithm/outside.yaml", json.dumps({"stages": stages}))
    words = "algorithms=outside,bad,toy", "set.bad.act.how=raise", "budget.seconds=1", "seeds=1"
    assert lab.run(*words, QUIET) == 1
    stored = "".join(file.read_text() for file in lab.output.rglob("*.json"))
    assert "toys.py" in stored and "reads <elsewhere>/one.tim" in stored
    assert not re.findall(r'lovelace|[ "]/\w+/[\w/]*', stored)
    assert {record.instance.path for record in lab.records()} == {"instances/one.tim"}


def test_more_workers_than_cores_get_a_warning(lab, caplog, monkeypatch):
    monkeypatch.setattr("etp_exp.experiment.machine.physical_cores", lambda: 1)
    lab.write("hold-1")
    threading.Thread(
        target=lambda: lab.wait_for(lambda: lab.visits(2)) and (lab.folder / "hold-1").unlink()
    ).start()
    assert lab.run(QUIET, "workers=2") == 0
    assert "workers outnumber the physical cores" in caplog.text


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


def test_a_session_keeps_its_workers_between_batches(lab, without_ray):
    cells = plan(["+experiment=trial", "instances=[]"], ["conf"]).cells()
    with Session(lab.output, "trial", Execution(workers=1, mlflow=False)) as session:
        statuses = [session.run([cell], [1, 2]) for cell in cells]
        names = [record.instance.name for record in session.records(cells, [1, 2])]
    assert [len(status.done) for status in statuses] == [2, 2]
    assert names == ["one", "one", "two", "two"]
    assert len(without_ray) == 1
