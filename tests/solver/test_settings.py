"""A group of settings is set, swept and recorded like any other parameters."""

import pytest

import etp_exp
from etp_exp import InputError
from etp_exp.algorithms import Auto
from etp_exp.algorithms.auto.settings import ExamSettings
from etp_exp.cli import main
from etp_exp.experiment.planning.algorithms import grid_algorithms
from etp_exp.experiment.planning.composing import compose
from etp_exp.solver.algorithm import build, load
from etp_exp.solver.choosing import choose
from etp_exp.tuning.space import Space

USUAL = {"_target_": "etp_exp.algorithms.Auto", "without": ()}


def test_only_settings_that_differ_from_their_defaults_are_in_a_runs_id():
    assert load("auto").identity == [USUAL]
    assert load("auto", {"search.exams.kicks": ExamSettings.kicks}).identity == [USUAL]
    assert load("auto", {"search.exams.kicks": 3.0}).identity == [USUAL | {"exams.kicks": 3}]


def test_every_way_of_giving_a_setting_makes_the_same_stage(tmp_path):
    wanted = Auto(exams=ExamSettings(kicks=3, hot=0.5))
    file = tmp_path / "mine.yaml"
    file.write_text("stages: {search: {_target_: etp_exp.algorithms.Auto, exams: {hot: 0.5}}}")
    algorithms = [
        load("auto", {"search.exams.kicks": 3, "search.exams.hot": 0.5}),
        load(str(file), {"search.exams": {"kicks": 3}}),
        choose({"search": Auto(exams=ExamSettings(kicks=3))}, {"search.exams.hot": 0.5}),
    ]
    for algorithm in algorithms:
        assert algorithm.stages["search"] == wanted
        assert build("again", algorithm.config).stages["search"] == wanted
        assert algorithm.identity == algorithms[0].identity


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("exams.kick", 3, "did you mean 'exams.kicks'"),
        ("exams.kicks", -1, "exams.kicks must be a whole number from 0 up"),
        ("exams.pilot_share", 1, "exams.pilot_share must be between 0 and 1"),
        ("exams", 3, "exams must hold keys with values"),
    ],
)
def test_a_wrong_setting_is_named(key, value, message):
    with pytest.raises(InputError, match=message):
        load("auto", {f"search.{key}": value})


def test_a_tuning_can_range_over_a_setting_from_its_default():
    span = {"low": ExamSettings.kicks, "high": 30}
    space = Space({"search": {"exams.kicks": span}}, lambda point: load("auto", point))
    (point,) = space.propose([], 1, seed=1)
    assert load("auto", space.settings(point)).stages["search"].exams.kicks in range(14, 31)


def test_a_sweep_reaches_a_setting(tmp_path, capsys):
    sweep = {"auto": {"search": {"exams": {"kicks": [0, ExamSettings.kicks]}}}}
    etp_exp.run(algorithms="auto", datasets="demo", sweep=sweep, output=tmp_path, dry_run=True)
    assert "auto (search.exams.kicks=0)" in capsys.readouterr().out


def test_settings_of_one_group_from_a_variant_and_from_set_add_up():
    words = ["algorithms=mine", "datasets=demo", "variants.mine.base=auto"]
    words += ["variants.mine.set.search.exams.kicks=3", "set.mine.search.exams.hot=0.5"]
    (mine,) = grid_algorithms(compose(words), [], {})
    assert mine.algorithm.stages["search"].exams == ExamSettings(kicks=3, hot=0.5)
    assert mine.label == "mine (search.exams.hot=0.5)"


def test_solve_takes_a_setting(capsys):
    assert main(["solve", "demo/demo1", "set.search.post_enrolment.affinity=-1"]) == 2
    assert "post_enrolment.affinity must be finite, and 0 or more" in capsys.readouterr().err
