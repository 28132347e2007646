"""From the command line and config files to a grid."""

from pathlib import Path

import pytest

from etp_exp.cli import main
from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.request import plan
from etp_exp.experiment.planning.specs import rounds
from etp_exp.paths import config_files
from etp_exp.records import BudgetInfo
from etp_exp.report import plan_warnings

HEAD = "# @package _global_\n"


def cells(*overrides):
    return plan(["+experiment=trial", *overrides], ["conf"]).cells()


def test_with_no_experiment_it_is_the_demo():
    config = compose([])
    assert (config.datasets, config.algorithms) == (("demo_exams",), ("megd", "auto"))
    assert plan_warnings(config.report, 2, len(config.seeds), {"demo_exams": 6}) == []
    assert config.folder == Path("results/demo")


def test_a_grid_from_the_command_line_keeps_out_of_the_demos_folder():
    assert compose(["datasets=[socha]"]).folder == Path("results/custom")


def test_nothing_of_the_demo_leaks_into_an_experiment(lab, capsys):
    lab.write("conf/experiment/bare.yaml", HEAD + "algorithms: [toy]\ndatasets: [tiny]")
    config = compose(["+experiment=bare"], [lab.folder / "conf"])
    assert (config.name, config.seeds, config.limits.given) == ("bare", (1,), False)
    assert main(["+experiment=bare", "--config-dir", "conf"]) == 2
    assert "`limits` has none for tiny/one" in capsys.readouterr().err


@pytest.mark.parametrize("name", config_files("experiment"))
def test_each_of_our_experiments_composes(name):
    assert compose([f"+experiment={name}"]).name == name


def test_a_users_experiment_can_build_on_ours(lab):
    lab.write("conf/experiment/mine.yaml", HEAD + "defaults: [socha_e2sa, _self_]\nseeds: 2")
    config = compose(["+experiment=mine"], [lab.folder / "conf"])
    assert (config.name, config.seeds, config.datasets) == ("mine", (1, 2), ("socha",))


@pytest.mark.parametrize(("text", "seeds"), [("3", (1, 2, 3)), ("[4,7]", (4, 7))])
def test_seeds_are_a_count_or_a_list(text, seeds):
    assert compose([f"seeds={text}"]).seeds == seeds


@pytest.mark.parametrize("folder", ["my results/é (1)", "2024", "it's"])
def test_an_output_folder_is_taken_as_typed(folder):
    assert compose([f"output={folder}"]).folder == Path(folder)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("[]", ["one", "two"]),
        ("two", ["two"]),
        ("['t*',one]", ["one", "two"]),
        ("[tiny/o*]", ["one"]),
    ],
)
def test_instances_are_chosen_by_name_or_glob(lab, text, names):
    assert [cell.instance.name for cell in cells(f"instances={text}")] == names


@pytest.mark.parametrize(
    ("overrides", "one", "two"),
    [
        ([], BudgetInfo(None, itc=1), BudgetInfo(3)),
        (["budget.scale=0.1"], BudgetInfo(None, itc=0.1), BudgetInfo(0.3)),
        (["budget.seconds=10"], BudgetInfo(10), BudgetInfo(10)),
        (["limits.scale=2"], BudgetInfo(None, itc=2), BudgetInfo(6)),
        (["budget.by_instance.one=7"], BudgetInfo(7), BudgetInfo(3)),
        (["budget.itc=5"], BudgetInfo(None, itc=5), BudgetInfo(None, itc=5)),
        (["budget.iterations=1e3"], *[BudgetInfo(None, iterations=1000)] * 2),
    ],
)
def test_the_budget_replaces_or_scales_the_limits(lab, overrides, one, two):
    limits = "limits: {itc: 1, by_instance: {'t*': 3}}"
    lab.write("conf/experiment/trial.yaml", f"{HEAD}algorithms: [toy]\ndatasets: [tiny]\n{limits}")
    assert [cell.budget for cell in cells(*overrides)] == [one, two]


