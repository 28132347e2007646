"""Processes that share the kernel cache: one compiles for all, and none depends on another."""

import os
import signal
import subprocess
import sys
import tempfile
import time

import pytest
from numba.core.codegen import CPUCodegen

from etp_exp.compiled.cache_folders import VERSION, is_empty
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
    """It holds the user's cache folder, and the temporary one."""
    monkeypatch.delenv("NUMBA_CACHE_DIR")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    return tmp_path


def places(folder):
    return sorted(file.relative_to(folder).parts[0] for file in folder.rglob("*.nbc"))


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


def test_kernels_last_in_the_users_cache_or_where_numbas_variable_says(folder, monkeypatch):
    assert [is_empty(), compiles(), is_empty(), places(folder)] == [True, True, False, ["home"]]
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder / "chosen"))
    assert [compiles(), compiles(), places(folder)] == [True, False, ["chosen", "home"]]


def test_a_read_only_home_is_read_and_the_temporary_folder_takes_the_rest(folder, monkeypatch):
    def refusing(call):
        def refuse(path, *rest, **named):
            if str(path).startswith(str(folder / "home")):
                raise OSError(30, "Read-only file system")
            return call(path, *rest, **named)

        return refuse

    assert compiles()
    for name in ("open", "replace", "utime"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))
    assert [compiles(), compiles(0.5), compiles(0.5)] == [False, True, False]
    assert places(folder) == ["home", "tmp"]


def test_another_users_folder_is_not_trusted(folder, monkeypatch):
    assert compiles()
    monkeypatch.setattr(type(folder), "lstat", lambda _: os.stat_result([os.getuid() + 1] * 10))
    assert compiles()


def test_nodes_with_different_cpus_share_a_home_but_no_kernel(folder, monkeypatch):
    assert compiles()
    with monkeypatch.context() as other_node:
        other_node.setattr(CPUCodegen, "magic_tuple", lambda _: ("another CPU",))
        assert [compiles(), compiles()] == [True, False]
    assert not compiles()


def test_only_our_files_that_are_long_unused_are_deleted(folder):
    root, ours = folder / "home/etp_exp/kernels", f"anneal.{'0' * 16}.nbc"
    old, recent, mixed, link = (letter * 16 for letter in "abcd")
    days = {old: 15, recent: 13, mixed: 15, "mine": 15, "linked": 15, VERSION: 15}
    for name, age in days.items():
        (root / name).mkdir(parents=True)
        for file in (ours, "notes.txt")[: 1 + (name == mixed)]:
            (root / name / file).touch()
        for path in (*(root / name).iterdir(), root / name):
            os.utime(path, (time.time() - age * 24 * 3600,) * 2)
    (root / link).symlink_to("linked")
    assert compiles()
    kept = {name for name in days if (root / name / ours).exists()}
    assert kept == {recent, "mine", "linked"}
    assert (root / mixed / "notes.txt").exists()
    assert not (root / old).exists()
    (entry,) = (root / VERSION).iterdir()
    os.utime(entry, (0, 0))
    assert not compiles()
    assert entry.stat().st_mtime > 0, "loading counts as use"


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
