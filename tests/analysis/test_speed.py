"""The page on performance against the kept figures, and the way from a benchmark to that page."""

import shutil

import pytest

from analysis import kept
from analysis.costs import pages
from analysis.speed import page
from etp_exp.experiment import calibration
from etp_exp.experiment.machine import cpu_model

KEPT = kept.read(kept.FOLDER)


def test_the_page_agrees_with_the_kept_figures_and_has_every_table():
    text = page.PAGE.read_text(encoding="utf-8")
    filled = pages.filled(page.PAGE, KEPT, page.TABLES)
    assert text == filled, "run python -m analysis.speed --page-only"
    assert all(f"<!-- table {name} -->" in text for name in page.TABLES)


def test_the_estimates_factors_are_those_that_were_measured():
    for row in KEPT["speed_calibration"].itertuples():
        factor = calibration._measured_factor(row.cpu)
        assert factor == pytest.approx(row.official / row.one_pass, rel=0.02), row.cpu


def test_a_benchmark_writes_its_table_on_the_page_but_a_trial_only_prints(
    tmp_path, monkeypatch, capsys
):
    for file in kept.FOLDER.glob("speed_*"):
        shutil.copy(file, tmp_path)
    monkeypatch.setattr(kept, "FOLDER", tmp_path)
    monkeypatch.setattr(page, "PAGE", shutil.copy(page.PAGE, tmp_path / "page.md"))
    rows, line = [{"wait": "For tea", "seconds": 4.26}], "| For tea | 4.3 |"
    page.publish("waiting", rows, trial=True)
    assert line in capsys.readouterr().out
    assert line not in page.PAGE.read_text(encoding="utf-8")
    page.publish("waiting", rows)
    assert f"{line}\n\nProcessor: {cpu_model()}." in page.PAGE.read_text(encoding="utf-8")
