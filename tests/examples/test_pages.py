"""The commands of the README, the tutorial and the pages with examples, at tiny budgets."""

import re

import pytest

from etp_exp import read, solve
from etp_exp.datasets.generators import generate
from etp_exp.records import read_records
from etp_exp.solver.algorithm import Algorithm, load


def test_the_readme_plans_an_experiment_and_solves_the_college(user):
    (user.folder / "examples").symlink_to(user.repository / "examples")
    plan, short, once = user.commands("../README.md")
    assert "dry_run=true" in plan and "33 runs" in user.run(*short, plan[-1])
    user.run(*once, "--iterations=20000")
    assert user.table("timetable.csv")
    (code,) = user.blocks("../README.md", "python")
    assert user.python("-c", code.replace("seconds=5", "iterations=20000")).strip().isdigit()


def test_the_tutorial_leads_from_an_empty_folder_to_a_table_with_a_t_test(user):
    files = re.findall(r"`(\S+)`:\n\n```\w+\n(.*?)```", user.page("tutorial.md"), re.DOTALL)
    for name, text in files:
        (user.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (user.folder / name).write_text(text)
        example = user.repository / "examples/own_algorithm" / name
        assert name == "paper.tex" or text == example.read_text()
    instances, conformance, grid, report = user.commands("tutorial.md")
    user.run(*instances)
    assert "lahc conforms" in user.run(*conformance, "--seconds=0.3")
    user.run(*grid, "seeds=2", "budget.iterations=300000", "workers=1", "mlflow=false")
    records = list(read_records(user.folder / "results/lahc_vs_e2sa"))
    assert sorted(record.algorithm.name for record in records) == ["e2sa", "e2sa", "lahc", "lahc"]
    for record in records:
        first = next(cost for cost in record.trajectory["best_cost"] if cost is not None)
        assert record.outcome.feasible and record.outcome.cost < first
    table = user.folder / re.search(r"\\input\{(.*)\}", dict(files)["paper.tex"])[1]
    assert "Welch" in table.read_text()
    assert "different versions" not in table.read_text()
    user.run(*report)
    assert "Student" in table.read_text()


@pytest.mark.parametrize("name", ["Threshold", "Descent"])
def test_the_plain_python_stages_improve_a_timetable(name, user):
    scope = {"__name__": __name__}
    code = "\n".join(user.blocks("own-algorithm.md", "python"))
    exec(code.replace("seconds=1", "iterations=1000"), scope)
    problem = read(generate("tim", user.folder / "term", rooms=6)[0])
    start = solve(problem, Algorithm("start", {"a": load("e2sa").stages["construct"]}, {}), 60)
    algorithm = Algorithm(name, {"own": scope[name]()}, {})
    result = solve(problem, algorithm, iterations=300, start=start.timetable)
    assert result.feasible and result.cost < start.cost and result.iterations == 300


def test_a_program_runs_from_solve_and_on_ray_beside_e2sa(user):
    user.copy("external_solver")
    config = (user.folder / "conf/algorithm/greedy.yaml").read_text()
    assert user.blocks("external-solver.md", "yaml") == [config]
    instances, once, grid = user.commands("external-solver.md")
    user.run(*instances)
    assert "exit status: 0" in user.run(*once)
    user.run(*grid, "seeds=1", "instances=[roomy1]", "workers=1", "mlflow=false")
    records = {r.algorithm.name: r for r in read_records(user.folder / "results/greedy_vs_e2sa")}
    assert records["e2sa"].outcome.feasible and records["greedy"].outcome.feasible
    assert records["greedy"].log == "0 of 100 events are unplaced"


def test_tuning_ends_in_a_report_in_mlflow_and_in_a_config_that_loads(user):
    user.copy("tuning")
    config = (user.folder / "conf/tuning/quick_e2sa.yaml").read_text()
    assert user.blocks("tuning.md", "yaml") == [config]
    tune, use = user.commands("tuning.md")
    small = ["trials=2", "train.seeds=1", "test.seeds=2", "test.instances=[term3]"]
    printed = user.run(*tune, *small, "budget.iterations=100000", "workers=1")
    rows = user.table("results/quick_e2sa/test/runs.csv")
    assert {row["algorithm"] for row in rows} == {"e2sa", "quick_e2sa_tuned"}
    assert (user.folder / "results/quick_e2sa/test/report/index.html").exists()
    assert len(user.tracked("quick_e2sa_train")) == 6
    assert len(user.tracked("quick_e2sa_test")) == len(rows) == 4
    if (
        "keep the defaults" not in printed
    ):  # with so few runs the winner may lose, and has no config
        assert "quick_e2sa_tuned" in user.run(*use, "dry_run=true")


def test_a_problem_of_ones_own_goes_from_solve_through_ray_and_mlflow_to_every_table(user):
    user.copy("own_problem")
    assert len((user.folder / "invigilation.py").read_text().splitlines()) < 100
    dataset = (user.folder / "conf/dataset/exam_weeks.yaml").read_text()
    assert user.blocks("own-problem.md", "yaml") == [dataset]
    describe, solve, check, conformance, grid = user.commands("own-problem.md")
    assert user.run(*describe).split()[-3:] == ["june", "8", "24"]
    solved = user.run(*solve[: solve.index("--seconds")], "--iterations=3000", *solve[-2:])
    assert solved.startswith(user.run(*check))
    assert "reassign conforms" in user.run(*conformance, "--seconds=0.1")
    user.run(*grid, "seeds=2", "budget.iterations=3000", "workers=1")
    rows = user.table("results/rota/runs.csv")
    assert [row["infeasibility"] for row in rows] == ["0"] * 8
    tracked = sorted(run.data.metrics["objective"] for run in user.tracked("rota"))
    assert tracked == sorted(int(row["objective"]) for row in rows)
    assert "june" in (user.folder / "results/rota/report/results_exam_weeks.tex").read_text()
