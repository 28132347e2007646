import csv
import shutil

import pytest

from etp_exp.cli import main
from etp_exp.config.folders import config_folders
from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.session import Session
from etp_exp.records import read_plan
from etp_exp.solver.algorithm import load
from etp_exp.tuning.keys import compose
from etp_exp.tuning.space import Space
from tests.experiment.conftest import lab, without_ray  # noqa: F401

DIAL = """
from dataclasses import dataclass
import numpy as np
from etp_exp.kit import Stage, Timetable

@dataclass(frozen=True)
class Dial(Stage):
    "It leaves out as many events as x is away from 30."
    x: int = 5
    y: float = 1.0
    mood: str = "calm"

    def __post_init__(self):
        self.require(self.x <= 40, "x", "at most 40")
        self.require(self.mood != "picky" or self.x == 5, "mood", "calm at that x")

    def __call__(self, problem, timetable, run):
        with open("visits", "a") as file:
            print(run.seed, 0, file=file)
        assert self.mood != "angry"
        kept = np.arange(len(problem.events)) >= abs(self.x - 30)
        return Timetable(np.where(kept, np.arange(len(kept)), -1), np.where(kept, 0, -1))
"""
TUNING = """
algorithm: dial
parameters:
  turn: {x: {low: 10, high: 40}, y: {low: 0.1, high: 10, log: true}}
trials: 14
train: {datasets: [tiny], instances: [one], seeds: 2}
test: {datasets: [tiny], instances: [two], seeds: 3}
limits: {iterations: 10}
mlflow: false
"""


@pytest.fixture
def site(lab, without_ray, monkeypatch):  # noqa: F811
    lab.write("conf/dial.py", DIAL)
    lab.write("conf/algorithm/dial.yaml", "stages: {turn: {_target_: dial.Dial}}")
    lab.write("conf/tuning/knob.yaml", TUNING)
    monkeypatch.setattr("etp_exp.cli.tune.report_on", lambda *_: "")
    return lab


def tune(*words):
    return main(["tune", "+tuning=knob", "--config-dir=conf", *words])


def trials(folder):
    with (folder / "trials.csv").open() as stream:
        return list(csv.DictReader(stream))


def test_held_out_runs_that_do_not_fit_are_left_to_the_next_job_if_this_one_has_advanced(
    site, monkeypatch
):
    searched = site.folder / "results/knob/trials.csv"
    monkeypatch.setattr(WallTime, "admits", lambda *_: not searched.exists())
    assert [tune("trials=1"), tune("trials=1")] == [75, 2]


def test_the_best_trial_is_written_and_tested_on_held_out_instances_and_seeds(site):
    assert tune() == 0
    output = site.folder / "results/knob"
    rows = trials(output)
    assert [row["trial"] for row in rows] == list(map(str, range(15)))
    assert all(int(row["unplaced"]) == 2 * abs(int(row["turn.x"]) - 30) for row in rows)
    winner = load("knob_tuned", folders=[output]).stages["turn"]
    assert 2 * abs(winner.x - 30) == min(int(row["unplaced"]) for row in rows)

    assert {(r.instance.name, r.seed) for r in site.records(output / "train")} == {
        ("one", 1),
        ("one", 2),
    }
    assert len(read_plan(output / "train").cells) == 15
    held_out = site.records(output / "test")
    assert [(r.algorithm.stages["turn"]["x"], r.instance.name, r.seed) for r in held_out] == [
        (x, "two", seed) for x in (5, winner.x) for seed in (3, 4, 5)
    ]


def test_an_interrupted_search_goes_on_to_the_same_end_and_repeats_no_run(site, monkeypatch):
    assert tune("output=whole") == 0
    runs, store, stored = len(site.visits()), Session._store, []

    def interrupt(session, record):
        stored.append(store(session, record))
        if len(stored) == 27:  # in the last batch, where TPE has taken over from random draws
            raise KeyboardInterrupt
        return stored[-1]

    monkeypatch.setattr(Session, "_store", interrupt)
    assert tune("output=parts") == 130
    assert len(trials(site.folder / "parts")) == 13
    assert tune("output=parts") == 0
    assert trials(site.folder / "parts") == trials(site.folder / "whole")
    assert len(stored) == runs


