"""Hydra's habits, sweeps, and what is said before a grid runs."""

import pytest
import yaml

from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.request import plan

TRIAL = "# @package _global_\nalgorithms: [toy, bad]\ndatasets: [tiny]\n"


def planned(*overrides):
    grid = plan(["+experiment=trial", "instances=one", *overrides], [])
    return [cell.planned for cell in grid.cells()]


@pytest.mark.parametrize(
    ("override", "key", "value"),
    [
        ("algorithm=e2sa,auto", "algorithms", ("e2sa", "auto")),
        ("+algorithm=auto", "algorithms", ("auto",)),
        ("algorithms=choice(e2sa,auto)", "algorithms", ("e2sa", "auto")),
        ("dataset=socha", "datasets", ("socha",)),
        ("instances=easy*,hard01,'a,b'", "instances", ("easy*", "hard01", "a,b")),
        ("seed=3", "seeds", (3,)),
        ("seed=4,2", "seeds", (4, 2)),
        ("seeds=4,2", "seeds", (4, 2)),
        ("seed=range(5,7)", "seeds", (5, 6)),
        ("rerun=stale,starved", "rerun", ("stale", "starved")),
        ("output=a,b", "output", "a,b"),
    ],
)
def test_singular_keys_and_comma_lists(override, key, value):
    assert getattr(compose([override]), key) == value


def test_swept_parameters_multiply(lab):
    cells = planned("algorithms=toy,bad", "set.bad.scatter.tries=1,2", "set.bad.act.how=lie,hang")
    assert [(cell.sweep_of, *cell.sweep.values()) for cell in cells] == [
        (None,),
        *(("bad", tries, how) for tries in (1, 2) for how in ("lie", "hang")),
    ]
    assert cells[1].label == "bad (scatter.tries=1, act.how=lie)"
    assert len({cell.algorithm for cell in cells}) == len({cell.key for cell in cells}) == 5


def test_a_files_sweep_is_the_command_lines_and_gives_way_to_it(lab):
    typed = planned("set.toy.scatter.tries=1,5")
    sweep = "limits: {iterations: 100}\nsweep: {toy: {scatter.tries: [1, 5]}}"
    lab.write("conf/experiment/trial.yaml", TRIAL + sweep)
    assert planned("algorithms=toy") == typed
    assert [cell.label for cell in planned("algorithms=bad")] == ["bad"]
    assert planned("set.toy.scatter.tries=7")[0].label == "toy (scatter.tries=7)"
    assert len(planned("algorithms=toy", "set.toy.scatter.tries=7,8,9")) == 3


def test_lists_can_be_swept():
    grid = plan(["algorithm=tssp_sar", "set.tssp_sar.anneal.mix=[1,0,0],[0.5,0.5,0]"], [])
    assert [each.sweep["anneal.mix"] for each in grid.algorithms] == [(1, 0, 0), (0.5, 0.5, 0)]


def test_the_printed_config_is_an_experiment_that_plans_the_same(lab, capsys):
    words = ["-m", "set.toy.scatter.tries=1,2", "seed=3,4"]
    assert lab.run(*words, "--cfg", "job") == 0
    text = capsys.readouterr().out
    assert yaml.safe_load(text)["seeds"] == [3, 4] and not lab.output.exists()
    lab.write("conf/experiment/copy.yaml", text)
    assert plan(["experiment=copy"], []).config == plan(["experiment=trial", *words[1:]], []).config


@pytest.mark.parametrize(
    ("overrides", "warns"),
    [
        (["limits.seconds=1"], True),
        (["limits.seconds=1", "instances=one"], False),
        (["budget.seconds=1"], False),
        ([], False),
    ],
)
def test_a_limit_that_by_instance_beats_gets_a_warning(lab, capsys, overrides, warns):
    lab.write("conf/experiment/trial.yaml", TRIAL + "limits: {seconds: 9, by_instance: {two: 5}}")
    assert lab.run(*overrides, "dry_run=true") == 0
    assert ("tiny/two; budget.seconds=1 applies to all" in capsys.readouterr().err) == warns
