"""The XHSTT benchmark: its page against its kept runs, and its adapter for KHE."""

import subprocess
import sys

import pandas as pd

import etp_exp
from analysis import kept
from analysis.costs import pages, xhstt, xhstt_tables
from analysis.costs.adapters import khe


def test_the_page_agrees_with_the_kept_runs():
    filled = pages.filled(xhstt.PAGE, kept.read(kept.FOLDER), xhstt_tables.TABLES)
    advice = "run python -m analysis.costs xhstt --page-only"
    assert xhstt.PAGE.read_text(encoding="utf-8") == filled, advice


def test_the_instances_for_tuning_are_every_second_one():
    assert list(xhstt_tables.TUNED_ON) == sorted(etp_exp.report.published("xhstt").index)[::2]


def test_new_runs_join_the_kept_ones_unless_the_search_has_changed(tmp_path, monkeypatch):
    def seeds_after_adding(seed):
        run = {"algorithm": "auto", "instance": "a", "budget_seconds": 60.0, "seed": seed}
        xhstt.keep("study", pd.DataFrame([run]))
        return list(xhstt.kept_runs("study")["seed"])

    monkeypatch.setattr(kept, "FOLDER", tmp_path)
    assert [seeds_after_adding(seed) for seed in (1, 2, 2)] == [[1], [1, 2], [1, 2]]
    monkeypatch.setattr(xhstt, "revision", lambda: "xhstt.GuidedAnnealing:99")
    assert seeds_after_adding(3) == [3]


def test_khe_is_asked_for_more_timetables_if_its_first_leaves_time(tmp_path):
    program, output = tmp_path / "khe", tmp_path / "out"
    program.write_text('#!/bin/sh\necho "$3"\n')
    program.chmod(0o755)
    subprocess.run([sys.executable, khe.__file__, program, "school.xml", output, "600"], check=True)
    assert int(output.read_text()) > 1
