"""The page on ITC-2019 against the kept runs, and what UniTime is given."""

import pandas as pd

from analysis import kept
from analysis.costs import itc2019, pages
from analysis.costs.adapters.unitime import without_doctype


def test_the_page_agrees_with_the_kept_runs():
    filled = pages.filled(itc2019.PAGE, kept.read(kept.FOLDER), itc2019.TABLES)
    assert itc2019.PAGE.read_text(encoding="utf-8") == filled


def test_an_infeasible_run_takes_its_instance_out_of_the_mean_and_the_table_says_so():
    runs = pd.DataFrame(
        {"instance": name, "seed": seed, "feasible": cost is not None, "cost": cost}
        for name, costs in {"lums-spr18": (180, 200), "yach-fal17": (1074, None)}.items()
        for seed, cost in enumerate(costs)
    ).assign(algorithm="auto", budget_seconds=10, budget_iterations=None, evaluations=1, seconds=1)
    others = [
        name for name in itc2019.TUNED_ON + itc2019.HELD_OUT if name not in set(runs.instance)
    ]
    runs = pd.concat([runs, *(runs.tail(1).assign(instance=name) for name in others)])
    table = itc2019.costs({"itc2019_10s": runs})
    assert "| yach-fal17 | 1 of 2 infeasible |" in table
    assert "| **All nine** | **2.000** on 1 |" in table


def test_unitime_gets_no_doctype_to_fetch(tmp_path):
    path = tmp_path / "a.xml"
    path.write_text(
        '\ufeff<!DOCTYPE problem SYSTEM "a.dtd">\n<problem name="a"/>', encoding="utf-8"
    )
    assert without_doctype(path) == b'<problem name="a"/>'
