"""A result folder as each released format wrote it. Never rewrite one: add a migration."""

import shutil
from pathlib import Path

import etp_exp
from etp_exp.cli import main
from etp_exp.records import read_records


def test_format_1_opens_whole(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "stored")
    runs = etp_exp.load_runs(folder)
    assert runs[["algorithm", "seed", "cost"]].values.tolist() == [
        ["tssp", 1, 655],
        ["tssp", 2, 650],
    ]
    for record in read_records(folder):
        assert (folder / record.outcome.solution_path).read_text() == record.outcome.solution
        assert record.trajectory["best_cost"][-1] == record.outcome.cost
    assert main(["status", str(folder)]) == 0
    assert main(["report", str(folder), "--no-plots"]) == 0
    assert "650 (652.5)" in (folder / "report/results_demo.tex").read_text()
