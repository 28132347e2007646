"""The CPU time of a process's descendants."""

import os
import subprocess
import sys

import psutil

from etp_exp.processes import Child
from etp_exp.processes.tree import Descendants

BURN = "import time\nwhile time.process_time() < 0.2: pass\nprint(flush=True)\ninput()"


def test_ended_grandchildren_count_on_a_system_that_shows_no_time_of_children(monkeypatch):
    """By psutil's source, macOS is such a system."""
    real = psutil.Process.cpu_times
    as_on_macos = lambda process: real(process)._replace(children_user=0, children_system=0)  # noqa: E731
    monkeypatch.setattr(psutil.Process, "cpu_times", as_on_macos)
    descendants = Descendants(os.getpid())
    twice = ["sh", "-c", '"$0" -c "$1"; "$0" -c "$1"; :', sys.executable, BURN]
    with subprocess.Popen(twice, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as shell:
        for _ in range(2):
            shell.stdout.readline()
            descendants.cpu_seconds(awaited=0)
            shell.stdin.write(b"\n")
    assert 0.35 < descendants.cpu_seconds(awaited=0) < 0.6


def test_an_external_program_inherits_no_secret(monkeypatch):
    monkeypatch.setenv("RAY_AUTH_TOKEN", "hush")
    monkeypatch.setenv("MLFLOW_TRACKING_PASSWORD", "hush")
    with Child(["env"], stdout=subprocess.PIPE) as child:
        printed = child.stdout.read()
    assert b"PATH=" in printed and b"hush" not in printed
