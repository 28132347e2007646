"""A real Slurm, in namespaces of our own."""

import json
import os
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.system

ETP_EXP = sys.executable, "-m", "etp_exp"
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
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=alpha,beta Sockets=1 CoresPerSocket=3 ThreadsPerCore=2 RealMemory=7000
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
    return log


def ends_of_jobs(lab, head):
    lab.wait_for(lambda: not head.do("squeue", "--noheader"))
    return head.do("squeue", "--noheader", "--states=all", "--format=%T").split()


def running(head, folder):
    """The seeds that `status` shows as running, by shard."""
    now = json.loads(head.do(*ETP_EXP, "status", folder, "--json"))
    assert {job["state"] for job in now["jobs"]} == {"RUNNING"}
    return {each["shard"]: [run["seed"] for run in each["running"]] for each in now["drivers"]}


def test_jobs_share_nodes_one_across_both_one_as_an_array_and_one_requeued(lab, slurm, monkeypatch):
    """Job 1 has a run too long for what Slurm says is left, until it is given more time."""
    array, late = lab.folder / "an array; 100% 'its' \"own\"", lab.folder / "late"
    for seed in (1, 2, 3, 4, 6):
        lab.write(f"hold-{seed}")
    grid = ["seeds=[6]", "instances=[one,two]", "limits.by_instance={one:200,two:700}"]
    submit(lab, slurm, *grid, f"output={late}", "slurm.time=20", "slurm.options=['--hold']")
    assert "Slurm job 1: pending" in slurm.do(*ETP_EXP, "status", late)
    slurm.do("scontrol", "update", "JobId=1", "TimeLimit=10")
    slurm.do("scontrol", "release", "1")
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
    lab.wait_for(lambda: running(slurm, array) == {"1/2": [3], "2/2": [4]})
    for seed in (1, 2, 3, 4):
        (lab.folder / f"hold-{seed}").unlink()
    assert ends_of_jobs(lab, slurm) == ["COMPLETED"] * 4, lab.logs()

    assert len({record.provenance.host for record in lab.records()}) == 2
    assert "beta offers 1 of" in (lab.output / "slurm-2.log").read_text()
    assert [record.seed for record in lab.records(array)] == [3, 4, 5]
    assert len(list(array.glob("slurm-*.log"))) == 2
    assert len((array / "runs.csv").read_text().splitlines()) == 1 + 3
    assert (array / "report" / "index.html").exists()
    log = (late / "slurm-1.log").read_text()
    assert log.index("1 done, 0 failed, 1 missing") < log.index("2 done, 0 failed, 0 missing")
    assert len(lab.visits()) == 7
    lab.wait_for(lambda: not any("ray" in " ".join(p.info["cmdline"]) for p in lab.processes()))


def test_a_job_from_inside_an_allocation_has_its_own_cores_memory_and_setup(lab, slurm):
    """The outer allocation has one CPU, and limits memory by the CPU."""
    lab.write("conf/algorithm/toy.yaml", "cores: 2\nstages: {gate: {_target_: toys.Gate}}")
    words = ["slurm.nodes=2", "slurm.time=10", "mlflow=false", "report.plots=[]"]
    words += ["slurm.setup=['export SITE=ready','env > environment']"]
    outer = ["salloc", "--cpus-per-task=1", "--mem-per-cpu=100"]
    slurm.do(*outer, *ETP_EXP, "submit", *lab.TRIAL, *words)
    assert ends_of_jobs(lab, slurm) == ["COMPLETED"] * 2, lab.logs()

    environment = (lab.folder / "environment").read_text()
    assert "SITE=ready" in environment
    assert "SLURM_CPUS_PER_TASK" not in environment and "SLURM_MEM_PER_CPU" not in environment
    log = (lab.output / "slurm-2.log").read_text()
    assert "alpha offers 2 of" in log and "2 done, 0 failed" in log


def test_only_the_named_shards_of_a_throttled_array_are_done_again(lab, slurm):
    words = [*lab.TRIAL, "seeds=8", "slurm.array=8%1", "slurm.time=10", "mlflow=false"]
    lab.write("job.sbatch", slurm.do(*ETP_EXP, "submit", *words, "dry_run=true"))
    lab.output.mkdir(parents=True)
    slurm.do("sbatch", "--array=3,7", "job.sbatch")
    assert ends_of_jobs(lab, slurm) == ["COMPLETED"] * 2, lab.logs()
    assert [record.seed for record in lab.records()] == [3, 7]

    submit(lab, slurm, *words[2:], "slurm.options=['--hold']")
    job = slurm.do("squeue", "--noheader", "--format=%i %m")
    assert job.split() == ["3_[1-8%1]", "2G"]


def test_a_site_that_counts_no_memory_takes_a_job_and_one_that_is_too_small_does_not(lab, slurm):
    conf = Path(os.environ["SLURM_CONF"])
    conf.write_text(conf.read_text().replace(" RealMemory=7000", ""))
    slurm.do("scontrol", "reconfigure")
    lab.wait_for(lambda: slurm.do("sh", "-c", "sinfo -h -o %m || true") == "1\n")
    assert "asks for none" in submit(lab, slurm, "slurm.setup=exit")

    lab.write("conf/algorithm/wide.yaml", "cores: 64\nstages: {gate: {_target_: toys.Gate}}")
    for words in (
        ["slurm.memory=2G"],
        ["algorithms=[wide]"],
        ["slurm.time=1", "budget.seconds=60"],
    ):
        refusal = lab.finish(lab.start("submit", *lab.TRIAL, *words, through=slurm.enter), 2)
        assert "Slurm refused" in refusal or "too short" in refusal