def test_trials_that_fail_or_are_rejected_do_not_win(site):
    assert tune("parameters.turn.mood=[calm,angry,picky]", "trials=8") == 0
    rows = trials(site.folder / "results/knob")
    assert {(row["turn.mood"], row["failed"]) for row in rows} == {
        ("calm", "0"),
        ("angry", "2"),
        ("picky", "2"),
    }
    assert load("results/knob/algorithm/knob_tuned.yaml").stages["turn"].mood == "calm"


def test_a_setting_that_loses_on_the_held_out_runs_leaves_no_config(site, capsys):
    config = site.folder / "results/knob/algorithm/knob_tuned.yaml"
    assert tune("parameters.turn.x=[20]", "trials=1") == 0
    earlier = config.read_text()
    assert tune("parameters.turn.x=[1,2]", "trials=1") == 0
    out = capsys.readouterr().out
    assert "did not beat the defaults" in out and "keep the defaults" in out
    assert not config.exists()
    assert [file.read_text() for file in site.folder.rglob(config.name)] == [earlier]


def test_winning_on_the_training_runs_is_not_enough(site):
    site.write("conf/dial.py", DIAL.replace("self.x - 30", "self.x - (30 if run.seed < 3 else 5)"))
    assert tune("parameters.turn.x=[30]", "trials=1") == 0
    assert not list(site.folder.rglob("*_tuned.yaml"))


def test_proposals_gather_where_the_results_are_good(site):
    config_folders(["conf"])
    space = Space(
        {"turn": {"y": {"low": 0, "high": 100}}},
        lambda settings: load("conf/algorithm/dial.yaml", settings),
    )
    points = []
    for _ in range(15):
        points += space.propose(sorted(points, key=lambda p: abs(p["turn.y"] - 80)), 4, seed=1)
    near = sum(abs(point["turn.y"] - 80) < 10 for point in points[-20:])
    assert near >= 10  # random draws would put 4 there


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("+tuning=nob", "did you mean 'knob'"),
        ("trails=3", "did you mean 'trials'"),
        ("trials=0", "trials must be positive"),
        ("parameters={}", "parameters must give"),
        ("parameters.turn.mod=[calm]", "did you mean 'mood'"),
        ("parameters.tun.x=[1]", "did you mean 'turn'"),
        ("parameters.turn.x=3", "a list of choices"),
        ("parameters.turn.x.high=41", "at most 40"),
        ("parameters.turn.x.low=1.5", "a whole number"),
        ("parameters.turn.x.low=40", "low must be less than high"),
        ("parameters.turn.y.low=0", "low must be positive"),
        ("test.instances=[one,two]", "train has tiny/one too"),
        ("test.instances=twin", "equals"),
        ("test.seeds=[2,9]", "train.seeds has 2 too"),
        ("train.seeds=0", "seeds must not be empty"),
        ("shard=1/2", "no shards"),
    ],
)
def test_bad_input_is_refused_before_any_run(override, cause, site, capsys):
    shutil.copy("instances/one.tim", "instances/twin.tim")
    assert tune(override) == 2
    assert cause in capsys.readouterr().err
    assert not site.visits()


@pytest.mark.parametrize(
    ("text", "output"), [("null", None), ("'a b'", "a b"), ("1e3", "1e3"), ("a: [b", "a: [b")]
)
def test_text_is_overridden_as_in_an_experiment(text, output):
    assert compose(["+tuning=socha_e2sa", f"output={text}"], []).output == output


def test_the_built_in_tuning_is_sound(capsys):
    assert main(["tune", "+tuning=socha_e2sa", "dry_run=true"]) == 0
    assert "60 trials" in capsys.readouterr().out


def test_comma_lists_work_as_in_an_experiment():
    tuning = compose(["+tuning=socha_e2sa", "train.instances=easy*,hard01", "test.seeds=7,9"], [])
    assert (tuning.train.instances, tuning.seeds("test")) == (("easy*", "hard01"), (7, 9))
