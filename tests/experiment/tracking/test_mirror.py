"""MLflow holds each run once, wherever its folder goes, and loses none of another folder's."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from etp_exp.cli import main
from etp_exp.errors import InputError
from etp_exp.experiment.tracking import (
    download_records,
    entries,
    folder_tag,
    parents,
    receipt,
    sqlite_store,
)
from etp_exp.experiment.tracking.mirror import Mirror
from etp_exp.records import read_plan, read_records, write_record
from etp_exp.records.set_aside import set_aside
from tests.experiment.tracking.conftest import published, sql
from tests.report.fabricated import sample, write


@pytest.fixture(autouse=True)
def no_parents(monkeypatch):
    monkeypatch.setattr(parents, "summarise", lambda *_: {})


def as_layout_1_left_it(folder):
    sql(f"DELETE FROM tags WHERE key = '{entries.LAYOUT}'")
    sql(f"UPDATE tags SET value = '{folder.resolve()}' WHERE key = '{entries.FOLDER}'")
    (folder / ".mlflow-ledger").unlink()


def test_a_failed_run_and_a_half_logged_one_are_replaced(study, either_way):
    study.track()
    done, failed = study.runs()
    assert (failed.info.status, failed.data.metrics) == ("FAILED", {"feasible": 0})
    assert failed.data.tags["error"].startswith("MemoryError")
    study.client.update_run(done.info.run_id, "RUNNING")
    study.redo("results", 2, 20)
    for _ in range(2):
        study.track()
        assert [run.info.status for run in study.runs()] == ["FINISHED"] * 2
    assert study.costs() == [10, 20]


@pytest.mark.parametrize("released", [False, True])
def test_a_moved_folder_keeps_its_runs_and_a_new_one_in_its_place_takes_none(study, released):
    study.track()
    keys = study.mlflow_ids()
    if released:
        as_layout_1_left_it(study.folder)
    study.folder.rename("moved")
    write(study.folder, sample("a", "x", ["missing"] * 2))
    study.redo("results", 1, 11)
    study.redo("results", 2, 21)
    study.track()
    assert study.mlflow_ids()[::2] == keys

    study.redo("moved", 2, 22)
    study.track("moved")
    assert study.costs() == [10, 11, 21, 22]
    assert study.runs()[0].data.tags[entries.FOLDER] == folder_tag.tag_of(Path("moved"))
    study.redo("moved", 1, 12)
    study.track("moved")
    assert study.costs() == [11, 12, 21, 22]


def test_a_released_store_loses_what_its_folder_has_since_replaced(study):
    study.track()
    as_layout_1_left_it(study.folder)
    study.redo("results", 1, 11)
    study.redo("results", 2, 21)
    study.track()
    assert study.costs() == [11, 21]


def test_a_copy_doubles_nothing_and_deletes_nothing_that_the_original_holds(study):
    study.track()
    keys = study.mlflow_ids()
    shutil.copytree("results", "copy")
    study.track("copy")
    assert study.mlflow_ids() == keys
    study.redo("copy", 1, 11)
    study.redo("copy", 2, 21)
    study.redo("results", 2, 22)
    for folder in ("copy", "results", "copy"):
        study.track(folder)
    assert study.costs() == [10, 11, 21, 22]
    assert study.mlflow_ids()[0] == keys[0]


@pytest.mark.parametrize("released", [False, True])
def test_a_run_that_is_set_aside_leaves_even_before_it_is_done_again(study, released):
    study.track()
    if released:
        as_layout_1_left_it(study.folder)
    folder = study.folder.rename("moved")
    set_aside(folder, [record.id for record in read_records(folder)])
    study.redo(folder, 2, 20)
    study.track(folder)
    assert study.costs() == [20]
    study.redo(folder, 1, 11)
    study.track(folder)
    assert study.costs() == [11, 20]


def test_runs_that_others_have_put_in_the_experiment_stay(study):
    study.track()
    theirs = study.runs()[1]
    for tags in ({}, {entries.ID: theirs.data.tags[entries.ID]}):
        study.client.create_run(theirs.info.experiment_id, tags=tags, run_name="theirs")
    study.redo("results", 2, 20)
    study.track()
    assert len(study.runs("attributes.run_name = 'theirs'")) == 2


def test_a_folder_can_be_logged_under_another_name(study):
    assert main(["track", "results", "--name", "mine"]) == 0
    assert study.client.get_experiment_by_name("trial") is None
    download_records("mine", Path("copy"))
    assert list(read_records(Path("copy"))) == published(study.folder)


def test_two_shards_log_a_run_once(study):
    first, second = Mirror(study.folder, "trial"), Mirror(study.folder, "trial")
    backlogs = first.unlogged(), second.unlogged()
    assert (first.log(backlogs[0]), second.log(backlogs[1])) == (2, 0)


@pytest.mark.parametrize("taken", [["mlflow.db", "mlruns", "results"], ["mlflow.db", "results"]])
def test_artifacts_follow_a_store_that_has_moved(study, monkeypatch, taken):
    study.track()
    keys, records = study.mlflow_ids(), published(study.folder)
    new = Path("new home #1").absolute()
    new.mkdir()
    for name in taken:
        shutil.move(name, new)
    shutil.rmtree("mlruns", ignore_errors=True)
    monkeypatch.chdir(new)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{new}/mlflow.db")
    assert not receipt.is_current(study.folder, "trial")
    if "mlruns" not in taken:
        study.track()
    download_records("trial", Path("read back"))
    assert list(read_records(Path("read back"))) == records

    study.redo("results", 2, 20)
    study.track()
    assert study.mlflow_ids()[0] == keys[0]
    for key in study.mlflow_ids():
        assert (
            Path(study.client.download_artifacts(key, "solution.sln.txt", ".")).read_text()
            == "0 0\n"
        )
    assert not (new.parent / "mlruns").exists()


def test_the_tables_get_just_what_the_client_would_write(study, monkeypatch):
    notes = {"../a%": 1, "nan": float("nan"), "far": float("-inf"), "text": "no number"}
    write(study.folder, sample("it's \udcff", "x", [10, -3], notes=notes))

    def logged():
        study.track()
        tables = {}
        for table in ("runs", "params", "tags", "metrics", "latest_metrics"):
            rows = repr(sql(f"SELECT * FROM {table}"))
            for key, name in sql("SELECT run_uuid, name FROM runs"):
                rows = rows.replace(key, ascii(name).replace("'", "").replace('"', ""))
            tables[table] = sorted(rows[2:-2].split("), ("))
        files = sorted((f.name, f.read_bytes()) for f in Path("mlruns").glob("*/*/artifacts/*"))
        for table in tables:
            sql(f"DELETE FROM {table}")
        shutil.rmtree("mlruns")
        return tables, files

    assert isinstance(Mirror(study.folder, "trial")._store, sqlite_store.SqliteStore)
    direct = logged()
    monkeypatch.setattr(sqlite_store, "fits", lambda *_: False)
    assert direct == logged()
    assert "notes/_/a_" in str(direct[0]["metrics"])


def test_tables_of_another_shape_are_left_to_the_client(study):
    sql("ALTER TABLE metrics ADD COLUMN unit TEXT")
    assert not isinstance(Mirror(study.folder, "trial")._store, sqlite_store.SqliteStore)


def test_a_store_of_layout_2_keeps_its_runs_and_loses_its_paths_and_hosts(study, either_way):
    study.track()
    keys, folder = study.mlflow_ids(), study.folder.resolve()
    for tag, value in {entries.LAYOUT: "2", entries.FOLDER: folder, "host": "node"}.items():
        sql(f"UPDATE tags SET value = '{value}' WHERE key = '{tag}'")
    sql(f"UPDATE tags SET value = run_uuid WHERE key = '{entries.EXECUTION}'")
    (study.folder / ".mlflow-ledger").write_text("\n".join(keys))
    study.redo("results", 2, 20)
    study.track()
    assert study.costs() == [10, 20] and study.mlflow_ids()[0] == keys[0]
    tags = repr([run.data.tags for run in study.runs()])
    assert str(folder.parent) not in tags and "'node'" not in tags


def test_a_record_that_cannot_be_true_leaves_the_store(study):
    study.track()
    write_record(study.folder, *sample("a", "x", [10], cost=3))
    study.track()
    assert study.costs() == [None]


def test_the_receipt_lapses_with_any_change_of_the_folder_or_the_store(study, store):
    changes = [
        lambda: study.redo("results", 2, 20),
        lambda: study.client.delete_experiment(study.runs()[0].info.experiment_id),
        lambda: sql("UPDATE experiments SET creation_time = creation_time + 1"),  # a new store
    ]
    study.track()
    for change in changes:
        assert receipt.is_current(study.folder, "trial")
        change()
        assert not receipt.is_current(study.folder, "trial")
        study.track()
        assert study.costs() == [10, 20]
    store.unlink()
    assert not receipt.is_current(study.folder, "trial")
    assert not store.exists()


def test_reading_back_takes_the_latest_execution_even_if_it_failed(study):
    study.track()
    (done, failed), later = read_records(study.folder), "2027-01-01T00:00:00+00:00"
    crash = replace(failed, id=done.id, seed=1, provenance=replace(done.provenance, started=later))
    study.redo(write(Path("other"), [crash, failed]), 2, 20)
    study.track("other")
    download_records("trial", Path("copy"))
    assert [run.outcome and run.outcome.cost for run in read_records(Path("copy"))] == [None, 20]
    assert read_plan(Path("copy")) == read_plan(study.folder)
    with pytest.raises(InputError, match="did you mean 'trial'"):
        download_records("trail", Path("copy"))
