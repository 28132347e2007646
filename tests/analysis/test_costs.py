"""The benchmarks' figures on made-up runs, their plans, and the pages against the kept runs."""

import ast
from importlib import import_module
from math import inf, isnan
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import etp_exp
from analysis import kept
from analysis.costs import figures, pages, tables
from analysis.costs.studies import STUDIES, TUNED_ON
from etp_exp.experiment import api
from etp_exp.report.stats.intervals import mean_of

ANALYSIS = Path(kept.__file__).parent
KEPT = kept.read(kept.FOLDER)


def made_up(dataset, **costs):
    return pd.DataFrame(
        {"dataset": dataset, "instance": name, "cost": cost, "feasible": cost is not None}
        for name, each in costs.items()
        for cost in each
    )


def test_the_interval_of_a_sum_is_the_reports():
    runs = made_up("itc2002", one=range(10, 20), other=range(100, 110), solved=[0] * 10)
    mean = mean_of([list(range(10, 20)), list(range(100, 110)), [0] * 10], 0.05)
    assert figures.estimate(runs) == pytest.approx([3 * each for each in mean])
    assert figures.ours(runs) == "119.0 [111.4, 126.6]"


def test_exams_have_a_geometric_mean_over_the_published_figure_whose_interval_covers():
    first, second = etp_exp.report.published("itc2007_exam")["best_mean"].iloc[:2]
    runs = made_up(
        "itc2007_exam", exam_comp_set1=[first, 3 * first], exam_comp_set2=[8 * second] * 2
    )
    assert figures.estimate(runs)[0] == pytest.approx(4)
    assert figures.best_published(runs) == "1.000"
    covered = []
    for one, other in np.random.default_rng(1).exponential(size=(40, 2, 5)):
        runs = made_up("itc2007_exam", exam_comp_set1=first * one, exam_comp_set2=second * other)
        _, low, high = figures.estimate(runs)
        covered.append(low <= 1 <= high)
    assert np.mean(covered) >= 0.93


def test_one_seed_has_no_interval_and_an_infeasible_run_is_not_left_out():
    assert isnan(figures.estimate(made_up("socha", a=[1], b=[2]))[1])
    assert figures.ours(made_up("socha", a=[1], b=[2])) == "3.0"
    runs = made_up("socha", a=[1, None], b=[2, 2])
    assert (figures.estimate(runs)[0], figures.ours(runs)) == (inf, "1 of 4 runs infeasible")


@pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: page.name)
def test_the_page_agrees_with_the_kept_runs(page):
    text = page.read_text(encoding="utf-8")
    assert text == pages.filled(page, KEPT), "run python -m analysis.costs --page-only"


def test_every_table_is_on_a_page_and_the_kept_runs_are_small():
    text = "".join(page.read_text(encoding="utf-8") for page in pages.PAGES)
    assert all(f"<!-- table {name} -->" in text for name in tables.TABLES)
    assert sum(file.stat().st_size for file in kept.FOLDER.iterdir()) < 2_000_000


def test_the_kept_runs_are_the_whole_of_each_studys_plan(monkeypatch):
    grids, planned = [], set()
    monkeypatch.setattr(api, "drive", lambda grid, _: grids.append(grid))
    for study in STUDIES:
        study.run(Path("unused"))
        grid = grids.pop()
        names = [name for each in grid.names.values() for name in each]
        planned.update(names)
        if study.name in KEPT:
            runs = KEPT[study.name]
            assert sorted(
                runs[["instance", "algorithm", "seed"]].itertuples(index=False)
            ) == sorted(
                (name, entry.algorithm.name, seed)
                for name in names
                for entry in grid.algorithms
                for seed in grid.config.seeds
            ), study.name
    assert planned >= TUNED_ON


def test_scripts_that_run_grids_or_read_results_use_the_public_interface_alone():
    public = {"etp_exp", "etp_exp.kit", "etp_exp.algorithms"}
    scripts = ["study", "kept"]
    files = [ANALYSIS / f"{name}.py" for name in scripts]
    files += [f for name in ("costs", "replication") for f in ANALYSIS.glob(f"{name}/*.py")]
    for file in files:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("etp_exp"):
                assert node.module in public, file
                assert {each.name for each in node.names} <= set(import_module(node.module).__all__)
