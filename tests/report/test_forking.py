import os

import pytest

import etp_exp
from etp_exp import InputError
from etp_exp.report import forking
from tests.report.fabricated import sample, write


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(forking, "_spare_cores", lambda: 2)


def test_the_results_come_in_order_from_other_processes():
    found = list(forking.forked_map(lambda n: (n * n, os.getpid()), range(30), "squaring"))
    assert [square for square, _ in found] == [n * n for n in range(30)]
    assert os.getpid() not in {process for _, process in found}


def test_batches_read_side_by_side_give_the_same_runs_and_name_a_damaged_record(
    tmp_path, monkeypatch
):
    write(tmp_path, sample("a", "x", range(7)))
    whole = etp_exp.load_trajectories(tmp_path)
    for module in ("slim_runs", "trajectories"):
        monkeypatch.setattr(f"etp_exp.report.{module}.BATCH", 2)
    assert etp_exp.load_trajectories(tmp_path).equals(whole)
    (tmp_path / "runs/broken.json").write_text("{")
    with pytest.raises(InputError, match=r"broken\.json: damaged"):
        etp_exp.load_runs(tmp_path)
