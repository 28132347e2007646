import json
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from etp_exp import records
from etp_exp.errors import InputError
from etp_exp.records.folder import LONGEST_SOLUTION

BUDGET = records.BudgetInfo(seconds=2.0)
OUTCOME = records.Outcome(
    *(True, 7, 0, 0, {"clash": 0}, {"single": 7}, 0, 2.0, 1.9, False, 0.1, 1.5, 100, 90, 150.0),
    notes={"log": 'é,\n"trajectory":'},
    solution="0 1\r\n2 3\n",
    solution_path="solutions/a/b.sln",
)
RECORD = records.Record(
    id="abc-1",
    experiment="trial",
    instance=records.InstanceInfo("socha", "easy01", "00", "cost", {}, None, False, {}, None),
    algorithm=records.AlgorithmInfo("sa", "SA", "11", {"anneal": {"_target_": "a.B"}}),
    budget=BUDGET,
    seed=1,
    status="ok",
    error=None,
    outcome=OUTCOME,
    trajectory={"seconds": [0.0, 1.5], "best_cost": [None, 7]},
    provenance=records.Provenance("2026-01-01T00:00:00+00:00", "node", "cpu", {}, None, "22"),
)
LARGE = replace(RECORD, outcome=replace(OUTCOME, solution="é 1\r\n" * LONGEST_SOLUTION))


@pytest.fixture
def file(tmp_path):
    records.write_record(tmp_path, RECORD)
    return records.record_path(tmp_path, RECORD.id)


def test_a_record_comes_back_as_written_with_its_solution_beside_it(tmp_path, file):
    assert list(records.read_records(tmp_path)) == [RECORD]
    assert (tmp_path / "solutions/a/b.sln").read_bytes() == b"0 1\r\n2 3\n"


def test_the_trajectory_can_be_skipped(file):
    assert records.read_record(file, trajectory=False) == replace(RECORD, trajectory={})


def test_numpy_numbers_are_stored_as_plain_ones(tmp_path, file):
    records.write_record(tmp_path, replace(RECORD, trajectory={"best_cost": [np.int64(3)]}))
    assert records.read_record(file).trajectory == {"best_cost": [3]}


def test_a_plan_comes_back_as_written(tmp_path):
    assert records.read_plan(tmp_path) is None
    cell = records.Cell("abc", "socha", "easy01", "sa", "SA", BUDGET)
    plan = records.Plan("trial", [cell], [1, 2], {"tables": ["costs"]})
    records.write_plan(tmp_path, plan)
    assert records.read_plan(tmp_path) == plan


def test_a_write_that_fails_leaves_the_old_record_and_no_draft(tmp_path, file, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError):
        records.write_record(tmp_path, replace(RECORD, status="failed", outcome=None))
    assert list(file.parent.iterdir()) == [file]
    assert records.read_record(file) == RECORD


@pytest.mark.parametrize("trajectory", [True, False])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-20],
        lambda data: b"[1]",
        lambda data: b"\xff" + data,
        lambda data: data.replace(b'"seed"', b'"sead"'),
        lambda data: data.replace(b'"ok"', b'"failed"'),
    ],
)
def test_a_damaged_record_is_named(file, damage, trajectory):
    file.write_bytes(damage(file.read_bytes()))
    with pytest.raises(InputError, match=r"abc-1\.json: damaged run record"):
        records.read_record(file, trajectory=trajectory)


def test_a_newer_format_asks_for_an_upgrade(file):
    file.write_text(json.dumps({"format_version": 99}))
    with pytest.raises(InputError, match=r"format version 99.*upgrade"):
        records.read_record(file)


def test_a_large_solution_is_stored_once_and_comes_back(tmp_path, monkeypatch):
    records.write_record(tmp_path, LARGE)
    file = records.record_path(tmp_path, LARGE.id)
    assert file.stat().st_size < 2000
    monkeypatch.chdir(file.parent)
    assert records.read_record(file) == records.read_record(file.name) == LARGE


def test_a_large_solution_that_has_changed_is_named(tmp_path):
    records.write_record(tmp_path, LARGE)
    file = records.record_path(tmp_path, LARGE.id)
    (tmp_path / "solutions/a/b.sln").write_text("0 1\n")
    with pytest.raises(InputError, match=r"seed 1: .*b\.sln: it has changed since the run"):
        records.read_record(file)
    assert records.read_record(file, large_solution=False).outcome.cost == 7


def test_a_record_without_its_large_solution_leaves_the_file_alone(tmp_path):
    records.write_record(tmp_path, LARGE)
    file = records.record_path(tmp_path, LARGE.id)
    records.write_record(tmp_path, records.read_record(file, large_solution=False))
    assert records.read_record(file) == LARGE


def test_format_3_holds_even_a_large_solution_in_its_record(file):
    fields = json.loads(file.read_text()) | {"format_version": 3}
    fields["outcome"]["solution"] = LARGE.outcome.solution
    del fields["outcome"]["solution_sha256"]
    file.write_text(json.dumps(fields))
    assert records.read_record(file) == LARGE


@pytest.mark.parametrize("writes", [0, 1])
def test_a_crash_leaves_no_record_without_its_large_solution(tmp_path, monkeypatch, writes):
    monkeypatch.setattr("os.fsync", Mock(side_effect=[None] * writes + [KeyboardInterrupt]))
    with pytest.raises(KeyboardInterrupt):
        records.write_record(tmp_path, LARGE)
    assert records.record_files(tmp_path) == []
