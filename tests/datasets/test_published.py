import csv
from pathlib import Path
from statistics import fmean

import pytest

from etp_exp.datasets import load_dataset, published
from etp_exp.datasets.catalogue import sources

with Path(published.__file__).with_name("results.csv").open(encoding="utf-8") as stream:
    ROWS = list(csv.DictReader(stream))


def means(dataset, measure, key):
    return [float(each.mean) for each in published.methods(dataset, measure)[key].figures.values()]


def test_every_figure_has_a_source_and_a_best_no_higher_than_its_mean():
    for row in ROWS:
        assert published.methods(row["dataset"], row["measure"])[row["method"]].source
        assert published.levels(row["best"] or "0") <= published.levels(row["mean"] or row["best"])
    assert published.method_keys() == {row["method"] for row in ROWS}


@pytest.mark.parametrize("dataset", sorted({row["dataset"] for row in ROWS}))
def test_figures_name_the_catalogues_instances(dataset):
    if dataset == "itc2019":  # the competition's; the user must supply most of them
        names = published.instances(dataset)
        assert len(names) == 30
    elif dataset == "xhstt":
        names = {each.instance for each in sources() if each.dataset == dataset}
    else:
        names = set(load_dataset(dataset).names())
    known = published.best_known(dataset, "cost") | published.best_known(dataset, "unplaced")
    assert published.instances(dataset) == names
    assert set(known) == (set() if dataset == "itc2007_exam" or "_ud" in dataset else names)


@pytest.mark.parametrize(
    ("dataset", "total"),
    [("itc2007_cb_ud3", 628.2), ("itc2007_cb_ud4", 1319.6), ("itc2007_cb_ud5", 3352.9)],
)
def test_each_formulation_has_its_own_figures(dataset, total):
    sums = [sum(means(dataset, "cost", key)) for key in ("bellio2016", "bellio2016_frace")]
    assert min(sums) == pytest.approx(total, abs=0.05)
    assert not published.lower_bounds(dataset, "cost")


@pytest.mark.parametrize("dataset", ["itc2007_cb", "xhstt", "itc2019"])
def test_no_figure_is_below_a_proven_bound(dataset):
    bounds, known = (
        {name: (each.infeasibility, each.value) for name, each in read(dataset, "cost").items()}
        for read in (published.lower_bounds, published.best_known)
    )
    assert len(bounds) > 20 and all(bound <= known[name] for name, bound in bounds.items())
    for method in published.methods(dataset, "cost").values():
        for name, figure in method.figures.items():
            assert bounds.get(name, ()) <= published.levels(figure.best or figure.mean)


@pytest.mark.parametrize("dataset", sorted(published.datasets() - {"carter"}))
@pytest.mark.parametrize("measure", ["cost", "unplaced"])
def test_no_figure_that_we_cite_is_below_the_best_known(dataset, measure):
    methods = published.methods(dataset, measure).values()
    below = [
        (method.key, name)
        for name, known in published.best_known(dataset, measure).items()
        for method in methods
        if name in method.figures
        if published.levels(method.figures[name].best or method.figures[name].mean)
        < (known.infeasibility, known.value)
    ]
    assert below == []


def test_no_figure_per_student_is_below_the_best_known_total_by_more_than_its_rounding(data):
    methods = published.methods("carter", "cost").values()
    for name, known in published.best_known("carter", "cost").items():
        (instance,) = load_dataset("carter").instances([name])
        figures = [method.figures[name] for method in methods if name in method.figures]
        lowest = min(float(figure.best or figure.mean) for figure in figures)
        assert lowest >= known.value / instance.cost_divisor - 0.005, name


def test_the_curricula_have_the_total_of_the_surveys_best_known_costs():
    assert sum(each.value for each in published.best_known("itc2007_cb", "cost").values()) == 1316


def test_a_best_known_cost_may_be_a_pair_and_unverified_records_are_left_out():
    known = published.best_known("xhstt", "cost")
    assert (known["UK-SP-06"].infeasibility, known["UK-SP-06"].value) == (2, 1410)
    assert known["DK-FG-12"].value == 1263
    assert all(
        "second-hand" in each.source for each in published.best_known("itc2019", "cost").values()
    )


@pytest.mark.parametrize("dataset", ["socha", "itc2002", "itc2007_pe"])
def test_gohs_times_by_instance_average_to_those_of_his_table_8(dataset):
    (whole,) = means(dataset, "seconds_to_feasible", "goh2017_clash_ratio_perturb")
    assert fmean(means(dataset, "seconds_to_feasible", "goh2017_tssp")) == pytest.approx(
        whole, abs=1e-4
    )


@pytest.mark.parametrize(
    ("key", "solved"),
    [("lewis_i", [14, 7, 3]), ("lewis_ii", [18, 15, 5]), ("lewis_iii", [20, 16, 7])],
)
def test_lewiss_methods_solve_as_many_instances_as_the_totals_of_tugas_table_1(key, solved):
    figures = published.methods("lewis", "unplaced")[key].figures
    sizes = [name.partition("_")[0] for name, figure in figures.items() if figure.best == "0"]
    assert [sizes.count(size) for size in ("small", "med", "big")] == solved
