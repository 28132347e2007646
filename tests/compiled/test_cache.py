"""Processes that share the kernel cache: one compiles for all, and none depends on another."""

import os
import signal
import subprocess
import sys

import pytest

from etp_exp.compiled import cache
from etp_exp.compiled.jit import kernel
from tests.waiting import PATIENCE, wait_for

SCRIPT = """
import sys
from numba.core import event
from etp_exp.compiled.jit import kernel

class Pause(event.Listener):
    def on_start(self, _):
        print("compiling", flush=True)
        sys.stdin.read()

    def on_end(self, _): ...

@kernel
def double(x):
    return 2 * x

event.register("numba:compile", Pause())
print("calling", flush=True)
print(double(21))
"""


def triple(x):
    return 3 * x


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    return tmp_path


def compiles(argument=2):
    """Whether a new process would have to compile."""
    fresh = kernel(triple)
    assert fresh(argument) == 3 * argument
    return bool(fresh.stats.cache_misses)


def test_each_signature_is_compiled_once_and_a_damaged_entry_again(folder):
    assert [compiles(), compiles(), compiles(0.5), compiles(0.5)] == [True, False, True, False]
    for damage in (lambda _: b"", lambda data: data[:-1], lambda data: data[:-99] + bytes(99)):
        for file in folder.rglob("*.nbc"):
            file.write_bytes(damage(file.read_bytes()))
        assert [compiles(), compiles()] == [True, False]
    assert not list(folder.rglob("*.lease"))


def test_a_cache_that_cannot_be_written_costs_only_time(folder, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert [compiles(), compiles()] == [True, True]


def test_a_kernel_that_does_not_compile_keeps_no_lease(folder):
    with pytest.raises(Exception, match="mul"):
        kernel(triple)(None)
    assert not list(folder.rglob("*.lease"))


def test_a_suspended_compiler_holds_nobody_up_and_one_that_waits_does_not_compile(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    started = []

    def start():
        process = subprocess.Popen(
            [sys.executable, tmp_path / "script.py"],
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        started.append(process)
        assert process.stdout.readline() == b"calling\n"
        return process

    try:
        suspended = start()
        assert suspended.stdout.readline() == b"compiling\n"
        suspended.send_signal(signal.SIGSTOP)
        second = start()
        assert second.stdout.readline() == b"compiling\n"
        waiting = start()
        assert second.communicate(timeout=PATIENCE)[0] == b"42\n"
        wait_for(lambda: waiting.poll() is not None)
        assert waiting.communicate()[0] == b"42\n"
        suspended.send_signal(signal.SIGCONT)
        assert suspended.communicate(timeout=PATIENCE)[0] == b"42\n"
    finally:
        for process in started:
            process.kill()
