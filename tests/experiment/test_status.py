"""`status` tells a live grid from a dead one."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from etp_exp.cli import main
from etp_exp.experiment.cluster import slurm_queue
from etp_exp.experiment.execution.activity import ActiveRun, Noticeboard
from etp_exp.experiment.locking import driver_lock
from etp_exp.experiment.watching import status

pytestmark = pytest.mark.usefixtures("without_ray")
RIVALS = ["algorithms=[toy,more]", "variants.more={base:toy,set:{scatter:{tries:90}}}"]


def test_a_grid_is_followed_from_its_first_runs_to_its_end(lab, capsys, monkeypatch):
    monkeypatch.setattr("etp_exp.cli.status._SECONDS_BETWEEN_LOOKS", 0.05)
    lab.write("hold-2")
    with ThreadPoolExecutor() as pool:
        driver = pool.submit(lab.run, *RIVALS, "budget.seconds=30", "mlflow=false")
        try:
            lab.wait_for(lambda: lab.visits(2))
            lab.wait_for(lambda: [r.seed for r in status(lab.output).drivers[0].running] == [2])
            now = status(lab.output)
            main(["status", str(lab.output)])
            printed = capsys.readouterr().out
            watcher = pool.submit(main, ["status", str(lab.output), "--watch", "--json"])
            lab.wait_for(lambda: '"active": true' in capsys.readouterr().out)
        finally:
            (lab.folder / "hold-2").unlink()
    assert (now.active, now.done, now.missing) == (True, 2, 2) and now.seconds_left is not None
    assert [(each.algorithm, each.mean_rank) for each in now.standings] == [("more", 1), ("toy", 2)]
    assert "A driver is at work" in printed and "running: toy on tiny/one, seed 2" in printed

    assert driver.result() == watcher.result() == 0
    last = [line for line in capsys.readouterr().out.splitlines() if line.startswith("{")][-1]
    assert (json.loads(last)["active"], json.loads(last)["done"]) == (False, 4)
    assert not list(lab.output.glob(".locks/activity-*"))


def test_what_a_killed_driver_posted_counts_only_while_its_lock_or_its_job_lives(lab, monkeypatch):
    assert lab.run("mlflow=false", "shard=1/2") == 0
    monkeypatch.setenv("SLURM_JOB_ID", "13")
    Noticeboard(lab.output, (2, 2)).post([ActiveRun("id", "toy", "tiny", "one", 2, 1.0)], 60)
    with driver_lock(lab.output, (2, 2), print):
        assert [driver.shard for driver in status(lab.output).drivers] == ["2/2"]
    dead = status(lab.output)
    assert (dead.active, dead.seconds_left, dead.missing) == (False, None, 1)

    lab.write("bin/squeue", "#!/bin/sh\necho 12_2 13 RUNNING 9:58 beta\n").chmod(0o755)
    monkeypatch.setenv("PATH", str(lab.folder / "bin"), prepend=":")
    slurm_queue.remember(lab.output, "12")
    elsewhere = status(lab.output)
    assert (elsewhere.active, elsewhere.seconds_left, elsewhere.jobs[0].id) == (True, 60, "12_2")
