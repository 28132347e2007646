"""Released names, parameters, flags and keys stay. New ones may be added, if they are optional."""

import dataclasses
import inspect
import json
import re
from pkgutil import resolve_name

import pytest
import yaml

import etp_exp
from etp_exp.cli import main
from etp_exp.datasets import dataset
from etp_exp.kit import Run, Score, Search
from etp_exp.solver.run import Budget
from etp_exp.tuning.keys import Tuning
from tests.release.pins import HERE, problem

INTERFACE = json.loads((HERE / "interface.json").read_text())


def test_the_names_are_still_exported():
    for module, names in INTERFACE["names"].items():
        assert set(names) <= set(resolve_name(module).__all__)
        assert all(hasattr(resolve_name(module), name) for name in names)


def test_the_functions_take_their_arguments_by_place_and_by_name():
    for name, released in INTERFACE["parameters"].items():
        signature = inspect.signature(resolve_name(name))
        by_place = [parameter for parameter in released if not parameter.startswith("*")]
        assert list(signature.parameters)[: len(by_place)] == by_place, name
        signature.bind(**{parameter.lstrip("*"): None for parameter in released})


def test_a_score_takes_its_unplaced_events_by_place_and_by_name():
    assert Score(2, 7) == Score(unplaced=2, cost=7)
    assert Score(2, 7).unplaced == 2


def test_the_commands_keep_their_flags(capsys):
    for command, flags in INTERFACE["flags"].items():
        with pytest.raises(SystemExit, match="0"):
            main([command, "--help"])
        assert set(flags) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out)), command


def test_the_objects_keep_their_attributes():
    result = etp_exp.solve(problem("course"), "tssp", iterations=1000)
    run = Run(Budget(iterations=1), seed=1)
    search = Search(problem("course"), result.timetable, run)
    found = result, result.verdict, result.timetable, problem("course"), run, search
    objects = {type(each): each for each in (*found, search.state, search.score)}
    for name, attributes in INTERFACE["attributes"].items():
        assert [a for a in attributes if not hasattr(objects[resolve_name(name)], a)] == [], name


def test_the_json_output_keeps_its_keys(enter, capsys):
    enter("study")
    instance = "instances/course/course.tim"
    arguments = {
        "solve": [instance, "--algorithm=tssp", "--iterations=1000", "--out=best.sln"],
        "check": [instance, "best.sln"],
        "describe": [instance],
        "status": ["results/stored2"],
    }
    for command, keys in INTERFACE["json"].items():
        assert main([command, *arguments[command], "--json"]) == 0
        printed = json.loads(capsys.readouterr().out)
        assert set(keys) <= set(printed[instance] if command == "describe" else printed), command


def test_the_configs_keep_their_keys(enter, capsys):
    enter("study")
    assert main(["--cfg", "job"]) == 0
    config = yaml.safe_load(capsys.readouterr().out)
    for key in INTERFACE["experiment_keys"]:
        section, _, name = key.rpartition(".")
        assert name in (config[section] if section else config), key
    for kind, keys in ((dataset._Keys, "dataset_keys"), (Tuning, "tuning_keys")):
        assert set(INTERFACE[keys]) <= {field.name for field in dataclasses.fields(kind)}
