from dataclasses import make_dataclass

import pytest

from etp_exp import InputError
from etp_exp.experiment.planning.specs import info_of
from etp_exp.kit import Stage, added
from etp_exp.solver.algorithm import available, build, load


@pytest.mark.parametrize("name", available())
def test_a_resolved_config_builds_the_same_stages(name):
    algorithm = load(name)
    assert build(name, algorithm.config).stages == algorithm.stages


def test_equal_numbers_give_one_config():
    assert repr(load("e2sa", {"anneal.a": 10}).config) == repr(load("e2sa").config)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("e2as", {}, "did you mean 'e2sa'"),
        ("e2sa", {"aneal.beta": 1}, "did you mean 'anneal'"),
        ("e2sa", {"anneal.bta": 1}, "did you mean 'beta'"),
        ("e2sa", {"anneal.beta": "hot"}, "e2sa.yaml: stage anneal: beta must be a number"),
        ("e2sa", {"anneal.beta": -1}, "beta must be positive"),
        ("tssp", {"search.cost": "sise"}, "did you mean 'size'"),
        ("tssp", {"search.perturb": 1}, "true or false"),
        ("tssp", {"search._target_": "etp_exp.algorithms.Tabusearch"}, "mean 'TabuSearch'"),
        ("tssp_sar", {"anneal.mix": [1, 2]}, "three shares"),
    ],
)
def test_a_mistake_is_named(name, settings, message):
    with pytest.raises(InputError, match=message):
        load(name, settings)


@pytest.mark.parametrize("text", ["", "stages: [", "- 1", "stages: {a: 1}", "stages: {a: {}}"])
def test_a_malformed_file_is_named(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=r"mine\.yaml"):
        load(str(tmp_path / "mine.yaml"))


@pytest.fixture
def release(tmp_path, monkeypatch):
    """Load an algorithm whose one stage has these fields beside `k`."""
    (file := tmp_path / "mine.yaml").write_text("stages: {s: {_target_: pytest.Mine}}")

    def loaded(*fields, **settings):
        body = {"__call__": lambda *_: None}
        fields = [("k", int, 1), *fields]
        kind = make_dataclass("Mine", fields, bases=(Stage,), namespace=body, frozen=True)
        monkeypatch.setattr(pytest, "Mine", kind, raising=False)
        return info_of(load(str(file), {f"s.{key}": value for key, value in settings.items()}))

    return loaded


def test_an_added_parameter_is_recorded_but_keeps_the_ids(release):
    before, after = release(), release(("mix", tuple[float, ...], added((1, 0), old=(1, 0))))
    assert after.hash == before.hash != release(("mix", int, 0)).hash
    assert after.stages["s"]["mix"] == (1, 0)
    assert release(("mix", tuple[float, ...], added((), old=(1, 0))), mix=[1, 0]).hash == after.hash


def test_a_changed_default_makes_new_runs_and_old_ones_repeat_with_the_old_value(release):
    before, after = release(), release(("restarts", int, added(3, old=0)))
    assert after.hash != before.hash
    again = build("mine", before.stages)
    assert (again.stages["s"].restarts, info_of(again).hash) == (0, before.hash)


def test_a_table_of_a_stage_is_taken_as_written(release):
    info = release(("weights", dict[int, float] | None, None), weights={1: 2})
    assert repr(info.stages["s"]["weights"]) == "{1: 2}"
