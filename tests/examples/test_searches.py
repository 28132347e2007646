"""The three searches of examples/searches."""

import ast
from pathlib import Path

import pytest

import etp_exp
from etp_exp.datasets.generators import generate
from tests.release.pins import problem as pinned

EXAMPLES = Path(__file__).parents[2] / "examples/searches"
ITERATIONS = {"tabu": 150, "lns": 600, "memetic": 25}


@pytest.mark.parametrize("name", ITERATIONS)
def test_it_is_short_and_imports_only_the_kit(name):
    text = (EXAMPLES / f"{name}.py").read_text()
    imports = [ast.unparse(node) for node in ast.parse(text).body if "import" in ast.unparse(node)]
    assert [line for line in imports if "etp_exp" in line] == ["from etp_exp import kit"]
    assert len(text.splitlines()) < 80


@pytest.mark.parametrize("kind", ["course", "exam", "curricula"])
@pytest.mark.parametrize("name", ITERATIONS)
def test_it_more_than_halves_the_cost_of_a_first_timetable(name, kind, monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(EXAMPLES)
    problem = (
        etp_exp.read(generate("ctt", tmp_path / "t")[0]) if kind == "curricula" else pinned(kind)
    )
    start = etp_exp.solve(problem, "tssp", iterations=10_000)
    config = str(EXAMPLES / f"conf/algorithm/{name}.yaml")
    result = etp_exp.solve(problem, config, iterations=ITERATIONS[name], start=start.timetable)
    assert result.feasible and result.cost < 0.5 * start.cost
