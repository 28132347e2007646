"""A dataset's formulation, terms and weights."""

import json
import sys

import pytest

from etp_exp import InputError, read
from etp_exp.datasets import load_dataset

MODULE = "from etp_exp.terms import DayCost\nlate = DayCost('late', lambda busy: {}, weight=3)\n"


@pytest.fixture
def first(tmp_path, monkeypatch):
    """The first instance of a dataset, from its config text and the body of its own term."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "dataset").mkdir()

    def load(text, body="busy[-1]"):
        (tmp_path / "dataset" / "mine.yaml").write_text(text)
        (tmp_path / "my_terms.py").write_text(MODULE.format(body))
        sys.modules.pop("my_terms", None)
        dataset = load_dataset("mine", [tmp_path])
        return dataset.instances(dataset.names()[:1])[0]

    yield load
    sys.modules.pop("my_terms", None)


GENERATED = "generate: {a: {format: tim, events: 10}}\n"


def test_a_records_options_give_the_problem_with_its_terms_and_weights(first):
    instance = first(GENERATED + "terms: [windows, my_terms.late]\nweights: {single: 0, late: 2}")
    problem = read(instance.path, **json.loads(json.dumps(instance.options)))
    weights = {term.name: term.weight for term in problem.objective}
    assert weights == {"end_of_day": 1, "three_in_row": 1, "single": 0, "windows": 1, "late": 2}


def test_a_terms_costs_enter_the_identity_and_not_how_they_are_written(first):
    config = GENERATED + "terms: my_terms.late"
    instance = first(config, "busy[-1]")
    assert first(config, "int(busy[8])").options == instance.options
    assert first(config, "busy[-2]").options != instance.options
    with pytest.raises(InputError, match=r"the term my_terms\.late has changed"):
        read(instance.path, **instance.options)
    assert first(GENERATED).options == {"goal": "cost"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("terms: [my_terms.early]", "cannot load the term my_terms.early: AttributeError"),
        ("terms: [my_terms.DayCost]", "is not a term"),
        ("terms: [window]", "dataset mine: unknown term 'window'"),
        ("weights: {single: 1.5}", "weights.single must be a whole number"),
        ("formulation: UD7", "unknown formulation 'UD7'"),
    ],
)
def test_bad_keys_are_refused(first, keys, message):
    with pytest.raises(InputError, match=message):
        first(GENERATED + keys)


@pytest.mark.parametrize(
    ("keys", "suffix", "benchmark"),
    [
        ("", ".ctt", "itc2007_cb/comp01"),
        ("formulation: UD2", ".ctt", "itc2007_cb/comp01"),
        ("formulation: UD1", ".ctt", "itc2007_cb_ud1/comp01"),
        ("formulation: UD4", ".ectt", "itc2007_cb_ud4/comp01"),
        ("weights: {room_stability: 2}", ".ctt", None),
        ("terms: [travel_distance]", ".ectt", None),
        ("goal: feasibility", ".ctt", None),
    ],
)
def test_published_figures_apply_only_to_their_own_objective(data, first, keys, suffix, benchmark):
    instance = first(f"benchmark: itc2007_cb\n{keys}")
    assert (instance.path.suffix, instance.benchmark) == (suffix, benchmark)


def test_two_instances_of_one_content_keep_their_own_figures(data):
    for instance in load_dataset("itc2007_cb").instances(["comp03", "comp15"]):
        assert instance.benchmark == f"itc2007_cb/{instance.name}"
