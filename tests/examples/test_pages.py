"""The commands of the pages on one's own algorithm, executable and tuning, at tiny budgets."""

import pytest

from etp_exp import kit, read, solve
from etp_exp.algorithms.algorithm import Algorithm, load
from etp_exp.datasets.generators import generate
from etp_exp.records import read_records


def test_late_acceptance_conforms_and_runs_beside_e2sa(user):
    user.copy("own_algorithm")
    instances, conformance, grid = user.commands("own-algorithm.md")
    user.run(*instances)
    assert "lahc conforms" in user.run(*conformance, "--seconds=0.3")
    user.run(*grid, "seeds=1", "budget.iterations=300000", "workers=1", "mlflow=false")
    records = list(read_records(user.folder / "results/lahc_vs_e2sa"))
    assert sorted(record.algorithm.name for record in records) == ["e2sa", "lahc"]
    for record in records:
        first = next(cost for cost in record.trajectory["best_cost"] if cost is not None)
        assert record.outcome.feasible and record.outcome.cost < first


@pytest.mark.parametrize("name", ["Threshold", "Descent"])
def test_the_plain_python_stages_improve_a_timetable(name, user):
    scope = {"__name__": __name__}
    exec("\n".join(user.blocks("own-algorithm.md", "python")), scope)
    problem = read(generate("tim", user.folder / "term", rooms=6)[0])
    start = solve(problem, Algorithm("start", {"a": load("e2sa").stages["construct"]}, {}), 60)
    algorithm = Algorithm(name, {"own": scope[name]()}, {})
    result = solve(problem, algorithm, iterations=300, start=start.timetable)
    assert result.feasible and result.cost < start.cost and result.iterations == 300


def test_the_page_is_the_reference_of_the_whole_kit(user):
    page = (user.repository / "docs/own-algorithm.md").read_text()
    assert [name for name in kit.__all__ if name not in page] == []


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
    user.run(*tune, *small, "budget.iterations=100000", "workers=1")
    rows = user.table("results/quick_e2sa/test/runs.csv")
    assert {row["algorithm"] for row in rows} == {"e2sa", "quick_e2sa_tuned"}
    assert (user.folder / "results/quick_e2sa/test/report/index.html").exists()
    assert len(user.tracked("quick_e2sa_train")) == 6
    assert len(user.tracked("quick_e2sa_test")) == len(rows) == 4
    assert "quick_e2sa_tuned" in user.run(*use, "dry_run=true")
