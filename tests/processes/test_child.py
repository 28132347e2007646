"""A child and all that it starts end with their parent. The users of `Child` test the rest."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from etp_exp.processes import Child, scratch_folder
from tests.waiting import is_dead, wait_for

NESTED = """
from etp_exp.processes import Child, scratch_folder
folder = scratch_folder("inner-")
child = Child(["sleep", "600"], scratch=folder)
print(child.program_pid, folder, flush=True)
child.wait()
"""


@pytest.mark.parametrize(("script", "status"), [("exit 3", 3), ("kill -TERM $$", -signal.SIGTERM)])
def test_the_exit_status_is_the_programs(script, status):
    with Child(["sh", "-c", script]) as child:
        assert child.wait() == status


def test_a_missing_program_raises_as_for_popen():
    with pytest.raises(FileNotFoundError):
        Child(["./absent"])


def test_closing_ends_the_children_of_a_suspended_child_and_removes_their_folders():
    command = [sys.executable, "-c", NESTED]
    with Child(command, scratch=scratch_folder("outer-"), stdout=subprocess.PIPE) as child:
        pid, folder = child.stdout.readline().decode().split()
        assert Path(folder).is_dir()
        for suspended in (child.pid, child.program_pid):
            os.kill(suspended, signal.SIGSTOP)
    assert is_dead(int(pid)) and is_dead(child.program_pid)
    assert not Path(folder).parent.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_a_child_dies_with_its_supervisor():
    with Child(["sleep", "600"]) as child:
        child.kill()
        assert wait_for(lambda: is_dead(child.program_pid))
