"""A grid's runs are all in MLflow when it ends, whatever happens to the logging meanwhile."""

import os
import signal
import socket
import sys
import time
from collections import deque
from contextlib import suppress
from io import StringIO
from itertools import count
from unittest.mock import Mock
from urllib.request import ProxyHandler, build_opener

import pytest
from rich.console import Console

from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.tracking import download_records, logger, logging_process, receipt
from etp_exp.records import read_plan
from tests.report.fabricated import sample, write


@pytest.mark.system
def test_a_logging_process_that_is_suspended_or_killed_holds_up_nothing(study, monkeypatch, caplog):
    faults, start = [signal.SIGSTOP, signal.SIGKILL], logger.start_module

    def start_and_strike(*arguments, **options):
        process = start(*arguments, **options)
        if faults:
            os.kill(process.program_pid, faults.pop(0))
        return process

    monkeypatch.setattr(logger, "start_module", start_and_strike)
    write(study.folder, sample("a", "x", [10, "failed", "missing"]))  # no parents, to save time
    progress = Progress(Console(file=StringIO()))
    with logger.Logger(study.folder, "trial", progress, WallTime(None)) as driver_end:
        driver_end.start(more_to_come=True)
        for _ in range(10_000):  # more than a pipe holds
            driver_end.log("0123456789abcdef-1")
    assert not faults
    assert study.costs() == [10, None]
    assert receipt.is_current(study.folder, "trial")
    assert "warning" not in caplog.text


def test_while_runs_go_on_logging_takes_a_hundredth_of_a_core(monkeypatch):
    monkeypatch.setattr(time, "process_time", count(step=0.08).__next__)  # for each batch
    mirror, closing = Mock(), Mock(**{"wait.side_effect": [False, False, True]})
    logging_process._follow(mirror, ids := deque(map(str, range(100))), closing)
    assert [call.args[0] for call in closing.wait.mock_calls] == pytest.approx([0, 8, 8])
    assert len(ids) == 80


@pytest.mark.system
def test_runs_outlast_an_unreachable_server_and_are_logged_later(
    lab, without_ray, empty_database, monkeypatch, caplog
):
    from mlflow import MlflowClient

    with socket.socket() as reserved:  # bound and not listening, so it refuses
        reserved.bind(("127.0.0.1", 0))
        port = reserved.getsockname()[1]
        uri = f"http://127.0.0.1:{port}"
        monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        assert lab.run() == 0
        cause = f"the server {uri} cannot be reached"
        assert f"MLflow lacks some runs: {cause}" in caplog.text
        with logger.Logger(lab.output, "trial", Mock(), WallTime(None)) as driver_end:
            driver_end.start(more_to_come=True)
            lab.wait_for(lambda: f"cannot log to MLflow: {cause}" in caplog.text)
    assert len(lab.records()) == 2

    def answers():
        with suppress(OSError):
            return build_opener(ProxyHandler({})).open(f"{uri}/health", timeout=5).status == 200

    (lab.folder / "server.db").write_bytes(empty_database.read_bytes())
    monkeypatch.setenv("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    options = [f"--port={port}", "--workers=1", "--backend-store-uri=sqlite:///server.db"]
    lab.spawn(
        [sys.executable, "-m", "mlflow", "server", "--host=127.0.0.1", *options], "server.log"
    )
    lab.wait_for(answers)
    assert lab.run("seeds=3") == 0
    assert len(lab.visits()) == 3
    assert [run.data.params["seed"] for run in lab.tracked(uri)] == ["1", "2", "3"]

    client, run = MlflowClient(uri), lab.tracked(uri)[0]
    assert run.data.params.items() >= {"instance": "one", "scatter.tries": "5"}.items()
    assert run.data.metrics["cost"] == lab.records()[0].outcome.cost
    assert client.get_metric_history(run.info.run_id, "trajectory/best_cost")
    files = {file.path for file in client.list_artifacts(run.info.run_id)}
    assert files == {"record.json", "solution.sln.txt", "trajectory.json.gz"}
    assert client.get_run(run.data.tags["mlflow.parentRunId"]).data.params["runs"] == "3"

    download_records("trial", lab.folder / "copy")
    assert lab.records(lab.folder / "copy") == lab.records()
    assert read_plan(lab.folder / "copy") == read_plan(lab.output)
