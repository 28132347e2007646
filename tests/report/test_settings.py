import pytest

from etp_exp.errors import InputError
from etp_exp.report import check_settings
from etp_exp.report.collecting import collect
from tests.report.fabricated import sample, write


def test_shared_options_reach_every_request_that_lacks_its_own():
    tables = ["tests", {"kind": "tests", "alpha": 0.1}]
    settings = check_settings({"alpha": 0.01, "measure": "seconds_to_feasible", "tables": tables})
    assert [request.alpha for request in settings.tables] == [0.01, 0.1]
    assert settings.standard("convergence").measure == "unplaced"


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"table": []}, "did you mean 'tables'"),
        ({"tables": ["result"]}, "tables: unknown kind 'result'; did you mean 'results'"),
        ({"tables": [{"name": "t"}]}, "needs a kind"),
        ({"tables": [3]}, "must hold keys with values"),
        ({"tables": [{"kind": "published", "published": ["goh217"]}]}, "did you mean 'goh2017'"),
        (
            {"plots": [{"kind": "run", "measure": "seconds"}]},
            "must be cost, unplaced or infeasibility",
        ),
        ({"plots": [{"kind": "run", "seed": "one"}]}, "seed must be a whole number"),
        ({"measure": "costs"}, "did you mean 'cost'"),
        ({"alpha": 5}, "between 0 and 1"),
        ({"statistics": ["medain"]}, "did you mean 'median'"),
    ],
)
def test_a_mistake_is_named(section, message):
    with pytest.raises(InputError, match=message):
        check_settings(section)


def test_merged_experiments_keep_their_own_datasets_and_measures(tmp_path):
    timed = {"measure": "seconds_to_feasible", "tables": ["study"], "plots": ["run"]}
    write(tmp_path / "1", sample("a", "x", [1], dataset="one"), report=timed)
    write(tmp_path / "2", sample("b", "x", [1], dataset="two"), report={"tables": ["study"]})
    settings = check_settings(collect(tmp_path).settings)
    scopes = [(request.datasets, request.measure) for request in settings.tables]
    assert scopes == [(("one",), "seconds_to_feasible"), (("two",), None)]
    assert settings.standard("results").measure is None
