"""A user's working folder with tiny instances and toy stages, and ways to run etp-exp in it."""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from etp_exp.cli import main
from etp_exp.experiment import code
from etp_exp.experiment.execution.worker import Worker
from etp_exp.paths import PACKAGE
from etp_exp.records import read_records
from tests.waiting import PATIENCE, wait_for

FILES = {
    "algorithm/toy.yaml": "stages: {gate: {_target_: toys.Gate}, "
    "scatter: {_target_: toys.Scatter}}",
    "algorithm/bad.yaml": "stages: {scatter: {_target_: toys.Scatter}, "
    "act: {_target_: toys.Misbehave}}",
    "dataset/tiny.yaml": "folder: ../../instances",
    "experiment/trial.yaml": "# @package _global_\n"
    "algorithms: [toy]\ndatasets: [tiny]\ninstances: [one]\nseeds: 2\nlimits: {iterations: 100}\n",
}


def tim(events):
    """Each of two students attends every event, so that scattering them never costs 0."""
    return " ".join(map(str, [events, 1, 1, 2, 9, *[1] * (2 * events + 1), *[0] * events]))


class Lab:
    TRIAL = ("+experiment=trial", "--config-dir=conf")

    def __init__(self, folder):
        self.folder, self.output = folder, folder / "results" / "trial"
        self.started = []
        for name, text in FILES.items():
            self.write(f"conf/{name}", text)
        self.write("instances/one.tim", tim(41))
        self.write("instances/two.tim", tim(42))
        shutil.copy(Path(__file__).with_name("toys.py"), folder / "conf")

    def write(self, name, text=""):
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        return file

    def run(self, *words):
        """The experiment `trial`, in this process."""
        return main([*self.TRIAL, *words])

    def start(self, *words, through=(), log="log"):
        """etp-exp as a process of its own, with its output in the file `log`."""
        return self.spawn([*through, sys.executable, "-m", "etp_exp", *words], log)

    def spawn(self, command, log):
        with (self.folder / log).open("w") as stream:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=stream,
                start_new_session=True,
            )
        self.started.append(process)
        return process

    def finish(self, process, status=0, log="log"):
        ended = process.wait(PATIENCE)
        text = (self.folder / log).read_text()
        assert ended == status, text
        assert "Traceback" not in text
        return text

    def records(self, folder=None):
        found = read_records(folder or self.output) if (folder or self.output).exists() else []
        return sorted(found, key=lambda r: (r.algorithm.name, r.instance.name, r.seed))

    def visits(self, seed=None):
        """The process id of each start of the stage `Gate`."""
        file = self.folder / "visits"
        lines = map(str.split, file.read_text().splitlines() if file.exists() else [])
        return [int(pid) for visitor, pid in lines if seed in (None, int(visitor))]

    def tracked(self, uri=None):
        """The experiment's runs in MLflow, without their parents."""
        from mlflow import MlflowClient

        client = MlflowClient(uri or f"sqlite:///{self.folder}/mlflow.db")
        found = client.get_experiment_by_name("trial")
        runs = client.search_runs([found.experiment_id], "params.seed != ''")
        return sorted(runs, key=lambda run: run.info.run_name)

    def processes(self):
        """What was started from this folder and still lives."""
        found = psutil.process_iter(["cwd", "cmdline"])
        return [p for p in found if p.info["cwd"] == str(self.folder) and p.pid != os.getpid()]

    def forget_modules(self):
        """As a new process would have."""
        for name, module in list(sys.modules.items()):
            if str(getattr(module, "__dict__", {}).get("__file__")).startswith(str(self.folder)):
                del sys.modules[name]
        code.forget()

    def logs(self):
        files = filter(Path.is_file, self.folder.rglob("*log"))
        return "\n".join(f"{file.name}:\n{file.read_text()[-3000:]}" for file in files)

    def wait_for(self, condition):
        return wait_for(condition, self.logs)


@pytest.fixture
def lab(tmp_path, monkeypatch):
    folder = tmp_path.resolve() / "lab"
    lab = Lab(folder)
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "path", list(sys.path))
    ours = ("MLFLOW_", "RAY_", "SLURM_", "SBATCH_")
    for name in [name for name in os.environ if name.startswith(ours)]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{folder}/mlflow.db")
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "cache"))
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE.parent))
    yield lab
    lab.forget_modules()
    for process in lab.started:
        if process.poll() is None:
            for member in [*psutil.Process(process.pid).children(recursive=True), process]:
                with suppress(psutil.Error):
                    member.kill()
            process.wait()


