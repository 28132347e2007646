"""Job scripts, and a real Slurm in namespaces of our own."""

import math
import subprocess
from pathlib import Path

import pytest

from etp_exp.cli import main
from etp_exp.experiment.cluster.wall_time import slurm_seconds
from etp_exp.experiment.locking import folder_lock
from etp_exp.records import read_plan

SLURM_CONF = """
ClusterName=test
SlurmctldHost=alpha
SlurmUser=root
AuthInfo=socket={state}/munge.socket,cred_expire=10
StateSaveLocation={state}/saved
SlurmdSpoolDir={state}/spool-%n
SlurmctldPidFile={state}/slurmctld.pid
SlurmdPidFile={state}/slurmd-%n.pid
MailProg=/bin/true
ProctrackType=proctrack/pgid
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=alpha,beta Sockets=1 CoresPerSocket=3 ThreadsPerCore=2
PartitionName=main Nodes=ALL Default=YES
"""


@pytest.fixture
def slurm(lab, hosts, program, monkeypatch):
    """Start a Slurm of two nodes, and return its head."""
    munged, slurmctld, slurmd = map(program, ("munged", "slurmctld", "slurmd"))
    alpha, beta = hosts(2)
    state = Path(alpha.temp)
    (state / "slurm.conf").write_text(SLURM_CONF.format(state=state))
    monkeypatch.setenv("SLURM_CONF", str(state / "slurm.conf"))
    alpha.do(program("mungekey"), f"--keyfile={state}/munge.key")
    files = [f"--{name}-file={state}/munge.{name}" for name in ("key", "pid", "seed", "log")]
    munge = [munged, "--foreground", "--force", f"--socket={state}/munge.socket", *files]
    lab.spawn([*alpha.enter, *munge], "munged.out")
    lab.wait_for((state / "munge.socket").exists)
    lab.spawn([*alpha.enter, slurmctld, "-D"], "slurmctld.log")
    for host in (alpha, beta):
        lab.spawn([*host.enter, slurmd, "-D"], f"{host.name}.log")
    lab.wait_for(lambda: alpha.do("sh", "-c", "sinfo -h -o '%D %T' || true") == "2 idle\n")
    return alpha


def submit(lab, head, *words):
    command = ["submit", *lab.TRIAL, "slurm.cpus=1", "slurm.time=10", "mlflow=false", *words]
    log = lab.finish(lab.start(*command, through=head.enter, log="submit.log"), log="submit.log")
    assert "Submitted job" in log


def ends_of_jobs(lab, head):
    lab.wait_for(lambda: not head.do("squeue", "--noheader"))
    return head.do("squeue", "--noheader", "--states=all", "--format=%T").split()


def test_jobs_share_nodes_one_across_both_one_as_an_array_and_one_requeued(lab, slurm, monkeypatch):
    """Job 1 has a run too long for what Slurm says is left, until it is given more time."""
    array, late = lab.folder / "an array; 100% 'its' \"own\"", lab.folder / "late"
    for seed in (1, 2, 3, 4, 6):
        lab.write(f"hold-{seed}")
    grid = ["seeds=[6]", "instances=[one,two]", "limits.by_instance={one:200,two:700}"]
    submit(lab, slurm, *grid, f"output={late}")
    lab.wait_for(lab.visits)
    slurm.do("scontrol", "update", "JobId=1", "TimeLimit=20")
    (lab.folder / "hold-6").unlink()

    monkeypatch.setenv("SBATCH_PARTITION", "absent")
    monkeypatch.setenv("SBATCH_EXPORT", "PATH,PYTHONPATH,SLURM_CONF,XDG_CACHE_HOME")
    submit(lab, slurm, "slurm.nodes=2", "slurm.partition=main")
    monkeypatch.delenv("SBATCH_EXPORT")
    submit(lab, slurm, "slurm.array=2", "slurm.partition=main", "seeds=[3,4,5]", f"output={array}")
    lab.wait_for(lambda: all(map(lab.visits, (1, 2, 3, 4))))
    threads = slurm.do("squeue", "--noheader", "--jobs=2", "--format=%C")
    assert int(threads) == 4  # a whole core on each node
    for seed in (1, 2, 3, 4):
        (lab.folder / f"hold-{seed}").unlink()
    assert ends_of_jobs(lab, slurm) == ["COMPLETED"] * 4, lab.logs()

    assert {record.provenance.host for record in lab.records()} == {"alpha", "beta"}
    assert "beta offers 1 of" in (lab.output / "slurm-2.log").read_text()
    assert [record.seed for record in lab.records(array)] == [3, 4, 5]
    assert len(list(array.glob("slurm-*.log"))) == 2
    assert len((array / "runs.csv").read_text().splitlines()) == 1 + 3
    assert (array / "report" / "index.html").exists()
    log = (late / "slurm-1.log").read_text()
    assert log.index("1 done, 0 failed, 1 missing") < log.index("2 done, 0 failed, 0 missing")
    assert len(lab.visits()) == 7
    lab.wait_for(lambda: not any("ray" in " ".join(p.info["cmdline"]) for p in lab.processes()))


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
    "words", [["slurm.time=soon"], ["slurm.array=2", "slurm.nodes=2"], ["slurm.account=a\nb"]]
)
def test_bad_slurm_settings_exit_2(lab, words):
    assert main(["submit", *lab.TRIAL, *words, "dry_run=true"]) == 2


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("9:58", 598), ("1:00:01", 3601), ("2-01:00:00", 176_400), ("UNLIMITED", math.inf)],
)
def test_slurms_times_are_read(text, seconds):
    assert slurm_seconds(text) == seconds
