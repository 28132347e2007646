import pytest

from etp_exp import InputError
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
