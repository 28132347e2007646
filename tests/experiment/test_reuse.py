"""Runs are taken from other folders only if they are just as if they were made here and now."""

from dataclasses import replace

import pytest

from etp_exp.records import write_record
from etp_exp.report.collecting import collect

pytestmark = pytest.mark.usefixtures("without_ray")
QUIET = "mlflow=false"


def test_the_plan_names_a_neighbour_and_reuse_takes_its_runs(lab, without_ray, capsys):
    old = lab.folder / "results/old"
    lab.run(QUIET, "name=old")
    assert lab.run(QUIET, "seeds=3", "dry_run=true") == 0
    assert "results/old already has 2 of the 3 runs to do" in capsys.readouterr().out
    assert not lab.output.exists()

    renamed = "algorithms=mine", "variants.mine={base:toy}"
    assert lab.run(QUIET, *renamed, "reuse=results/old") == 0
    assert len(without_ray) == 1
    assert [r.outcome for r in lab.records()] == [r.outcome for r in lab.records(old)]
    for record in lab.records():
        assert record.algorithm.name == "mine"
        assert (lab.output / record.outcome.solution_path).read_text() == record.outcome.solution
    assert lab.run(QUIET, *renamed, "reuse=results/old", "seeds=3") == 0
    assert len(lab.visits()) == 3


def test_a_stale_forged_or_foreign_run_is_not_taken(lab, capsys):
    old, grid = lab.folder / "results/old", (QUIET, "seeds=4", "budget.seconds=5")
    lab.run(*grid, "name=old")
    stale, forged, foreign, _ = lab.records(old)
    write_record(old, replace(stale, provenance=replace(stale.provenance, used_code="earlier")))
    write_record(old, replace(forged, outcome=replace(forged.outcome, cost=0)))
    write_record(old, replace(foreign, provenance=replace(foreign.provenance, cpu="Faster")))
    assert lab.run(*grid, "reuse=results/old") == 0
    assert [len(lab.visits(seed)) for seed in (1, 2, 3, 4)] == [2, 2, 2, 1]
    assert "not reused: 1 of the runs of toy had their seconds on Faster" in capsys.readouterr().out


def test_failed_attempts_come_with_their_runs(lab):
    grid = QUIET, "algorithms=bad", "set.bad.act.how=raise", "seeds=1"
    lab.run(*grid, "name=old")
    lab.write("mended")
    lab.run(*grid, "name=old")
    assert lab.run(*grid, "reuse=results/old") == 0
    assert [sample.failed_attempts for sample in collect(lab.output)] == [1]


def test_a_folder_that_holds_no_runs_is_refused_before_anything_is_written(lab, capsys):
    assert lab.run(QUIET, "reuse=results/typo") == 2
    assert "reuse: results/typo: no such folder" in capsys.readouterr().err
    assert not lab.output.exists()
