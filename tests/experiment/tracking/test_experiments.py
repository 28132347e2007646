"""Unlike grids get an experiment each, and the user is told how to open it."""

import json
import shutil
from pathlib import Path

import pytest

from etp_exp.experiment.tracking import cells, receipt
from etp_exp.records import BudgetInfo
from tests.experiment.tracking.conftest import sql
from tests.report.fabricated import sample, write

SHORT = sample("a", "x", [30, 31], budget=BudgetInfo(0.3))


def limits(study):
    """The limits of the single runs in each experiment, from the oldest."""
    client, found = study.client, {}
    for each in sorted(client.search_experiments(), key=lambda each: each.experiment_id)[1:]:
        runs = client.search_runs([each.experiment_id], "params.seed != ''")
        found[each.name.partition(" grid")[0]] = [run.data.params["budget.seconds"] for run in runs]
    return found


@pytest.mark.parametrize("folder", ["results", "other"])
def test_a_grid_with_another_limit_takes_the_name_and_mixes_with_nothing(study, either_way, folder):
    study.track()
    study.track(write(Path(folder), SHORT))
    assert limits(study) == {"trial (earlier": ["60.0"] * 2, "trial": ["0.3"] * 2}
    study.track(write(study.folder, sample("a", "x", [10, "failed"])))
    assert limits(study) == {"trial": ["60.0"] * 2, "trial (earlier": ["0.3"] * 2}


def test_only_unlike_cells_are_kept_apart():
    company = cells.Company({"1": cells.Setup("a", "socha", "x", 60)})
    assert company.admits({"2": cells.Setup("b", "socha", "x", 60)})
    assert company.admits({"2": cells.Setup("a", "carter", "y", 300)})
    assert not company.admits({"2": cells.Setup("a", "socha", "x", 60)})  # other parameters
    assert not company.admits({"2": cells.Setup("b", "socha", "y", 5)})


def test_an_older_store_that_mixes_grids_gets_no_run_twice(study):
    study.track()
    study.track(write(Path("other"), SHORT))
    sql("UPDATE runs SET experiment_id = 2")
    sql("DELETE FROM experiment_tags WHERE experiment_id = 1")
    sql("DELETE FROM experiments WHERE experiment_id = 1")
    for folder in ("results", "other"):
        study.track(folder)
    assert [sorted(each) for each in limits(study).values()] == [["0.3", "0.3", "60.0", "60.0"]]


def test_each_view_is_listed_once_under_an_address_that_stays_in_model_training(study):
    for _ in range(2):
        study.track()
    tags = study.client.get_experiment_by_name("trial").tags
    views = {key.split(".")[2]: json.loads(text) for key, text in tags.items() if "View" in key}
    listed = {view["name"]: key for key, view in views.items() if "name" in view}
    assert listed.keys() == {"algorithms", "costs"}
    for name, key in listed.items():
        assert key.startswith(f"{name}&workflowType=machine_learning")
        assert views[name] == json.loads(views[key]["state"])


def test_the_printed_command_names_a_store_that_is_elsewhere(study, store, monkeypatch, capsys):
    study.track()
    assert capsys.readouterr().out.endswith(" mlflow ui`\n")
    elsewhere = shutil.copy(store, store.with_name("our store.db"))
    endings = {
        f"sqlite:///{elsewhere.name}": f" --backend-store-uri 'sqlite:///{elsewhere}'`",
        "postgresql://ada:secret@localhost/runs": ' --backend-store-uri "$MLFLOW_TRACKING_URI"`',
    }
    for uri, ending in endings.items():
        monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
        assert receipt.directions(study.folder)[1].endswith(ending)
