"""Run a grid under random faults, and check that it ends as an undisturbed one does.

    python -m analysis.speed soak --runs 2000 --faults 200 --seed 1

Each fault kills or suspends a worker, the raylet, MLflow's logger or the driver, fills the disk,
keeps the cores busy, freezes a worker for good, or makes a stage print without end or raise a huge
exception that is not UTF-8. Every run also forks, and leaves a thread and a process behind.

Whenever the command ends before the grid is done, it is given again. The seed fixes the faults and
the number of records at which each is due; what a process is doing just then is left to chance.

Linux only: it runs in namespaces of its own, with no network and a small file system for results.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import chdir, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from etp_exp.experiment.machine import cpu_model
from etp_exp.records import read_records, record_files
from etp_exp.solver.algorithm import load

GRID = ["algorithms=[unruly]", "datasets=[small]", "budget.iterations=20000", "workers=2"]
GRID += ["grace_seconds=10"]  # so that a frozen worker is soon given up
DATASET = """generate:
  one: {format: tim, seed: 1, events: 100, rooms: 5, students: 80}
  two: {format: tim, seed: 2, events: 120, rooms: 5, students: 80}
"""
OUTPUT = Path("results/soak")
VICTIMS = ("worker", "raylet", "logger", "driver")
KINDS = [(verb, victim) for verb in ("kill", "suspend") for victim in VICTIMS]
KINDS += [("fill", "disk"), ("hog", "cores"), ("freeze", "worker")]
KINDS += [("babble", "stage"), ("raise", "stage")]
LONGEST_FAULT_SECONDS = 3
PATIENCE_SECONDS = 300  # without a new record or the command's end


class Fault(NamedTuple):
    due: int  # at so many records
    verb: str
    victim: str
    seconds: float  # for which a process stays suspended, or the disk full
    choice: int  # among the processes that fit


def draw_faults(count: int, runs: int, seed: int) -> list[Fault]:
    """Some of those that can are kept for the end, when MLflow catches up."""
    rng, faults = random.Random(seed), []
    for _ in range(count):
        verb, victim = rng.choice(KINDS)
        late = victim not in ("worker", "raylet", "stage") and rng.random() < 0.1
        due = runs if late else rng.randrange(1, int(0.9 * runs))
        seconds = rng.uniform(0.2, LONGEST_FAULT_SECONDS)
        faults.append(Fault(due, verb, victim, seconds, rng.randrange(1000)))
    return sorted(faults)


def victims(driver: psutil.Process, kind: str) -> list[psutil.Process]:
    """A worker is a Ray actor, its fork server, or the process of a run."""
    marks = {"worker": "fork_server", "logger": "logging_process"}
    found = [driver] if kind == "driver" else []
    for process in driver.children(recursive=True):
        with suppress(psutil.Error):
            words = process.cmdline()
            if kind in marks and words[3:4] == ["etp_exp.processes"] and marks[kind] in words[4]:
                found.append(process)
                if kind == "worker" and process.parent().cmdline() != words:  # the server
                    found.append(process.parents()[1])
            elif kind == "raylet" == process.name() and words:
                found.append(process)
    return found


def strike(fault: Fault, driver: psutil.Process) -> Callable[[], object] | None:
    """Returns what ends the fault, or None if there is nothing to strike just now."""
    if fault.verb == "fill":
        with suppress(OSError), Path("filler").open("ab", buffering=0) as filler:
            while True:
                filler.write(bytes(2**20))
        return lambda: Path("filler").unlink(missing_ok=True)
    if fault.verb == "hog":
        loop = ["timeout", str(fault.seconds), "sh", "-c", "while :; do :; done"]
        hogs = [subprocess.Popen(loop) for _ in range(4)]
        return lambda: [hog.wait() for hog in hogs]
    if fault.victim == "stage":
        with suppress(OSError):  # the disk may be full
            Path(fault.verb).touch()
        return lambda: Path(fault.verb).unlink(missing_ok=True)
    with suppress(psutil.Error):
        found = victims(driver, fault.victim)
        if found:
            process = found[fault.choice % len(found)]
            process.kill() if fault.verb == "kill" else process.suspend()
            return (lambda: None) if fault.verb == "freeze" else process.resume
    return None


def start(runs: int, log: Path, *overrides: str) -> psutil.Popen:
    grid = [*GRID, f"seeds={runs // 2}", "name=soak", f"--config-dir={log.parent}/conf", *overrides]
    with log.open("a") as stream:
        command = [sys.executable, "-u", "-m", "etp_exp", *grid]
        return psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream)


def disturb(runs: int, faults: list[Fault], log: Path) -> tuple[Counter[str], Counter[int]]:
    """Run the grid to an end that no fault touches. Returns the faults and the exit statuses."""
    struck, statuses = Counter[str](), Counter[int]()
    undisturbed_failures = 0
    while True:
        driver, hits = start(runs, log), 0
        endings: list[tuple[float, Callable[[], object]]] = []
        # A fault waits for a record since the last, so that the grid is at work when it strikes.
        seen = struck_at = len(record_files(OUTPUT))
        advanced = time.monotonic()
        next_late = advanced + 5
        while driver.poll() is None or endings:
            time.sleep(0.03)
            now, done = time.monotonic(), len(record_files(OUTPUT))
            for ending in [e for e in endings if e[0] < now or driver.poll() is not None]:
                endings.remove(ending)
                with suppress(psutil.Error):
                    ending[1]()
            if done > seen:
                seen, advanced = done, now
            if now > advanced + PATIENCE_SECONDS:
                driver.kill()
                sys.exit(f"the grid hangs at {done} records; see {log}")
            ready = done > struck_at or (done == runs and now > next_late)
            for fault in [f for f in faults if f.due <= done and ready and driver.poll() is None]:
                end = strike(fault, driver)
                if end:
                    endings.append((now + fault.seconds, end))
                    faults.remove(fault)
                    struck[f"{fault.verb} {fault.victim}"] += 1
                    hits, struck_at, next_late = hits + 1, done, now + fault.seconds
                    with log.open("a") as stream:
                        print(f"SOAK: {fault.verb} {fault.victim} at {done}", file=stream)
                    break
        statuses[driver.returncode] += 1
        print(
            f"status {driver.returncode} at {seen} records, {len(faults)} faults to go", flush=True
        )
        if not hits and driver.returncode == 0:
            return struck, statuses
        undisturbed_failures += not hits
        if undisturbed_failures > 2:
            sys.exit(f"the command fails by itself; see {log}")


def check(reference: Path, runs: int) -> dict[str, int]:
    """Figures that must all equal the number of runs."""
    from mlflow import MlflowClient

    client = MlflowClient(f"sqlite:///{Path.cwd()}/mlflow.db")
    experiment = client.get_experiment_by_name("soak").experiment_id
    tracked = client.search_runs([experiment], "tags.`etp_exp.id` != ''", max_results=4 * runs)
    logged = Counter(run.data.tags["etp_exp.id"] for run in tracked)
    costs = {run.data.tags["etp_exp.id"]: run.data.metrics.get("cost") for run in tracked}
    expected = {r.id: r.outcome for r in read_records(reference, trajectory=False)}
    found = {r.id: r.outcome for r in read_records(OUTPUT, trajectory=False) if r.outcome}
    return {
        "record files": len(record_files(OUTPUT)),
        "sound records": len(found.keys() & expected.keys()),
        "runs in MLflow": len(tracked),
        "there once, with the record's cost": sum(
            logged[key] == 1 and costs[key] == (outcome.cost if outcome.feasible else None)
            for key, outcome in found.items()
        ),
        "timetables as undisturbed": sum(
            expected[key].solution
            == outcome.solution
            == (OUTPUT / outcome.solution_path).read_text()
            for key, outcome in found.items()
        ),
    }


def soak(work: Path, runs: int, faults: int, seed: int) -> bool:
    log, disk, temporary = work / "log", work / "disk", work / "t"
    for folder in (disk, temporary, work / "conf/dataset", work / "conf/algorithm"):
        folder.mkdir(parents=True)
    (work / "conf/dataset/small.yaml").write_text(DATASET)
    shutil.copy(Path(__file__).with_name("unruly.py"), work / "conf")
    stages = {"unruly": {"_target_": "unruly.Unruly"}, **load("e2sa").config}
    (work / "conf/algorithm/unruly.yaml").write_text(json.dumps({"stages": stages}))
    os.environ.setdefault("NUMBA_CACHE_DIR", str(work / "kernels"))
    os.environ.update(TMPDIR=str(temporary), XDG_CACHE_HOME=str(work / "cache"))
    os.environ.update(MLFLOW_DISABLE_TELEMETRY="true", MLFLOW_TRACKING_URI="sqlite:///mlflow.db")
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    size = f"size={20 + runs // 4}m"
    subprocess.run(["mount", "-t", "tmpfs", "-o", size, "tmpfs", disk], check=True)
    with chdir(work):
        if start(runs, work / "undisturbed.log", "mlflow=false").wait():
            sys.exit(f"the undisturbed grid failed; see {work}")
    print("The undisturbed grid is done.", flush=True)
    began = time.monotonic()
    with chdir(disk):
        struck, statuses = disturb(runs, draw_faults(faults, runs, seed), log)
        minutes = (time.monotonic() - began) / 60
        figures = check(work / OUTPUT, runs)
    text = log.read_text()
    debris = {
        "runs that inherited something": int((disk / "inherited").exists()),
        "tracebacks": text.count("Traceback"),
        "processes left": len(psutil.pids()) - 2,  # less ours, and the shell that collects orphans
        # The fallback of the kernels' cache is meant to stay.
        "temporary files left": len(set(temporary.iterdir()) - set(temporary.glob("*-kernels"))),
    }
    print(f"\n{cpu_model()}, seed {seed}: {struck.total()} faults in {minutes:.0f} min")
    print(", ".join(f"{kind} {count}" for kind, count in sorted(struck.items())))
    print(f"{statuses.total()} starts, by exit status: {dict(statuses)}")
    print(f"Ray was started again {text.count('; it starts again')} times")
    print(f"workers were lost {text.count('lost a worker')} times; the log has {len(text):,} bytes")
    for name, figure in (figures | debris).items():
        print(f"{name}: {figure}")
    return set(figures.values()) == {runs} and not any(debris.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=2000, help="an even number")
    parser.add_argument("--faults", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--work", type=Path, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.work:
        return 0 if soak(given.work, given.runs, given.faults, given.seed) else 1
    work = tempfile.mkdtemp(prefix="soak-")
    print(f"Logs are in {work}, which is kept if the soak fails.", flush=True)
    spaces = ["--map-root-user", "--net", "--mount", "--pid", "--kill-child", "--mount-proc"]
    inside = ["sh", "-c", '"$@"; exit', "sh", sys.executable, *sys.argv, f"--work={work}"]
    status = subprocess.run(["unshare", *spaces, *inside]).returncode
    if status == 0:
        shutil.rmtree(work)
    return status


if __name__ == "__main__":
    sys.exit(main())
