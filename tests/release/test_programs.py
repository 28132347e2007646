"""The released examples and snippets, at tiny budgets. Grids are only planned: Ray is slow."""

import re
import shlex
import shutil
import sys
from pathlib import Path
from types import ModuleType

import pytest

import etp_exp
from etp_exp.cli import main
from tests.release.pins import HERE, problem

PAGES = dict(
    re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", (HERE / "snippets.md").read_text(), re.S | re.M)
)
FEW = "--iterations=20000"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.S | re.M)


def commands(page):
    lines = (shlex.split(line, comments=True) for line in "".join(blocks(page, "sh")).splitlines())
    return [words[1:] for words in lines if words[:1] == ["etp-exp"]]


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def plan(words, capsys):
    assert main([*words, "dry_run=true"]) == 0
    return capsys.readouterr().out


@pytest.fixture
def checkout(enter, monkeypatch):
    """A folder with `examples/`, in which `solve` stops long before its seconds have gone."""
    monkeypatch.chdir(enter("examples").parent)
    solve = etp_exp.solve

    def briefly(*arguments, seconds=None, **options):
        return solve(*arguments, **{"iterations": 20_000} | options)

    monkeypatch.setattr(etp_exp, "solve", briefly)


def test_the_readme(checkout, capsys):
    dry, short, once = commands("README.md")
    assert "330 runs" in plan(dry[:-1], capsys) and "33 runs" in plan(short, capsys)
    assert main([*once, FEW]) == 0
    capsys.readouterr()
    exec(*blocks("README.md", "python"), {})
    assert capsys.readouterr().out.strip().isdigit()


def test_the_pages_on_one_instance(checkout):
    for words in commands("formats.md") + commands("institution.md"):
        assert main(words + [FEW] * (words[0] == "solve")) == 0
    scope = {"etp_exp": etp_exp, "path": "mine.tim"}
    exec(*blocks("solve.md", "python"), scope)
    assert scope["verdict"].cost == scope["result"].cost
    write("mine.yaml", *blocks("algorithms/README.md", "yaml"))
    assert etp_exp.solve(problem("course"), "mine.yaml").feasible


def test_the_pages_on_grids(checkout, capsys):
    write("conf/experiment/sampling.yaml", *blocks("experiments.md", "yaml"))
    assert "1,023 runs" in plan(["+experiment=sampling", "--config-dir", "conf"], capsys)
    demo, _, scaled, named, _ = commands("experiments.md")
    for words in (demo, scaled, named, commands("clusters.md")[0]):
        assert " runs" in plan(words, capsys)
    for words in commands("clusters.md")[-2:]:
        assert "#SBATCH" in plan([word for word in words if word != "dry_run=true"], capsys)
    report = "# @package _global_\ndefaults: [goh_sar, _self_]\n" + blocks("reports.md", "yaml")[0]
    write("conf/experiment/paper.yaml", report)
    assert " runs" in plan(["+experiment=paper", "--config-dir", "conf"], capsys)


def test_the_page_on_datasets(checkout, monkeypatch, capsys):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    shutil.copytree(HERE / "study/instances/course", "instances")
    for name, text in zip(("own", "made"), blocks("datasets.md", "yaml"), strict=True):
        write(f"conf/dataset/{name}.yaml", text)
    assert "3 instances" in plan(["datasets=[own,made]", "--config-dir", "conf"], capsys)
    for words in commands("datasets.md")[2:]:
        assert main(words) == 0


def test_the_page_on_reports(enter):
    enter("study")
    for name in ("socha_e2sa", "mine", "goh_sar"):
        shutil.copytree("results/stored", f"results/{name}")
    assert main([*commands("reports.md")[1], "--no-plots"]) == 0
    assert Path("comparison/index.html").exists()
    scope = {}
    exec(*blocks("reports.md", "python"), scope)
    assert len(scope["runs"]) == 20


def test_the_tutorials_algorithm(enter, capsys):
    enter("examples/own_algorithm")
    generate, conformance, grid, _ = commands("tutorial.md")
    assert main(generate) == 0
    assert main([*conformance, "--seconds=0.2"]) == 0
    assert "10 runs" in plan(grid, capsys)


@pytest.mark.parametrize("name", ["Threshold", "Descent"])
def test_the_stages_in_plain_python(name, enter, monkeypatch):
    enter("study")
    monkeypatch.setitem(sys.modules, "stages", module := ModuleType("stages"))
    exec("\n".join(blocks("own-algorithm.md", "python")), vars(module))
    write("own.yaml", f"stages: {{own: {{_target_: stages.{name}}}}}")
    start = etp_exp.solve(problem("course"), "tssp", iterations=1000)
    result = etp_exp.solve(problem("course"), "own.yaml", iterations=500, start=start.timetable)
    assert result.feasible and result.cost < start.cost


def test_the_external_solver(enter, capsys):
    enter("examples/external_solver")
    generate, once, grid = commands("external-solver.md")
    assert main(generate) == main(once) == 0
    assert "greedy" in plan(grid, capsys)


def test_the_tuning(enter, capsys):
    enter("examples/tuning")
    assert "24" in plan(commands("tuning.md")[0], capsys)
