"""A user's type of problem is part of a run's code: it is hashed, and sent to the workers."""

import shutil
import sys

import pytest

import etp_exp
from etp_exp.experiment.session import Session
from etp_exp.paths import PACKAGE

pytestmark = pytest.mark.usefixtures("without_ray")
ANY_TYPE = """
from etp_exp.kit import BaseProblem, Stage

class Idle(Stage):
    solves = BaseProblem

    def __call__(self, problem, solution, run):
        run.count(1)
        return solution
"""
GRID = {
    "datasets": "weeks",
    "instances": "june",
    "seeds": 1,
    "iterations": 50,
    "mlflow": False,
    "name": "trial",
}


@pytest.fixture
def module(lab):
    """The example's type, in a folder from which no worker imports."""
    example = PACKAGE.parent / "examples/own_problem"
    shutil.copytree(example / "exams", lab.folder / "exams")
    sys.path.append(str(lab.folder / "code"))
    return lab.write("code/invigilation.py", (example / "invigilation.py").read_text())


def test_a_type_reaches_a_worker_that_lacks_it_and_an_edit_redoes_its_runs(
    lab, module, monkeypatch
):
    lab.write("conf/dataset/weeks.yaml", "{folder: ../../exams, type: invigilation.Invigilation}")
    lab.write("conf/idle.py", ANY_TYPE)
    lab.write("conf/algorithm/idle.yaml", "stages: {wait: {_target_: idle.Idle}}")
    text, execute = module.read_text(), Session._execute
    monkeypatch.setattr(Session, "_execute", lambda *given: module.unlink() or execute(*given))

    def run(text):
        module.write_text(text)
        lab.forget_modules()
        etp_exp.run(algorithms="idle", **GRID)
        (record,) = lab.records()
        return record.outcome.soft["days_on_duty"], record.provenance.started

    cost, started = run(text)
    assert run(text) == (cost, started)
    assert run(text.replace("30 * len", "300 * len"))[0] == 10 * cost


def test_a_type_in_a_script_is_run_resumed_and_redone_after_an_edit(lab, module, monkeypatch):
    lab.write("conf/dataset/weeks.yaml", "{folder: ../../exams, type: __main__.Invigilation}")
    main = type(sys)("__main__")
    monkeypatch.setitem(sys.modules, "__main__", main)

    def run(text):
        exec(text, vars(main))
        runs = etp_exp.run(algorithms=[main.Reassign()], **GRID)
        assert runs["status"].tolist() == ["ok"], runs["error"][0]
        return runs["started"][0]

    text = module.read_text()
    assert run(text) == run(text) != run(text.replace("30 * len", "300 * len"))
