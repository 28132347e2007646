"""Job scripts, and a real Slurm in namespaces of our own."""

import math
import subprocess
from pathlib import Path

import pytest

from etp_exp.cli import main
from etp_exp.experiment.cluster.wall_time import slurm_seconds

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
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=alpha,beta CPUs=3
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


def test_two_jobs_share_nodes_one_across_both_and_one_as_an_array(lab, slurm):
    array = lab.folder / "an array; 100% 'its' \"own\""
    for seed in (1, 2, 3, 4):
        lab.write(f"hold-{seed}")
    submit(lab, slurm, "slurm.nodes=2")
    submit(lab, slurm, "slurm.array=2", "seeds=[3,4,5]", f"output={array}")
    lab.wait_for(lambda: len(lab.visits()) == 4)
    for seed in (1, 2, 3, 4):
        (lab.folder / f"hold-{seed}").unlink()
    assert ends_of_jobs(lab, slurm) == ["COMPLETED"] * 3, lab.logs()
    assert {record.provenance.host for record in lab.records()} == {"alpha", "beta"}
    assert [record.seed for record in lab.records(array)] == [3, 4, 5]
    assert len(lab.visits()) == 5
    assert len(list(array.glob("slurm-*.log"))) == 2
    assert len((array / "runs.csv").read_text().splitlines()) == 1 + 3
    assert (array / "report" / "index.html").exists()
    lab.wait_for(lambda: not any("ray" in " ".join(p.info["cmdline"]) for p in lab.processes()))


def test_a_job_starts_no_run_that_cannot_finish_and_requeues_itself(lab, slurm):
    """The second run is too long for what Slurm says is left, until the job is given more time."""
    lab.write("hold-1")
    grid = ["seeds=1", "instances=[one,two]", "limits.by_instance={one:200,two:700}"]
    submit(lab, slurm, *grid, "slurm.partition=main")
    lab.wait_for(lab.visits)
    slurm.do("scontrol", "update", "JobId=1", "TimeLimit=20")
    (lab.folder / "hold-1").unlink()
    assert ends_of_jobs(lab, slurm) == ["COMPLETED"], lab.logs()
    log = (lab.output / "slurm-1.log").read_text()
    assert log.index("1 done, 0 failed, 1 missing") < log.index("2 done, 0 failed, 0 missing")
    assert len(lab.visits()) == 2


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
