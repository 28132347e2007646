"""Job scripts and what `submit` gives to sbatch, which is a stand-in."""

import math
import os
import subprocess

import pytest

from etp_exp.cli import main
from etp_exp.experiment.cluster.slurm_keys import time_limit
from etp_exp.experiment.cluster.wall_time import slurm_seconds
from etp_exp.experiment.locking import folder_lock
from etp_exp.paths import CONF
from etp_exp.records import read_plan


@pytest.fixture
def sbatch(lab, monkeypatch):
    """A stand-in. Returns a function that gives its last arguments."""
    script = '#!/bin/sh\nprintf "%s\\n" "$@" $SBATCH_ARRAY_INX >given\ncat >/dev/null\necho 7\n'
    lab.write("bin/sbatch", script).chmod(0o755)
    monkeypatch.setenv("PATH", str(lab.folder / "bin"), prepend=":")
    return lambda: (lab.folder / "given").read_text().splitlines()


def test_every_option_is_an_argument_so_that_no_variable_beats_it(lab, sbatch, monkeypatch):
    monkeypatch.setenv("SBATCH_ARRAY_INX", "1-9")
    assert main(["submit", *lab.TRIAL, 'slurm.account=a #"b', "slurm.options=['-q long']"]) == 0
    expected = {'--account=a #"b', "--time=24:00:00", "--hint=nomultithread", "-q", "long"}
    assert expected <= set(sbatch()) and "1-9" not in sbatch()
    assert main(["submit", *lab.TRIAL, "slurm.options=['--threads-per-core=2']"]) == 0
    assert "--hint=nomultithread" not in sbatch()


def test_submitting_leaves_the_plan_of_a_running_job_alone(lab, sbatch):
    assert main(["submit", *lab.TRIAL]) == 0
    with folder_lock(lab.output, "driver-2-of-3"):
        assert main(["submit", *lab.TRIAL, "seeds=3"]) == 0
    assert read_plan(lab.output).seeds == [1, 2]
    assert main(["submit", *lab.TRIAL, "seeds=3"]) == 0
    assert read_plan(lab.output).seeds == [1, 2, 3]


def test_each_node_gets_the_jobs_environment_and_all_its_cores(lab, capsys):
    assert main(["submit", *lab.TRIAL, "slurm.nodes=2", "dry_run=true"]) == 0
    steps = [line.split() for line in capsys.readouterr().out.splitlines()]
    (srun,) = [words for words in steps if words[:1] == ["srun"]]
    assert {"--export=ALL", "--cpu-bind=none"} <= set(srun)


def test_a_dry_run_prints_a_script_in_which_text_stays_text(lab, capsys):
    name = "name=$(touch x) 'y'"
    options = ["slurm.account=a b", "slurm.time=2:00:00", "slurm.options=['--qos=long']"]
    assert main(["submit", *lab.TRIAL, name, *options, "dry_run=true"]) == 0
    script = capsys.readouterr().out
    for option in ('account="a b"', "time=2:00:00", "qos=long", "exclusive"):
        assert f"\n#SBATCH --{option}\n" in script
    head = script[: script.index("set -u")] + 'printf "%s\\n" "$@"'
    words = subprocess.check_output(["bash", "-c", head], text=True).splitlines()
    assert words == ["+experiment=trial", name, *options, "--config-dir=conf"]
    assert not (lab.folder / "results").exists()


@pytest.mark.parametrize(
    "words",
    [
        ["slurm.time=soon"],
        ["slurm.array=2", "slurm.nodes=2"],
        ["slurm.account=a\nb"],
        ["slurm.array=20%0"],
        ["slurm.array=3,7"],
        ["slurm.setup=['']"],
    ],
)
def test_bad_slurm_settings_exit_2(lab, words):
    assert main(["submit", *lab.TRIAL, *words, "dry_run=true"]) == 2


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("9:58", 598), ("1:00:01", 3601), ("2-01:00:00", 176_400), ("UNLIMITED", math.inf)],
)
def test_slurms_times_are_read(text, seconds):
    assert slurm_seconds(text) == seconds


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        *[("90", 90), ("1:30", 2), ("2:00:00", 120), ("0", math.inf)],
        *[("1-2", 1560), ("1-2:03", 1563), ("1-0:00:01", 1441)],
    ],
)
def test_a_time_limit_is_read_as_sbatch_does(text, minutes):
    assert time_limit(text) == 60 * minutes


def script_of(lab, capsys, *words):
    capsys.readouterr()
    assert main(["submit", *lab.TRIAL, *words, "dry_run=true"]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("budget", "enough"),
    [("seconds=30", 1), ("seconds=590", 12), ("seconds=7200", 123), ("itc=1", 4)],
)
def test_a_time_too_short_for_the_longest_run_is_refused(lab, capsys, budget, enough):
    script_of(lab, capsys, f"budget.{budget}", f"slurm.time={enough}")
    if enough > 1:
        assert main(["submit", *lab.TRIAL, f"budget.{budget}", f"slurm.time={enough - 1}"]) == 2
        assert f"at least slurm.time={enough} " in capsys.readouterr().err
        assert not (lab.folder / "results").exists()


@pytest.mark.parametrize(
    ("words", "asked"),
    [
        ([], ["--mem=0"]),
        (["slurm.cpus=4"], ["--mem=5G"]),
        (["slurm.array=3"], ["--mem=2G"]),
        (["slurm.memory=7G"], ["--mem=7G"]),
        (["slurm.options=['--mem-per-cpu=3G']"], ["--mem-per-cpu=3G"]),
    ],
)
def test_a_job_asks_for_memory_in_exactly_one_way(lab, sbatch, words, asked):
    assert main(["submit", *lab.TRIAL, *words]) == 0
    assert [word for word in sbatch() if word.startswith("--mem")] == asked


def test_a_job_has_room_for_a_run_on_several_cores(lab, capsys):
    lab.write("conf/algorithm/toy.yaml", "cores: 64\nstages: {scatter: {_target_: toys.Scatter}}")
    assert "#SBATCH --cpus-per-task=64\n" in script_of(lab, capsys, "slurm.array=2")
    assert "#SBATCH --mincpus=64\n" in script_of(lab, capsys)
    assert main(["submit", *lab.TRIAL, "slurm.cpus=63"]) == 2
    assert "reserve 64 cores" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("tasks", "shards", "expected"),
    [
        ([1, 2, 3], "", "shard=3/3"),
        ([0, 1, 2], "", "shard=3/3"),
        ([3, 7], "20", "shard=7/20"),
        ([1, 2], "20", "shard=2/20"),
        ([3, 7], "", "set ETP_SHARDS"),
        ([3, 4], "", "set ETP_SHARDS"),
    ],
)
def test_the_last_task_of_an_array_does_its_own_shard_or_none(tasks, shards, expected):
    array = {"ID": tasks[-1], "MIN": tasks[0], "MAX": tasks[-1], "COUNT": len(tasks)}
    env = {f"SLURM_ARRAY_TASK_{key}": str(value) for key, value in array.items()}
    env |= {"PATH": os.environ["PATH"], "ETP_PYTHON": "echo", "ETP_SHARDS": shards}
    command = ["bash", CONF.parent / "slurm" / "array.sbatch"]
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert expected in done.stdout + done.stderr


def test_a_job_whose_setup_fails_starts_nothing(lab, capsys):
    script = script_of(lab, capsys, "slurm.setup=['echo first # a remark','false']")
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "first\n")
    assert "slurm.setup failed: false" in done.stderr
