"""Several processes on one problem. Toy stages wait for files, so nothing here rests on timing."""

import json
import os
import signal
import subprocess
import sys

import pytest

from etp_exp import InputError, check, read, read_timetable, solve
from etp_exp.datasets.generators import generate
from etp_exp.paths import PACKAGE
from etp_exp.solver.algorithm import build
from etp_exp.solver.parallel import seeds
from tests.waiting import PATIENCE, is_dead, wait_for

STAGE = """
import ctypes, os, time
from dataclasses import dataclass
from pathlib import Path
from etp_exp import InputError, read_timetable
from etp_exp.solver.stage import Stage

@dataclass(frozen=True)
class Act(Stage):
    first: str  # what the worker with seed 1 does
    others: str

    def __call__(self, problem, timetable, run):
        how = self.first if run.seed == 1 else self.others
        Path(f"{os.getpid()}.pid").touch()
        if how == "die":
            os.kill(os.getpid(), 9)
        if how == "refuse":
            raise InputError("not today")
        if how == "hang":  # holding the interpreter, as a compiled loop does
            ctypes.PyDLL(None).sleep(600)
        while how.startswith("wait") and not run.done:
            time.sleep(0.01)
        return read_timetable(problem, "term.sln") if how.endswith("solve") else timetable
"""


@pytest.fixture
def problem(tmp_path, monkeypatch):
    (tmp_path / "acting.py").write_text(STAGE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield read(generate("tim", tmp_path / "term.tim")[0])
    sys.modules.pop("acting", None)


def stages(first, others):
    return {"act": {"_target_": "acting.Act", "first": first, "others": others}}


@pytest.fixture
def command(problem, tmp_path):
    """Start `solve` with two workers. Returns it and them, once both are in their stage."""
    started = []

    def start(first, others):
        (tmp_path / "act.yaml").write_text(json.dumps({"stages": stages(first, others)}))
        options = ["--algorithm=act.yaml", "--out=out.sln", "--seconds=3600", "--workers=2"]
        parent = subprocess.Popen(
            [sys.executable, "-m", "etp_exp", "solve", "term.tim", *options, "--json"],
            env=os.environ | {"PYTHONPATH": str(PACKAGE.parent), "SLURM_CPUS_ON_NODE": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        started.append(parent)
        wait_for(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
        return parent, [int(file.stem) for file in tmp_path.glob("*.pid")]

    yield start
    for parent in started:
        with parent:
            parent.kill()


def test_seeds_begin_with_the_given_one_and_are_shared_with_no_neighbour():
    assert seeds(7, 3) == seeds(7, 9)[:3]
    assert seeds(7, 1) == [7]
    assert len({seed for given in range(20) for seed in seeds(given, 8)}) == 20 * 8


def test_counted_workers_give_exactly_the_best_of_their_runs(tmp_path):
    problem = read(generate("tim", tmp_path / "t", events=200, students=150)[0])
    alone = {seed: solve(problem, iterations=9000, seed=seed) for seed in seeds(3, 2)}
    seen = []
    together = solve(problem, iterations=9000, seed=3, workers=2, watcher=seen.append)
    best = min(alone, key=lambda seed: (alone[seed].unplaced, alone[seed].cost))
    assert (together.timetable, together.notes["best_seed"]) == (alone[best].timetable, best)
    assert together.iterations == sum(result.iterations for result in alone.values())
    assert seen[-1].trace.best is not None
    assert check(problem, seen[-1].trace.timetable).unplaced <= seen[-1].trace.best.unplaced


def test_an_optimum_stops_the_others_and_a_death_does_not(problem):
    algorithm = build("act", stages("wait", "solve"))
    result = solve(problem, algorithm, seconds=3600, workers=2)
    assert (result.optimal, result.notes) == (True, {"best_seed": seeds(1, 2)[1]})
    result = solve(problem, build("act", stages("die", "solve")), iterations=1, workers=2)
    assert (result.optimal, result.notes["workers_lost"]) == (True, 1)


def test_an_error_in_one_worker_ends_all(problem, tmp_path):
    with pytest.raises(InputError, match="not today"):
        solve(problem, build("act", stages("hang", "refuse")), seconds=3600, workers=2)
    assert all(is_dead(int(file.stem)) for file in tmp_path.glob("*.pid"))


def test_ctrl_c_writes_the_best_of_all_workers(problem, command):
    parent, workers = command("wait", "wait, then solve")
    parent.send_signal(signal.SIGINT)
    printed, warned = parent.communicate(timeout=PATIENCE)
    assert (parent.returncode, json.loads(printed)["cost"]) == (0, 0)
    assert check(problem, read_timetable(problem, "out.sln")).feasible
    assert "2 workers outnumber the physical cores" in warned
    assert all(map(is_dead, workers))


def test_no_worker_outlives_a_killed_parent(command):
    parent, workers = command("wait", "hang" if sys.platform == "linux" else "wait")
    parent.kill()
    wait_for(lambda: all(map(is_dead, workers)))
    assert parent.communicate()[0] == ""
