"""MLflow holds each run once, whatever happens to it meanwhile."""

import socket
import sqlite3
import sys
from contextlib import closing, suppress
from dataclasses import replace
from urllib.request import ProxyHandler, build_opener

import pytest

from etp_exp.cli import main
from etp_exp.errors import InputError
from etp_exp.experiment.tracking import download_records, entries, mirror, store
from etp_exp.records import read_plan

pytestmark = pytest.mark.usefixtures("without_ray")


def test_the_store_follows_the_records(lab):
    from mlflow import MlflowClient

    words = ["algorithms=[bad,toy]", "seeds=1"]
    assert lab.run(*words) == 1
    failed, run = lab.tracked()
    assert (failed.info.status, failed.data.tags["error"]) == ("FAILED", "ValueError: no luck")
    client, record = MlflowClient(), lab.records()[1]
    assert run.data.params.items() >= {"instance": "one", "scatter.tries": "5"}.items()
    assert run.data.metrics["cost"] == record.outcome.cost
    assert client.get_metric_history(run.info.run_id, "trajectory/best_cost")
    assert {file.path for file in client.list_artifacts(run.info.run_id)} == {
        "record.json",
        "solution.sln",
    }
    assert mirror.is_current(lab.output, "trial")

    # A failed run is replaced by its second try, and so is one that was only half logged.
    lab.write("mended")
    lab.run(*words, "mlflow=false")
    assert not mirror.is_current(lab.output, "trial")
    client.update_run(run.info.run_id, "RUNNING")
    for _ in range(2):
        assert main(["track", str(lab.output)]) == 0
        assert [run.info.status for run in lab.tracked()] == ["FINISHED"] * 2

    client.delete_experiment(run.info.experiment_id)
    assert not mirror.is_current(lab.output, "trial")
    assert main(["track", str(lab.output)]) == 0
    assert len(lab.tracked()) == 2

    with pytest.raises(InputError, match="did you mean 'trial'"):
        download_records("trail", lab.folder / "copy")
    assert mirror.is_current(lab.output, "trial")
    with closing(sqlite3.connect("mlflow.db")) as database, database:  # as in a store made anew
        database.execute("UPDATE experiments SET creation_time = creation_time + 1")
    assert not mirror.is_current(lab.output, "trial")
    assert main(["track", str(lab.output)]) == 0
    assert mirror.is_current(lab.output, "trial")
    (lab.folder / "mlflow.db").unlink()
    assert not mirror.is_current(lab.output, "trial")
    assert not (lab.folder / "mlflow.db").exists()

    partial = replace(record, outcome=replace(record.outcome, feasible=False, notes={"../a%": 1}))
    keys = {key for key, _, _ in entries.metrics(partial)}
    assert "cost" not in keys
    assert "notes/_/a_" in keys


def test_a_store_whose_creation_was_cut_short_is_created_anew(lab):
    from mlflow import MlflowClient
    from sqlalchemy import Engine, event

    def strike(connection, cursor, statement, *_):
        """Once a migration has changed the schema, and before it is noted as done."""
        if statement.lstrip().startswith("ALTER TABLE"):
            raise KeyboardInterrupt

    file = lab.write("mlflow.db")
    event.listen(Engine, "after_cursor_execute", strike)
    try:
        with pytest.raises(KeyboardInterrupt):
            store.Store("trial", lab.output)
    finally:
        event.remove(Engine, "after_cursor_execute", strike)
    assert file.read_bytes() == b""
    assert list(lab.folder.glob(".mlflow.db*"))

    lab.write("mlflow.db-journal", "of a database that has been deleted")
    assert store.Store("trial", lab.output).complete() == set()
    assert {path.name for path in lab.folder.glob("*mlflow.db*")} <= {"mlflow.db", "mlflow.db.lock"}
    places = {found.name: found.artifact_location for found in MlflowClient().search_experiments()}
    assert places == {"Default": f"{lab.folder}/mlruns/0", "trial": f"{lab.folder}/mlruns/1"}


def test_runs_outlast_an_unreachable_server_and_are_logged_later(lab, monkeypatch, capsys):
    with socket.socket() as reserved:  # bound and not listening, so it refuses
        reserved.bind(("127.0.0.1", 0))
        port = reserved.getsockname()[1]
        uri = f"http://127.0.0.1:{port}"
        monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        assert lab.run() == 0
    assert "MLflow lacks some runs" in capsys.readouterr().out
    assert len(lab.records()) == 2

    def answers():
        with suppress(OSError):
            return build_opener(ProxyHandler({})).open(f"{uri}/health", timeout=5).status == 200

    monkeypatch.setenv("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    options = [f"--port={port}", "--workers=1", "--backend-store-uri=sqlite:///server.db"]
    lab.spawn(
        [sys.executable, "-m", "mlflow", "server", "--host=127.0.0.1", *options], "server.log"
    )
    lab.wait_for(answers)
    assert lab.run("seeds=3") == 0
    assert len(lab.visits()) == 3
    assert [run.data.params["seed"] for run in lab.tracked(uri)] == ["1", "2", "3"]

    download_records("trial", lab.folder / "copy")
    assert lab.records(lab.folder / "copy") == lab.records()
    assert read_plan(lab.folder / "copy") == read_plan(lab.output)
