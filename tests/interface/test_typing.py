"""A user's `mypy --strict` sees the type of every public name."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from etp_exp.paths import PACKAGE
from tests.interface.public import MODULES

# The fields of a record are known only when it is made, and lxml has no types.
UNTYPED = ("etp_exp.kit.Fields", "etp_exp.kit.XmlElement")
SCRIPT = """
from dataclasses import dataclass

import etp_exp
from etp_exp import kit
from etp_exp.algorithms import E2SA


@kit.kernel
def climb(state: kit.State, trials: int) -> int:
    made = 0
    for _ in range(trials):
        made += kit.random_move(state) and kit.attempt(state, kit.exponential(state.rng))
    return made


@dataclass(frozen=True)
class Climb(kit.Stage):
    def __call__(
        self, problem: kit.Problem, timetable: kit.Timetable, run: kit.Run
    ) -> kit.Timetable:
        search = kit.Search(problem, timetable, run)
        for trials in run.chunks():
            run.note(made=climb(search.state, trials))
            search.account(trials)
        return search.best()


def cost(path: str) -> int:
    problem = etp_exp.read(path)
    result: etp_exp.Result = etp_exp.solve(problem, "e2sa", seconds=1)
    return etp_exp.check(problem, result.timetable).cost


etp_exp.solve(etp_exp.read("a.tim"), seconds="1")  # type: ignore[arg-type]
etp_exp.slove  # type: ignore[attr-defined]
E2SA(coldest="0.1")  # type: ignore[arg-type]
"""


def test_a_users_script_passes_and_its_mistakes_are_found(tmp_path):
    names = [f"{module}.{name}" for module in MODULES for name in import_module(module).__all__]
    names = [name for name in names if name not in UNTYPED]
    lines = [*(f"import {module}" for module in MODULES), *(f"reveal_type({n})" for n in names)]
    (tmp_path / "script.py").write_text(SCRIPT + "\n".join(lines))
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\n[mypy-mlflow.*,sqlalchemy.*,alembic.*,ray.*,optuna.*,ortools.*,numba.*]\n"
        "follow_imports = skip\n"  # only to be quick: none of their types is public
    )
    site = tmp_path / "site"  # as an installed package, whose types count only if it says so
    site.mkdir()
    Path(site, PACKAGE.name).symlink_to(PACKAGE)
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    revealed = [line for line in done.stdout.splitlines() if "Revealed type" in line]
    assert len(revealed) == len(names)
    assert [line for line in revealed if line.endswith('is "Any"')] == []
