"""A large timetable is stored once, and every command still finds it."""

import shutil
import zipfile

import pytest

import etp_exp
from etp_exp.cli import main
from etp_exp.records import read_records, record_files

pytestmark = pytest.mark.usefixtures("without_ray")
QUIET = "mlflow=false"


@pytest.fixture
def stored(lab, monkeypatch):
    """The records of a grid in which every timetable counts as large."""
    monkeypatch.setattr("etp_exp.records.folder.LONGEST_SOLUTION", 10)
    assert lab.run(QUIET) == 0
    assert all(b'"solution":""' in file.read_bytes() for file in record_files(lab.output))
    return lab.records()


def test_it_is_verified_repeated_and_archived(lab, stored, capsys):
    assert etp_exp.verify(lab.output) == []
    assert main(["repeat", str(record_files(lab.output)[0]), "--trust"]) == 0
    assert "identical" in capsys.readouterr().out
    zipfile.ZipFile(etp_exp.archive(lab.output, "study.zip")).extractall("referee")
    shutil.rmtree(lab.output)
    archived = lab.records(lab.folder / "referee/study/results")
    assert [record.outcome for record in archived] == [record.outcome for record in stored]


def test_it_moves_with_a_run_that_is_set_aside(lab, stored):
    assert lab.run(QUIET, "rerun=all") == 0
    (aside,) = lab.output.glob("set_aside/*")
    assert list(read_records(aside)) == stored


def test_it_is_reused_unless_its_file_is_lost(lab, stored, caplog):
    kept, lost = stored
    (lab.output / lost.outcome.solution_path).unlink()
    assert lab.run(QUIET, "name=next", "reuse=results/trial") == 0
    assert [len(lab.visits(record.seed)) for record in stored] == [1, 2]
    assert lab.records(lab.folder / "results/next")[0].outcome == kept.outcome

    assert lab.run(QUIET) == 0
    assert "the timetables of 1 of the runs are missing" in caplog.text
    (fault,) = etp_exp.verify(lab.output)
    assert lost.title in fault and lost.outcome.solution_path in fault
