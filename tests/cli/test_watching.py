"""Signals and the status line. The tests set the clock, and call the handler themselves."""

import signal
import sys
import time

import pytest

from etp_exp.base import Score
from etp_exp.cli import watching
from etp_exp.solver.run import Budget, Run
from tests.waiting import wait_for


@pytest.fixture
def fatal(monkeypatch):
    """The signals that would have ended the program."""
    raised = []
    monkeypatch.setattr(signal, "raise_signal", raised.append)
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    return raised


def send(number):
    signal.getsignal(number)(number, None)


def test_the_first_signal_hurries_the_second_stops_and_the_third_ends_the_program(fatal):
    usual, run, seen = signal.getsignal(signal.SIGINT), Run(Budget(3600), 1), []
    with watching.watching("term") as watcher:
        watcher(run)
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGINT):
            send(number)
            seen.append((run.done, len(fatal)))
    assert seen == [(False, 0), (True, 0), (True, 1)]
    assert 100 < run.trace.hurry.deadline < 101
    assert signal.getsignal(signal.SIGINT) is usual


def test_a_later_run_keeps_the_deadline_and_one_that_ignores_it_can_be_ended(fatal, monkeypatch):
    with watching.watching("term") as watcher:
        send(signal.SIGINT)
        monkeypatch.setattr(time, "monotonic", lambda: 101.0)
        watcher(run := Run(Budget(3600), 1))
        assert (run.done, run.remaining, fatal) == (True, 0, [])
        send(signal.SIGINT)
    assert fatal == [signal.SIGINT]


def test_a_terminal_is_shown_the_compiling_and_then_the_best_cost(monkeypatch):
    shown, run = [], Run(Budget(iterations=100), 1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(watching, "_REFRESH_SECONDS", 0.001)
    monkeypatch.setattr(watching, "_show", shown.append)
    run.count(25)
    run.report(Score(0, 7))
    with watching.watching("term") as watcher:
        watcher(run)
        with monkeypatch.context() as compiling:
            compiling.setattr(Run, "_compiling", True)
            wait_for(lambda: shown and "compiling" in shown[-1])
        wait_for(lambda: shown[-1] == "term: 25%, best cost 7")
    assert shown[-1] == ""
