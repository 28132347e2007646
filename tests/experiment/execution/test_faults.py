"""Drivers, workers and Ray are killed, and the disk fills. Nothing is lost or counted twice."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import etp_exp
from etp_exp.experiment.planning.request import plan

pytestmark = pytest.mark.system


def raylet_of(driver):
    return next(p for p in psutil.Process(driver.pid).children(True) if p.name() == "raylet")


def test_the_same_command_finishes_exactly_the_missing_runs(lab, without_ray):
    """Each start on a real Ray is held at a later seed, and struck there."""
    command = [*lab.TRIAL, "seeds=6"]
    for seed in (2, 4, 5):
        lab.write(f"hold-{seed}")

    def held_at(seed, *words):
        driver = lab.start(*command, *words)
        lab.wait_for(lambda: lab.visits(seed) and len(lab.records()) >= seed - 1)
        return driver

    def release(seed):
        lab.wait_for(lambda: not lab.processes())
        assert len(lab.records()) == seed - 1
        (lab.folder / f"hold-{seed}").unlink()

    driver = held_at(2, "workers=1", "mlflow=false")
    raylet_of(driver).suspend()
    os.killpg(driver.pid, signal.SIGINT)  # as a terminal does
    assert "the same command does the rest" in lab.finish(driver, 130)
    release(2)

    driver = held_at(4, "workers=2")
    lab.wait_for(lambda: lab.visits(5))
    driver.kill()
    driver.wait()
    release(4)

    driver = lab.start(*command, "workers=1", "mlflow=false")
    lab.wait_for(lambda: len(lab.visits(5)) == 2)
    psutil.Process(lab.visits(5)[-1]).parents()[2].kill()  # the Ray worker of that run
    lab.wait_for(lambda: len(lab.visits(5)) == 3)
    raylet_of(driver).kill()
    lab.wait_for(lambda: len(lab.visits(5)) == 4)
    driver.terminate()
    log = lab.finish(driver, 143)
    assert (log.count("seed 5 starts again"), log.count("Ray has died")) == (2, 1)
    assert "the same command does the rest" in log
    release(5)

    assert lab.run("seeds=6") == 0
    assert [len(lab.visits(seed)) for seed in range(1, 7)] == [1, 2, 1, 2, 5, 1]
    assert [run.data.params["seed"] for run in lab.tracked()] == list("123456")
    assert {run.info.status for run in lab.tracked()} == {"FINISHED"}
    (cell,) = plan(["+experiment=trial"], ["conf"]).cells()
    problem = etp_exp.read(cell.instance.path)
    for record in lab.records():
        alone = etp_exp.solve(problem, cell.algorithm, iterations=100, seed=record.seed)
        stored = etp_exp.read_timetable(problem, lab.output / record.outcome.solution_path)
        assert stored == alone.timetable


def test_a_suspended_worker_is_given_up_and_its_run_starts_again(lab):
    lab.write("hold-1")
    driver = lab.start(*lab.TRIAL, "seeds=1", "workers=1", "mlflow=false", "grace_seconds=5")
    lab.wait_for(lab.visits)
    psutil.Process(lab.visits()[0]).parents()[2].suspend()
    (lab.folder / "hold-1").unlink()
    assert "seed 1 starts again" in lab.finish(driver)
    assert [record.status for record in lab.records()] == ["ok"]
    lab.wait_for(lambda: not lab.processes())


def test_a_full_disk_stops_the_grid_and_loses_no_finished_run(lab, hosts, without_ray, capsys):
    (host,) = hosts(1)
    lab.write("hold-2")
    host.do("mkdir", "small")
    host.do("mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", "small")
    output = Path(f"/proc/{host.init.pid}/root{lab.folder}/small/trial")
    words = ["seeds=3", "workers=1", "mlflow=false", f"output={output}"]
    with ThreadPoolExecutor() as pool:
        driver = pool.submit(lab.run, *words)
        lab.wait_for(lambda: driver.done() or lab.records(output))
        host.do("sh", "-c", "cat /dev/zero > small/filler || true")
        (lab.folder / "hold-2").unlink()
    assert driver.result() == 1
    assert "No space left on device" in capsys.readouterr().err

    host.do("mount", "-o", "remount,size=50m", "small")
    assert lab.run(*words) == 0
    assert "1 done before, 2 to run" in capsys.readouterr().out
    assert len(lab.visits(1)) == 1
    assert [record.seed for record in lab.records(output)] == [1, 2, 3]
