"""A report cut by algorithms, instances, measure or time, and with the user's published figures."""

import pandas as pd
import pytest

import etp_exp
from etp_exp import InputError, report
from etp_exp.cli import main
from tests.report.fabricated import pairs, sample, write


@pytest.fixture
def folder(tmp_path):
    """A run's cost is 500 higher from 0.5 s, 50 higher from 5 s, and final from 30 s."""
    samples = [
        sample(name, instance, [cost, cost], soft={"single": cost - late, "late": late})
        for name, cost, late in [("a", 10, 9), ("sa[x=1,y=2]", 20, 1), ("c", 30, 0)]
        for instance in ("easy01", "easy02", "mine")
    ]
    return write(tmp_path, *samples)


def cut(folder, *words):
    assert main(["report", str(folder), "--no-plots", *words]) == 0
    return (folder / "report/results_socha.md").read_text(), pd.read_csv(folder / "report/runs.csv")


def test_algorithms_and_instances_cut_the_tables_and_runs_csv(folder):
    table, runs = cut(folder, "--algorithms", "c,sa[x=1,y=2]", "--instances", "easy*")
    assert r"| Instance | c | sa\[x=1,y=2\] |" in table and "mine" not in table
    assert set(runs.algorithm) == {"c", "sa[x=1,y=2]"} and len(runs) == 8
    assert report.summary(folder, algorithms=["c", "sa"]).startswith("socha: sa[x=1,y=2] leads c")


@pytest.mark.parametrize("name", ["soft.late", "late"])
def test_any_cost_term_is_a_measure(folder, name):
    table, _ = cut(folder, "--measure", name)
    assert table.startswith("Cost of late on socha")
    assert "| easy01 | 9 (9.0) | 1 (1.0) | **0 (0.0)** |" in table


@pytest.mark.parametrize(("seconds", "cost"), [(0.5, 510), (10, 60), (30, 10), (999, 10)])
def test_at_takes_the_cost_that_each_run_had_by_then(folder, seconds, cost):
    table, runs = cut(folder, "--at", str(seconds))
    assert f"| easy01 | **{cost} ({cost}.0)** |" in table
    assert (
        f"cools over its whole budget looks worse here than in a run planned for {seconds} s"
        in table
    )
    assert (runs.cost[0], runs.objective[0], runs.seconds[0]) == (cost, cost, min(seconds, 60))
    assert runs.solution.notna().all() == (cost == 10)
    assert etp_exp.load_runs(folder, at=seconds).cost[0] == cost


def test_a_runs_csv_that_was_cut_says_so_and_stands_beside_no_whole_runs(folder):
    cut(folder, "--at", "10")
    file = folder / "report/runs.csv"
    assert "Results are those after 10 s" in report.table(file, "results", format="latex")
    assert "after 10 s" in report.summary(etp_exp.load_runs(folder, at=10))
    with pytest.raises(InputError, match="cut after 10 s and others were not"):
        report.summary([folder, file])


def test_a_run_that_was_not_feasible_yet_is_infeasible_at_that_time(folder):
    _, runs = cut(folder, "--at", "0.1")
    assert not runs.feasible.any() and set(runs.unplaced) == {400}
    assert runs[["cost", "seconds_to_feasible"]].isna().all(axis=None)
    assert "no run is feasible" in report.summary(folder, at=0.1)


def test_at_cuts_the_plots_too(folder):
    for kind in ("convergence", "run"):
        figure = report.plot(folder, kind, at=10, instances="mine")
        assert max(max(line.get_xdata()) for line in figure.axes[0].lines) <= 10


def test_at_has_both_levels_and_a_run_with_no_solution_yet_ranks_last(tmp_path):
    points = {"seconds": [1, 30], "iterations": [1, 9], "unplaced": [5, 2], "objective": [7, 1410]}
    points["best_cost"] = [None, None]
    silent = {name: column[1:] for name, column in points.items()}
    ours, theirs = (
        pairs(n, "x", [(2, 1410)], trajectory=t) for n, t in [("a", points), ("b", silent)]
    )
    table, runs = cut(write(tmp_path, ours, theirs), "--at", "10")
    assert "| x | **(5, 7) / (5.0, 7.0)** | –<sup>‡1</sup> |" in table
    assert runs.error[1] == "no solution after 10 s"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--algorithms", "a,cc"], "unknown algorithm 'cc'; did you mean 'c'"),
        (["--instances", "hard*"], "unknown instance 'hard*'"),
        (["--measure", "soft.lat"], "did you mean 'soft.late'"),
        (["--measure", "late", "--at", "1"], "trajectories hold no measure 'late'"),
        (["--at", "0"], "positive number of seconds"),
        (["--at", "nan"], "positive number of seconds"),
        (["--algorithms", "a", "--baseline", "c"], "unknown baseline"),
        (["--published", "absent.csv"], "absent.csv"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(folder, capsys, words, message):
    assert main(["report", str(folder), *words]) == 2
    assert message in capsys.readouterr().err
    assert not (folder / "report").exists()


def test_a_papers_figures_stand_beside_ours_on_any_instance(tmp_path):
    write(tmp_path, *(sample("a", name, [5, 7], info={"benchmark": None}) for name in "xy"))
    file = tmp_path / "paper.csv"
    file.write_text(
        "Method;Instance;Best;Mean;Source;Limit;Runs\n"
        "GA_1;x;4;6,50;Li & Wu (2030), Table 2;10 min;30\nGA_1;y;-;9;Li & Wu (2030), Table 2;;\n"
    )
    cut(tmp_path, "--published", str(file))
    latex = (tmp_path / "report/published_socha.tex").read_text()
    assert r"x & 5 (6.0) & 4 (6.50) \\" in latex and r"y & 5 (6.0) & (9) \\" in latex
    assert r"GA\_1 (30 runs): Li \& Wu (2030), Table 2." in latex and "10 min" in latex
    assert "No published figures" not in latex
    assert report.table(tmp_path, "published", published_file=file, format="latex") == latex


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("method,instance,best\nGA,other,1", "no figure is on an instance of these runs"),
        ("method,instance,bets\nGA,mine,1", "row 2: unknown column 'bets'; did you mean 'best'"),
        ("method,instance,best\nGA,mine,1 234", "row 2: best must be a number"),
        ("method,instance,best\n,mine,1", "row 2: no method"),
        ("method,instance,best\nGA,mine,1\nGA,mine,2", "row 3: GA has a figure on mine already"),
    ],
)
def test_a_bad_file_of_figures_is_refused_with_the_place(folder, text, message):
    (folder / "paper.csv").write_text(text)
    with pytest.raises(InputError, match=f"paper.csv.*{message}"):
        report.table(folder, "published", published_file=folder / "paper.csv")


def test_figures_are_of_the_instances_usual_measure_unless_they_name_another(tmp_path, capsys):
    write(tmp_path, sample("a", "x", [-3], info={"goal": "feasibility", "benchmark": None}))
    file = tmp_path / "paper.csv"
    file.write_text("method,instance,best\nGA,x,2\n")
    assert report.table(tmp_path, "published", published_file=file).iloc[0, -1] == 2
    cut(tmp_path, "--published", str(file), "--measure", "cost")
    assert "None of the published figures in your file" in capsys.readouterr().out
