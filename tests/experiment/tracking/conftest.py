"""A working folder with an empty MLflow store, and made-up results to log to it."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import pytest

from etp_exp.cli import main
from etp_exp.experiment.tracking import client, entries, sqlite, sqlite_store
from etp_exp.records import read_records, write_record
from etp_exp.records.privacy import publishable
from etp_exp.report import writing
from tests.report.fabricated import record, sample, write


@pytest.fixture(scope="session")
def empty_database(request):
    """MLflow takes seconds to make one, so it stays in pytest's cache until MLflow changes."""
    file = request.config.cache.mkdir(f"mlflow-{version('mlflow')}") / "mlflow.db"
    uri = f"sqlite:///{file}"
    with sqlite.opening(uri, lambda draft: client.connect(draft).search_experiments()):
        return file


@pytest.fixture(autouse=True)
def no_tables(request, monkeypatch):
    """Making the report's tables for the parent runs would be most of each test's time."""
    if "with_tables" not in request.fixturenames:
        monkeypatch.setattr(writing, "table_files", lambda dataset: {"results.tex": ""})


@pytest.fixture
def with_tables():
    """Turns `no_tables` off."""


def sql(statement, file="mlflow.db"):
    with closing(sqlite3.connect(file)) as database, database:
        return database.execute(statement).fetchall()


def published(folder):
    return list(map(publishable, read_records(folder)))


class Study:
    """The experiment `trial`, in the folder `results` and in the store `mlflow.db`."""

    def __init__(self):
        self.folder = write(Path("results"), sample("a", "x", [10, "failed"]))

    def track(self, folder="results"):
        assert main(["track", str(folder)]) == 0

    def redo(self, folder, seed, cost):
        """As if that run had been done again."""
        run = record("a", "x", seed, cost)
        again = replace(run.provenance, started=f"2026-02-01T00:00:{cost}+00:00")
        write_record(Path(folder), replace(run, provenance=again))

    @property
    def client(self):
        return client.connect(client.tracking_uri())

    def runs(self, query=f"tags.`{entries.ID}` != ''"):
        found = self.client.get_experiment_by_name("trial")
        runs = self.client.search_runs([found.experiment_id], query)
        return sorted(runs, key=lambda run: (run.info.run_name, run.info.start_time))

    def costs(self):
        """By seed, with None for a failed run."""
        return [run.data.metrics.get("cost") for run in self.runs()]

    def mlflow_ids(self):
        return [run.info.run_id for run in self.runs()]


@pytest.fixture(params=["tables", "client"])
def either_way(request, monkeypatch):
    """Write to the tables directly, and through MLflow's client as for a server."""
    if request.param == "client":
        monkeypatch.setattr(sqlite_store, "fits", lambda *_: False)


@pytest.fixture
def store(lab, empty_database):
    return Path(shutil.copy(empty_database, lab.folder))


@pytest.fixture
def study(store):
    return Study()
