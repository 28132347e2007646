import os
import signal
import subprocess
import sys
from dataclasses import replace

import psutil
import pytest

from etp_exp import InputError, read, solve
from etp_exp.cli import main
from etp_exp.datasets.generators import generate
from etp_exp.solver.algorithm import build
from etp_exp.solver.run import Run
from tests.waiting import wait_for

PRELUDE = """
import os, shutil, signal, sys, time
instance, output, planted, *rest = sys.argv[1:]

def leave_daemon():
    "A grandchild in a session of its own, deaf to SIGTERM, whose parent is gone."
    if os.fork() == 0:
        os.setsid()
        if os.fork() == 0:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            open("draft", "w").write(str(os.getpid()))
            os.rename("draft", "daemon")
            time.sleep(100)
        os._exit(0)
    while not os.path.exists("daemon"):
        time.sleep(0.01)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    generate("tim", tmp_path / "my term.tim")
    return tmp_path


def config(body, *arguments, planted="my term.sln", **parameters):
    with open("solver.py", "w") as file:  # noqa: PTH123
        file.write(PRELUDE + body)
    command = [sys.executable, "solver.py", "{instance}", "{output}", str(planted), *arguments]
    return {"run": {"_target_": "etp_exp.algorithms.Executable", "command": command, **parameters}}


def run(body, *arguments, seconds=30, **parameters):
    algorithm = build("mine", config(body, *arguments, **parameters))
    return solve(read("my term.tim"), algorithm, seconds, seed=7)


def daemon_lives(folder):
    return psutil.pid_exists(int((folder / "daemon").read_text()))


def test_arguments_arrive_filled_in_and_untouched_by_any_shell(capfd, monkeypatch):
    monkeypatch.setattr(Run, "remaining", 30.0)
    words = ["-t={seconds:.0f}", "{seed}", "{periods}", "$(touch hit); *", "{{x}}"]
    result = run("print(rest, os.path.basename(instance)); shutil.copy(planted, output)", *words)
    assert (result.feasible, result.cost) == (True, 0)
    assert result.notes == {"exit_status": 0, "stopped": False}
    assert capfd.readouterr() == (
        "",
        "['-t=29', '7', '45', '$(touch hit); *', '{x}'] my term.tim\n",
    )


def test_a_program_is_told_the_formulation_and_refuses_terms_that_it_cannot_see(folder, capfd):
    path, planted = generate("ctt", folder / "term")
    body = "print(rest, output[-8:]); shutil.copy(planted, output)"
    algorithm = build("mine", config(body, "{formulation}", planted=planted))
    problem = read(path, formulation="UD5")
    assert solve(problem, algorithm, 30).feasible
    assert capfd.readouterr().err == "['UD5'] term.sol\n"
    with pytest.raises(InputError, match="not what was set for the term windows"):
        solve(problem.with_weights(windows=9), algorithm, 30)


@pytest.mark.parametrize("format", ["carter", "exam", "college"])
def test_a_program_gets_a_whole_private_copy_of_the_instance(format, folder):
    path, planted = generate(format, folder / "other")
    body = (
        "from etp_exp import read\nread(instance)\nshutil.copy(planted, output)\n"
        "(shutil.rmtree if os.path.isdir(instance) else os.remove)(instance)"
    )
    assert solve(read(path), build("mine", config(body, planted=planted)), 60).feasible
    assert path.exists()


def test_the_checker_and_not_the_program_says_what_is_feasible():
    result = run("open(output, 'w').write('0 0\\n' * 100)")
    assert not result.feasible and not result.verdict.valid


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("sys.exit(3)", "ended with exit status 3, and wrote no {output}"),
        ("os.kill(os.getpid(), 9)", "died of signal 9"),
        ("open(output, 'w').write('0 zero\\n' * 100)", "malformed {output}.*zero"),
        ("open(output, 'w').write('0 0\\n')", "malformed {output}.*100"),
    ],
)
def test_a_missing_or_malformed_output_fails_with_the_reason(body, reason):
    with pytest.raises(InputError, match=reason):
        run(body)


def test_at_the_limit_a_program_may_still_write_and_then_its_whole_tree_dies(folder, monkeypatch):
    """The time is up once the program is ready for that, however slowly it starts."""
    ready = (folder / "daemon").exists
    monkeypatch.setattr(Run, "remaining", property(lambda _: 0.0 if ready() else 30.0))
    body = (
        "signal.signal(signal.SIGTERM, lambda *_: shutil.copy(planted, output))\n"
        "leave_daemon()\ntime.sleep(100)"
    )
    result = run(body, grace=2)
    assert result.feasible
    assert result.notes == {"exit_status": -signal.SIGKILL, "stopped": True}
    assert not daemon_lives(folder)


def test_what_a_program_leaves_behind_dies_with_it(folder):
    assert not run("leave_daemon(); shutil.copy(planted, output)").notes["stopped"]
    assert not daemon_lives(folder)


def test_nothing_is_left_when_the_caller_is_killed(folder):
    (folder / "mine.yaml").write_text(str({"stages": config("leave_daemon(); time.sleep(100)")}))
    (folder / "tmp").mkdir()
    words = ["solve", "my term.tim", "--algorithm=mine.yaml", "--out=out.sln", "--seconds=90"]
    environment = os.environ | {"TMPDIR": str(folder / "tmp")}
    with subprocess.Popen([sys.executable, "-m", "etp_exp", *words], env=environment) as caller:
        try:
            wait_for((folder / "daemon").exists)
        finally:
            caller.kill()
    wait_for(lambda: not any(folder.glob("tmp/etp_exp-program-*")))
    assert not daemon_lives(folder)


def test_a_changed_program_is_another_algorithm_and_cannot_pass_for_the_old():
    old = build("mine", config("pass")).config
    assert build("mine", old).config == old
    assert build("mine", config("pass  # better")).config != old
    with pytest.raises(InputError, match="the program has changed"):
        build("mine", old)


def test_a_budget_in_iterations_is_refused(folder, capsys):
    (folder / "mine.yaml").write_text(str({"stages": config("pass")}))
    words = ["my term.tim", "--algorithm=mine.yaml", "--out=out.sln", "--iterations=5"]
    assert main(["solve", *words]) == 2
    assert "give it a budget in seconds" in capsys.readouterr().err
    assert main(["algorithms=[mine.yaml]", "budget.iterations=5", "dry_run=true"]) == 2
    assert "give it a budget in seconds" in capsys.readouterr().err


def test_a_problem_without_a_file_is_refused():
    with pytest.raises(InputError, match="read from a file"):
        solve(replace(read("my term.tim"), source=None), build("mine", config("pass")))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"command": []}, "a program and its arguments"),
        ({"command": "solver {instance}"}, "must be a list"),
        ({"command": ["./absent"]}, "not an executable file"),
        ({"command": [sys.executable, "{secs}"]}, "did you mean 'seconds'"),
        ({"command": [sys.executable, "{seed"]}, "double a brace"),
        ({"files": ["absent.jar"]}, "absent.jar: No such file"),
        ({"grace": -1}, "0 or more"),
    ],
)
def test_a_bad_config_is_refused_before_any_run(change, cause):
    with pytest.raises(InputError, match=cause):
        build("mine", {"run": config("pass")["run"] | change})
