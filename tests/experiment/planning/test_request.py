"""Hydra's habits, sweeps, and what is said before a grid runs."""

import json
import shutil
from pathlib import Path

import hydra
import pytest
import yaml
from hydra.core.global_hydra import GlobalHydra

import etp_exp
from etp_exp import InputError
from etp_exp.cli import main
from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.request import plan
from etp_exp.paths import CONF
from etp_exp.records import BudgetInfo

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
        ("reuse=2026.10,my runs (é)", "reuse", ("2026.10", "my runs (é)")),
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
    "limits",
    [
        "limits: {seconds: 9, by_instance: {two: 7}}",
        "limits: {itc: 1, by_instance: {'t*': 7}}",
        "budget: {iterations: 9, by_instance: {two: 7}}",
    ],
)
@pytest.mark.parametrize(
    ("overrides", "one", "two"),
    [
        (["limits.seconds=5"], 5, 5),
        (["limits={seconds:5}"], 5, 5),
        (["budget.seconds=5"], 5, 5),
        (["limits.seconds=5", "limits.by_instance.one=2"], 2, 5),
        (["limits.by_instance={*:3}"], 3, 3),
        (["budget.by_instance={*:3}"], 3, 3),
    ],
)
def test_a_limit_on_the_command_line_beats_all_in_the_file(lab, limits, overrides, one, two):
    lab.write("conf/experiment/trial.yaml", TRIAL + limits)
    cells = plan(["+experiment=trial", "algorithms=toy", *overrides], []).cells()
    assert [cell.budget for cell in cells] == [BudgetInfo(one), BudgetInfo(two)]


def test_a_limit_from_python_beats_the_papers():
    grid = plan(["+experiment=socha_e2sa"], [], {"limits": {"seconds": 5}})
    assert {limit.seconds for limit in grid.limits.values()} == {5}


def test_a_grid_past_the_limit_of_runs_is_refused():
    with pytest.raises(InputError, match="1,100,000 runs, over a grid's limit of 1,000,000"):
        plan(["+experiment=socha_e2sa", "seed=range(0,100000)"], [])


def test_names_with_one_slug_have_folders_of_their_own(lab):
    names = ["a_b", "a b", "a/b", ".a_b", "x" * 60, "x" * 61, "x" * 62]
    folders = [compose([f"name={name}"]).folder for name in names]
    assert len(set(folders)) == len(names)
    assert folders[0] == Path("results/a_b") and {f.parent for f in folders} == {Path("results")}


@pytest.mark.parametrize(
    ("file", "stored"), [("plan.json", "a b"), ("train/plan.json", "a b_train")]
)
def test_a_study_stored_under_its_bare_slug_keeps_that_folder(lab, file, stored):
    lab.write(f"results/a_b/{file}", json.dumps({"experiment": stored}))
    folders = [compose([f"name={name}"]).folder for name in ("a b", "a_b", "a/b")]
    assert folders[0] == Path("results/a_b") and len(set(folders)) == 3


def test_cores_and_clock_survive_variants_settings_and_sweeps(lab):
    stages = "stages: {scatter: {_target_: toys.Scatter}}\n"
    lab.write("conf/algorithm/wide.yaml", stages + "cores: 2")
    lab.write("conf/algorithm/waits.yaml", stages + "clock: wall")
    words = ["algorithms=wide,waits,other", "variants.other.base=wide", "set.wide.scatter.tries=2"]
    grid = plan(["+experiment=trial", *words, "set.waits.scatter.tries=1,2"], [])
    found = [(each.algorithm.cores, each.algorithm.grid_clock) for each in grid.algorithms]
    assert found == [(2, "wall"), (1, "wall"), (1, "wall"), (2, "wall")]


def test_a_stage_of_another_type_is_refused_before_any_download(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("ETP_DATA", str(tmp_path / "data"))
    shutil.copytree(CONF.parent / "examples/own_problem", tmp_path / "mine")
    monkeypatch.chdir(tmp_path / "mine")
    for words in (["datasets=socha"], ["datasets=demo"], ["algorithms=e2sa", "dry_run=true"]):
        assert main(["+experiment=rota", *words]) == 2
        assert "cannot serve the type" in capsys.readouterr().err
    assert not (tmp_path / "data").exists()


def test_run_leaves_the_callers_hydra_alone(lab):
    lab.write("app/config.yaml", "rate: 3\njob: ${hydra:job.name}")
    with hydra.initialize_config_dir(str(lab.folder / "app"), "mine", version_base="1.2"):
        users = GlobalHydra.instance().hydra
        assert etp_exp.run("trial", dry_run=True).empty
        assert GlobalHydra.instance().hydra is users and str(hydra.version.getbase()) == "1.2"
        config = hydra.compose("config", return_hydra_config=True)
        assert (config.rate, config.hydra.job.name) == (3, "mine")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mine.yaml", TRIAL + "seeds: 010"),
        ("mine.yml", TRIAL + "seeds: 10"),
        ("mine.yaml", "---\n" + TRIAL + "seeds: 10\n..."),
        ("mine.yaml", "\ufeff# Mine\r\n" + TRIAL + "seeds: 10\r\n"),
        ("mine.yaml", TRIAL.partition("\n")[2] + "seeds: 10"),
        ("mine.yaml", "defaults: [trial, _self_]\nworkers: 10\nseeds: ${workers}"),
    ],
)
def test_forms_of_an_experiments_file(lab, name, text):
    lab.write(f"conf/experiment/{name}", text)
    assert len(compose(["+experiment=mine"], [lab.folder / "conf"]).seeds) == 10


def test_references_to_references_are_limited(lab):
    lines = [f"k{n + 1}: {[f'${{k{n}}}'] * 9}" for n in range(9)]
    lab.write("conf/experiment/mine.yaml", "\n".join(["k0: 1", *lines]))
    with pytest.raises(InputError, match=r"mine\.yaml: references repeat more than the limit"):
        plan(["+experiment=mine"], [])
