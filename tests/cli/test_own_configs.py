"""`list`, `solve` and shell completion, in a folder with a user's ./conf."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from etp_exp.cli import main
from tests.experiment.conftest import lab  # noqa: F401

pytestmark = pytest.mark.usefixtures("lab")
SOLVE = ["solve", "instances/one.tim", "--algorithm=toy", "--json"]


def test_list_has_ours_and_the_users(capsys):
    assert main(["list", "--json"]) == 0
    found = {k: {e["name"]: e for e in v} for k, v in json.loads(capsys.readouterr().out).items()}
    assert found["algorithms"]["e2sa"]["description"].startswith("Mauritsius")
    assert found["datasets"]["socha"]["built_in"] and not found["datasets"]["tiny"]["built_in"]
    assert found["terms"]["end_of_day"]["description"]
    assert main(["list", "experiments"]) == 0
    text = capsys.readouterr().out
    assert "trial" in text and "(yours)" in text and "@package" not in text and "tiny" not in text
    assert main(["list", "algoritms"]) == 2


def test_solve_sets_parameters_and_overwrites_nothing(capsys):
    Path("one-toy.sln").write_text("precious")
    solved = []
    for setting in ("set.scatter.tries=2", "set.toy.scatter.tries=3"):
        assert main([*SOLVE, setting]) == 0
        solved.append(json.loads(capsys.readouterr().out))
    assert [(s["iterations"], s["out"]) for s in solved] == [
        (2, "one-toy-2.sln"),
        (3, "one-toy-3.sln"),
    ]
    assert Path("one-toy.sln").read_text() == "precious"
    assert main(["check", "instances/one.tim", "one-toy-3.sln"]) == 0


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("set.scatter.tries=1,2", "only an experiment can sweep"),
        ("set.bad.act.how=lie", "for the --algorithm toy"),
        ("seconds=1", "solve takes only set."),
        ("--seed=-1", "must not be negative"),
    ],
)
def test_a_refused_solve_leaves_no_file(capsys, word, message):
    assert main([*SOLVE, word]) == 2
    assert message in capsys.readouterr().err and not list(Path().glob("*.sln"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("su", {"submit"}),
        ("+experiment=tr", {"trial"}),
        ("seeds=3 algorithm=auto,to", {"auto,toy"}),
        ("set.toy.sc", {"set.toy.scatter.tries="}),
        ("list da", {"datasets"}),
        ("status --l", {"--logs"}),
    ],
)
def test_bash_completes(program, capsys, line, words):
    assert main(["-sc", "install=bash"]) == 0
    launcher = Path("etp-exp").absolute()
    launcher.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m etp_exp "$@"\n')
    launcher.chmod(0o755)
    ask = 'COMP_LINE="etp-exp $1"; COMP_POINT=${#COMP_LINE}; COMP_WORDBREAKS=" ="; compopt() { :; }'
    script = (
        f'{capsys.readouterr().out}\n{ask}\n_python_argcomplete etp-exp; echo "${{COMPREPLY[@]}}"'
    )
    environment = os.environ | {"PATH": f"{launcher.parent}:{os.environ['PATH']}"}
    answer = subprocess.check_output([program("bash"), "-c", script, "-", line], env=environment)
    assert set(answer.decode().split()) == words
