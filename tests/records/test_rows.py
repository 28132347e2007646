"""A report's tables from runs.csv alone."""

import pandas as pd
import pytest

import etp_exp
from etp_exp.cli import main
from etp_exp.report import write_runs_csv
from tests.report.fabricated import FAILED, sample, write

_FEWEST = ["dataset", "instance", "algorithm", "seed", "feasible", "unplaced", "cost"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    results = {"z": [5, 6, 7], "b": [9, -2, 8], "c": [FAILED, 4, 30]}
    samples = [
        sample(name, f"i{i}", [r if r == FAILED else r * i for r in costs], **options)
        for name, costs in results.items()
        for options in ({"dataset": "x", "info": {"cost_divisor": 7}}, {"dataset": "y"})
        for i in range(1, 4)
    ]
    return write(tmp_path_factory.mktemp("runs"), *samples)


@pytest.fixture(scope="module")
def runs(folder):
    return pd.read_csv(write_runs_csv(folder))


@pytest.mark.parametrize("kind", ["results", "pairs", "tests", "ranks", "feasibility", "protocol"])
def test_runs_csv_gives_the_tables_that_its_folder_does(folder, runs, kind):
    expected = etp_exp.report.table(folder, kind)
    for frame in (runs, etp_exp.load_runs(folder), folder / "runs.csv"):
        found = etp_exp.report.table(frame, kind)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)
        assert found.attrs == expected.attrs


def test_a_few_columns_are_enough(runs):
    ended = runs.query("algorithm != 'c'")
    few, every = (etp_exp.report.table(each, "pairs") for each in (ended[_FEWEST], ended))
    pd.testing.assert_frame_equal(few, every)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda runs: runs[:0], "is empty"),
        (lambda runs: runs.drop(columns="seed"), "has no column seed"),
        (lambda runs: runs.drop(columns=["cost", "objective"]), "no column cost"),
        (lambda runs: runs.assign(seed=None), "row 1: it has no seed"),
        (lambda runs: runs.assign(cost="many"), "row 1: cost must be a number, not 'many'"),
        (lambda runs: runs.assign(cost=-1), "from 0 up"),
        (lambda runs: runs.assign(seed=1.5), "seed must be a whole number"),
        (lambda runs: runs.assign(status="timeout"), "status must be ok or failed"),
        (lambda runs: runs.assign(unplaced=3), "called feasible, but"),
        (lambda runs: runs.assign(feasible="no"), "True or False"),
        (lambda runs: pd.concat([runs[:1], runs]), "row 2: it repeats"),
    ],
)
def test_a_table_that_cannot_be_runs_is_refused(runs, spoil, message):
    with pytest.raises(etp_exp.InputError, match=message):
        etp_exp.report.table(spoil(runs), "results")


def test_a_plot_over_time_needs_the_folder(runs):
    with pytest.raises(etp_exp.InputError, match="no trajectories"):
        etp_exp.report.plot(runs, "convergence")


FOREIGN = "Instance,Algorithm,Seed,Cost\n" + "".join(
    f"école {i},{name},{seed},{cost + i + seed}.25\n"
    for i in (1, 2)
    for name, cost in (("sa", 10), ("ga", 20))
    for seed in range(5)
)


@pytest.mark.parametrize(
    "saved",
    [
        FOREIGN.encode(),
        FOREIGN.replace("\n", "\r\n").encode("utf-8-sig"),
        FOREIGN.replace(",", "\t").encode("utf-16"),
        FOREIGN.replace(",", ";").replace(".", ",").encode(),
        "".join(f"{n or ''}, {line}\n\n" for n, line in enumerate(FOREIGN.splitlines())).encode(),
    ],
    ids=["plain", "Excel", "Unicode text", "decimal commas", "row numbers and padding"],
)
def test_four_columns_from_other_software_give_a_report(tmp_path, saved):
    file = tmp_path / "theirs.csv"
    file.write_bytes(saved)
    assert main(["report", str(file), "--no-plots"]) == 0
    folder = tmp_path / "theirs_report"
    results = (folder / "results_runs.md").read_text()
    assert "| école 1 | **11.25 (13.25)** | 21.25 (23.25) |" in results
    assert "a limit of unknown length" in results
    assert "0/0/2" in (folder / "tests_runs_ga_vs_sa.tex").read_text()
    again = etp_exp.report.table(folder / "runs.csv", "results", format="latex")
    assert again == (folder / "results_runs.tex").read_text()


def test_a_run_without_a_cost_is_infeasible_and_the_plots_that_need_no_times_are_drawn(tmp_path):
    file = tmp_path / "runs.csv"
    file.write_text(FOREIGN.replace("sa,0,11.25", "sa,0,NA"))
    folder = etp_exp.report.write(file)
    assert "(13.75)<sup>†1</sup> | 21.25 (**23.25**)" in (folder / "results_runs.md").read_text()
    assert {each.name for each in folder.glob("*.pdf")} == {"box_runs.pdf", "profile_runs.pdf"}
    with pytest.raises(etp_exp.InputError, match="do not say their seconds"):
        etp_exp.report.summary(file, measure="seconds")


def test_another_programs_pairs_have_two_levels(tmp_path):
    file = tmp_path / "runs.csv"
    file.write_text("instance,algorithm,seed,infeasibility,objective\nx,a,1,2,1410\nx,b,1,2,99\n")
    latex = etp_exp.report.table(file, "results", format="latex")
    assert r"(2, 1410) / (2.0, 1410.0) & \textbf{(2, 99) / (2.0, 99.0)}" in latex


def test_unlike_and_starved_runs_stay_apart_in_runs_csv(tmp_path):
    runs = sample("a", "x", [1, 2], code="old") + sample("a", "x", [8], code="new", first_seed=3)
    write(tmp_path, runs + sample("a", "x", [50], code="new", first_seed=4, starved=True))
    file = write_runs_csv(tmp_path)
    assert pd.read_csv(file).set_index("seed").label[4].endswith(" (starved)")
    own, read = (etp_exp.report.table(each, "protocol") for each in (tmp_path, file))
    assert len(own) == 2
    pd.testing.assert_frame_equal(own, read)


def test_another_programs_runs_stand_beside_a_folders_on_the_same_instances(tmp_path):
    file = tmp_path / "theirs.csv"
    file.write_text("instance,algorithm,seed,cost,benchmark\nx,theirs,1,9,old\nx,theirs,2,11,old\n")
    table = etp_exp.report.table([write(tmp_path, sample("a", "x", [1, 3])), file], "results")
    assert table[["Instance", "a mean", "theirs mean"]].values.tolist() == [["x", 2, 10]]