def test_a_variant_has_its_own_label_parameters_and_budget(lab):
    variant = "{long: {base: toy, label: S = 1, set: {scatter.tries: 1}, budget_scale: 5}}"
    file = lab.folder / "conf/experiment/trial.yaml"
    file.write_text(f"{file.read_text()}variants: {variant}")
    plain, long = cells("algorithms=[toy,long]")
    assert (long.planned.algorithm, long.planned.label) == ("long", "S = 1")
    assert [cell.algorithm.stages["scatter"].tries for cell in (plain, long)] == [5, 1]
    assert [cell.budget.iterations for cell in (plain, long)] == [100, 500]


def test_a_parameter_set_on_the_command_line_shows_in_the_label(lab):
    (cell,) = cells("set.toy.scatter.tries=9")
    assert (cell.algorithm.stages["scatter"].tries, cell.label) == (9, "toy (scatter.tries=9)")


def test_a_runs_identity_is_its_content(lab):
    (first,) = cells()
    assert cells("set.toy.scatter.tries=5", "name=other", "workers=7")[0].key == first.key
    lab.write("instances/one.tim", first.instance.path.read_text().replace(" ", "\r\n"))
    assert cells()[0].key == first.key
    changed = [
        cells("set.toy.scatter.tries=6"),
        cells("budget.scale=2"),
        cells("budget.seconds=100"),
    ]
    lab.write("instances/one.tim", (lab.folder / "instances/two.tim").read_text())
    assert len({first.key, *(cell.key for (cell,) in [*changed, cells()])}) == 5


def test_runs_go_in_rounds_and_shards_share_them_evenly(lab):
    grid, seeds = cells("instances=[]", "algorithms=[toy,bad]"), [1, 2, 3]
    whole = rounds(grid, seeds)
    assert [seed for _, seed in whole.values()] == [1] * 4 + [2] * 4 + [3] * 4
    shards = [rounds(grid, seeds, (number, 4)) for number in (1, 2, 3, 4)]
    assert list(map(len, shards)) == [3] * 4
    assert {name for shard in shards for name in shard} == set(whole)


def test_a_dry_run_prints_the_cost_and_touches_nothing(lab, capsys, monkeypatch):
    monkeypatch.setenv("ETP_DATA", str(lab.folder / "data"))
    before = set(lab.folder.iterdir())
    words = ["+experiment=socha_e2sa", "algorithms=[toy]", "dry_run=true", "workers=2"]
    assert main([*words, "-cd", "conf"]) == 0
    printed = capsys.readouterr().out
    assert "= 330 runs" in printed
    assert "at most 38.3 CPU-hours, or 19.2 h on 2 workers" in printed
    assert set(lab.folder.iterdir()) == before


