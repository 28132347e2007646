import csv
from pathlib import Path
from statistics import fmean

import pytest

from etp_exp.datasets import load_dataset, published

with Path(published.__file__).with_name("results.csv").open(encoding="utf-8") as stream:
    ROWS = list(csv.DictReader(stream))


def means(dataset, measure, key):
    return [float(each.mean) for each in published.methods(dataset, measure)[key].figures.values()]


def test_every_figure_has_a_source_and_a_best_no_higher_than_its_mean():
    for row in ROWS:
        assert published.methods(row["dataset"], row["measure"])[row["method"]].source
        assert float(row["best"] or 0) <= float(row["mean"] or row["best"])
    assert published.method_keys() == {row["method"] for row in ROWS}


@pytest.mark.parametrize("dataset", sorted({row["dataset"] for row in ROWS}))
def test_figures_name_the_catalogues_instances(dataset):
    names = set(load_dataset(dataset).names())
    known = published.best_known(dataset, "cost") | published.best_known(dataset, "unplaced")
    assert published.instances(dataset) == names
    assert set(known) == (set() if dataset == "itc2007_exam" else names)


@pytest.mark.parametrize("dataset", ["socha", "itc2002", "itc2007_pe"])
def test_gohs_times_by_instance_average_to_those_of_his_table_8(dataset):
    (whole,) = means(dataset, "seconds_to_feasible", "goh2017_clash_ratio_perturb")
    assert fmean(means(dataset, "seconds_to_feasible", "goh2017_tssp")) == pytest.approx(
        whole, abs=1e-4
    )
