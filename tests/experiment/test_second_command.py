"""What a second command does to a folder's plan and report."""

from functools import partial

import pytest

from etp_exp import report
from etp_exp.experiment.reporting import report_on
from etp_exp.records import read_plan, record_files

WIDE = "mlflow=false", "instances=[one,two]"


@pytest.fixture
def reports(without_ray, monkeypatch):
    """The reports that have been written. They have no plots, which are slow."""
    written, write = [], partial(report.write_report, plots=False)
    monkeypatch.setattr(report, "write_report", lambda *a, **k: written.append(write(*a, **k)))
    monkeypatch.setattr(
        "etp_exp.experiment.driver._report", lambda folder, _, console: report_on(folder, console)
    )
    return written


def files(folder):
    found = [folder / "plan.json", folder / "runs.csv", *folder.glob("report/*")]
    return {file.relative_to(folder): file.read_bytes() for file in found if file.is_file()}


def test_a_narrower_command_keeps_the_plan_and_the_whole_report(lab, reports):
    lab.run(*WIDE)
    before = files(lab.output)
    assert lab.run("mlflow=false", "seeds=1") == 0
    assert files(lab.output) == before
    assert lab.run("mlflow=false", "seeds=1", "rerun=all") == 0
    assert files(lab.output).keys() == before.keys()
    assert len(report.load_runs(lab.output)) == 4
    assert not list(lab.output.glob("set_aside/*-plan"))


def test_another_grid_sets_the_old_plan_and_report_aside(lab, reports):
    lab.run(*WIDE)
    mine = lab.write("results/trial/report/mine.tex", "my own")
    before = files(lab.output)
    assert lab.run("mlflow=false", "seeds=[3]") == 0
    (aside,) = lab.output.glob("set_aside/*")
    assert files(aside) == before
    assert read_plan(lab.output).seeds == [3] and mine.read_text() == "my own"


def test_a_report_is_written_again_only_if_it_is_out_of_date(lab, reports, capsys):
    def ending():
        assert lab.run(*WIDE) == 0
        return capsys.readouterr().out.partition(" missing\n")[2]

    first = ending()
    assert "Report:" in first and ending() == first and len(reports) == 1
    next(lab.output.glob("report/*.tex")).unlink()
    assert ending() == first and len(reports) == 2
    record_files(lab.output)[0].touch()
    assert ending() == first and len(reports) == 3