def test_a_dry_run_finds_an_algorithm_that_cannot_serve(lab, capsys):
    assert lab.run("algorithms=[bad]", "set.bad.act.how=refuse", "dry_run=true") == 2
    assert "bad cannot serve one" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("sedes=3", "did you mean 'seeds'"),
        ("+wokers=3", "did you mean 'workers'"),
        ("algoritm=toy", "did you mean 'algorithms'"),
        ("algorithm.scatter.tries=1", "set.ALGORITHM.STAGE.PARAMETER"),
        ("budget.seconds=1,2", "takes one value; to compare budgets"),
        ("set.toy.scatter.tries=1,1", "names 1 twice"),
        ("set.toy.scatter.tries=1,many", "tries must be a whole number"),
        ("set.toy.scatter.tries=range(1,2000)", "1,999 values are over the limit of 1,000"),
        ("set.toy.scatter.tries=shuffle(range(1,99999999999))", "over the limit of 1,000"),
        ("set.toy.scatter.tries=range(1,5,0)", "tries=range(1,5,0)"),
        ("sweep.toy={a:[1,2,3,4,5,6],b:[1,2,3,4,5,6],c:[1,2,3,4,5,6],d:[1,2,3,4,5]}", "1,080 poi"),
        ("seeds=1000000", "limit of 100,000"),
        ("seed=range(0,999999)", "limit of 100,000"),
        pytest.param("seeds=" + "[" * 500, "nested past the limit of 32", id="deep"),
        pytest.param("instances=" + "a," * 6000, "limit of 10,000 characters", id="long"),
        ("set.toy.scatter.tries=interval(1,2)", "etp-exp tune"),
        ("set.bad.scatter.tries=1,2", "unknown algorithm in this grid 'bad'"),
        ("sweep.toy.scatter.tries=[]", "must not be empty"),
        ("algorithms=toy,", "a list without spaces"),
        ("set.toy.scatter=1", "scatter.PARAMETER"),
        ("rerun=stail", "did you mean 'stale'"),
        ("~instances", "instances=[]"),
        ("hydra.run.dir=x", "output=DIR"),
        ("hydra/launcher=ray", "etp-exp submit"),
        ("--config-name=x", "+experiment=NAME"),
        ("-cp", "--config-dir"),
        ("--cfg=hydra", "--cfg job"),
        ("--dry-run", "dry_run=VALUE"),
        ("--multirn", "did you mean '--multirun'"),
        ("budget.secs=3", "did you mean 'budget.seconds'"),
        ("+experiment=trail", "did you mean 'trial'"),
        ("algorithms=[tooy]", "did you mean 'toy'"),
        ("datasets=[tinny]", "did you mean 'tiny'"),
        ("instances=[onne]", "did you mean 'one'"),
        ("limits.by_instance.onne=5", "did you mean 'one'"),
        ("set.tooy.scatter.tries=1", "did you mean 'toy'"),
        ("set.toy.scater.tries=1", "did you mean 'scatter'"),
        ("set.toy.scatter.trys=1", "did you mean 'tries'"),
        ("set.toy.scatter.tries=many", "tries must be a whole number"),
        ("variants.mine.lable=x", "did you mean 'variants.mine.label'"),
        ("variants.mine.label=x", "variants.mine.base is needed"),
        ("variants.toy.base=bad", "the name is taken"),
        ("report.tabels=[]", "did you mean 'tables'"),
        ("algorithms=[]", "algorithms must not be empty"),
        ("seeds=0", "seeds must be"),
        ("seeds=[1,1]", "names 1 twice"),
        ("seeds=[-1]", "seeds must lie"),
        ("seeds=[1,", "cannot read the override seeds=[1,"),
        ("seeds=${nothing}", "nothing"),
        ("workers=0", "workers must be positive"),
        ("workers=two", "workers must be a whole number"),
        ("budget=3", "budget must hold keys"),
        ("budget.seconds=nan", "seconds must be positive and finite"),
        ("budget={seconds:1,itc:1}", "only one of"),
        ("shard=3/2", "shard must look like"),
        ("output=instances/one.tim", "cannot write there"),
        ("--config-dir=nowhere", "no such folder"),
        ("stray]", "is no override"),
    ],
)
def test_bad_input_exits_2_before_ray_starts(lab, without_ray, capsys, override, message):
    assert lab.run(override) == 2
    assert message in capsys.readouterr().err
    assert not without_ray


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("conf/experiment/socha_e2sa.yaml", HEAD, "socha_e2sa.yaml: the name is taken"),
        ("conf/dataset/socha.yaml", "folder: .", "socha.yaml: the name is taken"),
        ("conf/experiment/trial.yaml", "defaults: [trial]", "trial.yaml: its defaults"),
        ("conf/experiment/trial.yaml", HEAD + "sedes: 2", "trial.yaml: unknown key 'sedes'"),
        ("conf/experiment/trial.yaml", HEAD + "seeds: [2", "trial.yaml, line 2: the list"),
        ("instances/one.tim", "41 1 1 2 9", "one.tim"),
        (
            "conf/algorithm/toy.yaml",
            "stages: {a: {_target_: toys.Misbehave, how: refuse}}",
            "choosy",
        ),
    ],
)
def test_a_bad_file_exits_2_before_ray_starts(lab, without_ray, capsys, file, text, message):
    lab.write(file, text)
    assert lab.run() == 2
    assert message in capsys.readouterr().err
    assert not without_ray
    assert not (lab.output / "plan.json").exists()