_SPARE_WORKERS = []  # each with the environment in which it was started


def _environment():
    """What a worker's processes inherit, less what differs in every test and no run reads."""
    own = ("PYTEST_CURRENT_TEST", "MLFLOW_TRACKING_URI", "XDG_CACHE_HOME")
    return {name: value for name, value in os.environ.items() if name not in own}


def _worker(grace_seconds, memory_mb):
    """No run inherits from another, so the workers of an earlier test serve, and save a second."""
    while _SPARE_WORKERS:
        worker, environment = _SPARE_WORKERS.pop()
        if environment == _environment():
            worker._grace, worker._memory_cap = grace_seconds, memory_mb
            return worker, environment
        worker.close()
    return Worker(grace_seconds, memory_mb), _environment()


@pytest.fixture
def without_ray(lab, monkeypatch):
    """Real workers on threads, which start in a fraction of Ray's time, and no report.

    Returns the clusters that have been started.
    """
    clusters, made = [], []

    class ThreadCluster:
        may_grow = False

        def __init__(self, address, workers, meanwhile=lambda: None):
            meanwhile()
            self.idle, self.workers = list(made), workers or 1
            clusters.append(self)

        def nodes(self):
            return [self.workers]

        def start_worker(self, *settings):
            if not self.idle:
                made.append(_worker(*settings))
                self.idle.append(made[-1])
            return self.idle.pop()[0], ThreadPoolExecutor(2)

        def call(self, actor, method, *arguments):
            return actor[1].submit(getattr(actor[0], method), *arguments)

        def stop_worker(self, actor):
            actor[1].shutdown()

        def close(self):
            pass

    monkeypatch.setattr("etp_exp.experiment.execution.crew._TICK_SECONDS", 0.05)
    monkeypatch.setattr("etp_exp.experiment.session.Cluster", ThreadCluster)
    monkeypatch.setattr("etp_exp.experiment.driver._report", lambda *_: None)
    yield clusters
    _SPARE_WORKERS.extend(made)


class Host:
    """A machine of our own: its own name, processes and mounts, and a network with no way out."""

    def __init__(self, name, lab):
        self.name = name
        spaces = ["--net", "--uts", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
        boot = f"hostname {name} && ip link set lo up && echo up && cat >/dev/null; :"
        self.holder = subprocess.Popen(
            ["unshare", *spaces, "bash", "-c", boot],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd="/",
        )
        if self.holder.stdout.readline() != b"up\n":
            pytest.skip("needs the right to make namespaces, as root has")
        self.temp = tempfile.mkdtemp(dir="/tmp")  # a host that is switched off tidies nothing
        self.init = psutil.Process(self.holder.pid).children()[0]
        self.enter = ["nsenter", f"--target={self.init.pid}", "--net", "--uts", "--mount", "--pid"]
        self.enter += ["env", f"--chdir={lab.folder}", f"TMPDIR={self.temp}"]

    def do(self, *command):
        done = subprocess.run([*self.enter, *command], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def switch_off(self):
        self.holder.kill()
        self.holder.communicate()
        shutil.rmtree(self.temp, ignore_errors=True)


@pytest.fixture
def hosts(lab, program):
    """Make one host, `alpha`, or two with a cable to `beta`."""
    for name in ("unshare", "nsenter", "ip"):
        program(name)
    made = []

    def make(count):
        made.extend(Host(name, lab) for name in ("alpha", "beta")[:count])
        table = lab.write("hosts", "127.0.0.1 localhost\n192.0.2.1 alpha\n192.0.2.2 beta\n")
        if count == 2:
            ends = [["wire", "netns", str(host.init.pid)] for host in made]
            link = ["ip", "link", "add", *ends[0], "type", "veth", "peer", "name", *ends[1]]
            subprocess.run(link, check=True)
            for number, host in enumerate(made, 1):
                host.do("ip", "address", "add", f"192.0.2.{number}/24", "dev", "wire")
                host.do("ip", "link", "set", "wire", "up")
                # A host keeps its address when the other end of the cable goes.
                host.do("ip", "address", "add", f"192.0.2.{number}/32", "dev", "lo")
                host.do("mount", "--bind", table, "/etc/hosts")
        return made

    yield make
    for host in made:
        if host.holder.returncode is None:
            host.switch_off()
