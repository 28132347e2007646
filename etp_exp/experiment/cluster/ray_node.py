"""Start a Ray node of our own: alone on loopback, or as part of a cluster."""

import logging
import os
import signal
import site
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest import mock

from etp_exp.errors import InputError
from etp_exp.experiment import cores
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.machine import physical_cores
from etp_exp.processes import Child, start_module

TOKEN_VARIABLES = {"RAY_AUTH_TOKEN", "RAY_AUTH_TOKEN_PATH"}
HEAD_START_SECONDS = 180
SEVERAL_NODES = "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"  # despite its name, Linux heeds it too
QUIET = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "disabled",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}

# A lone node with a few long-lived actors needs little of the housekeeping that runs pay for.
_SLOW_TIMERS = {
    "RAY_enable_metrics_collection": "false",
    "RAY_event_stats": "false",
    "RAY_task_events_report_interval_ms": "0",
    "RAY_io_context_event_loop_lag_collection_interval_ms": "-1",
    "RAY_raylet_report_resources_period_milliseconds": "1000",
    "RAY_raylet_check_gc_period_milliseconds": "5000",
    "RAY_object_manager_timer_freq_ms": "1000",
    "RAY_local_fs_monitor_interval_ms": "5000",
    "RAY_kill_idle_workers_interval_ms": "2000",
}
_OBJECT_STORE_BYTES = 200 * 2**20
_LONGEST_TEMP_FOLDER = 40  # Ray's sockets lie in it, and their paths are limited
_REAL_HOME = "ETP_REAL_HOME"
_PIN = "ETP_PIN"
_HEALTH_CHECK = "RAY_health_check_timeout_ms"


class RayWorker(Worker):
    """A worker as a Ray actor, with the settings that `start_node` left in its environment."""

    def __init__(self, grace_seconds: float, memory_mb: float | None) -> None:
        if _REAL_HOME in os.environ:
            os.environ["HOME"] = os.environ.pop(_REAL_HOME)
        super().__init__(grace_seconds, memory_mb, pin=os.environ.get(_PIN) == "1")


def among_nodes() -> dict[str, str]:
    """The variable without which Ray on macOS keeps to loopback, and aborts as a second node."""
    return {SEVERAL_NODES: os.environ.get(SEVERAL_NODES, "1")}


def start_node(cpus: int, options: list[str] | None = None) -> Child:
    """Start a Ray node that contacts nobody outside, in a child process that runs `main`.

    Even without usage statistics, Ray asks the clouds' metadata addresses where it is, unless
    ~/ray_bootstrap_config.yaml exists. So its processes get a home that has that file.
    """
    fits = len(os.fsencode(tempfile.gettempdir())) + len("/etp-12345678") <= _LONGEST_TEMP_FOLDER
    folder = Path(tempfile.mkdtemp(prefix="etp-", dir=None if fits else "/tmp"))
    (folder / "ray_bootstrap_config.yaml").write_text("{}")
    env = QUIET | {
        "HOME": str(folder),
        _REAL_HOME: str(Path.home()),
        _PIN: os.environ.get(_PIN, str(int(cores.are_all_ours(cpus)))),
        "PYTHONUSERBASE": site.getuserbase(),
        "RAY_AUTH_MODE": "token",
        "RAY_worker_niceness": "0",
        # Five checks in a row must fail, so a node that falls silent is given up in 40 s.
        _HEALTH_CHECK: os.environ.get(_HEALTH_CHECK, "5000"),
        "RAY_kill_child_processes_on_worker_exit": "false",  # each has a supervisor for that
    }
    if options:
        env |= among_nodes()
    else:
        env |= {key: os.environ.get(key, value) for key, value in _SLOW_TIMERS.items()}
    # What Ray prints is the advice to use `ray stop`, which ends every Ray of the user's.
    return start_module(
        __name__, str(folder), cpus, options, env=env, scratch=folder, stdout=subprocess.DEVNULL
    )


def main(connection: Connection, folder: str, cpus: int, options: list[str] | None) -> None:
    """Be a node: of a cluster, with these `options` of `ray start`, or else alone on loopback."""
    import ray
    from ray._private.node import Node

    # We need none of these services. Each takes a second to start, and two take a fixed port.
    extras = ("start_api_server", "start_monitor", "start_log_monitor", "start_ray_client_server")
    mock.patch.multiple(Node, **dict.fromkeys(extras, mock.DEFAULT)).start()
    if options:
        from ray.scripts.scripts import start

        # Every port but the head's is left to the system, so that two jobs can share a machine.
        options += [
            *("--block", "--disable-usage-stats", f"--temp-dir={folder}"),
            *(f"--num-cpus={cpus}", "--num-gpus=0"),
            *('--resources={"TPU": 0}', f"--object-store-memory={_OBJECT_STORE_BYTES}"),
            *("--min-worker-port=0", "--max-worker-port=0", "--dashboard-agent-listen-port=0"),
        ]
        return start.main(options, standalone_mode=False)
    context: Any = ray.init(
        address="local",
        include_dashboard=False,
        num_cpus=cpus,
        num_gpus=0,
        resources={"TPU": 0},
        object_store_memory=_OBJECT_STORE_BYTES,
        logging_level=logging.ERROR,
        log_to_driver=False,
        _temp_dir=folder,
    )
    started = ray._private.worker.global_worker.node.all_processes
    vital = [started[kind][0].process.pid for kind in ("gcs_server", "raylet")]
    connection.send((context.address_info["gcs_address"], vital))
    connection.poll(None)


def serve_node(address: str, head: bool, cpus: int | None) -> int:
    """Be a node of the cluster whose head is at `address`, until a signal ends this process."""
    host, port = _host_and_port(address)
    if not os.environ.keys() & TOKEN_VARIABLES:
        raise InputError("set RAY_AUTH_TOKEN to one secret for all the nodes and the driver")
    cpus = physical_cores() if cpus is None else cpus
    if head:
        role = ["--head", f"--port={port}", "--include-dashboard=false", *_own_address(host)]
    else:
        await_head(address, HEAD_START_SECONDS)
        role = [f"--address={address}"]
    print(f"{socket.gethostname()} offers {cpus} of its cores to {address}", flush=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with start_node(cpus, role) as node:
        try:
            return 1 if node.wait() else 0
        except KeyboardInterrupt:  # Ray then tells the cluster that the node is leaving
            with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.kill(node.program_pid, signal.SIGTERM)
                node.wait(30)
            raise


def _own_address(host: str) -> list[str]:
    """Some systems give their own name a loopback address. Then Ray must find the real one."""
    try:
        found = socket.gethostbyname(host)
    except OSError as error:
        raise InputError(f"cannot resolve {host}: {error}") from None
    return [] if found.startswith("127.") else [f"--node-ip-address={found}"]


def await_head(address: str, patience: float) -> None:
    host, port = _host_and_port(address)
    end = time.monotonic() + patience
    while True:
        try:
            return socket.create_connection((host, port), timeout=10).close()
        except OSError as error:
            if time.monotonic() >= end:
                raise InputError(f"no Ray cluster answers at {address}: {error}") from None
            time.sleep(0.5)


def _host_and_port(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    if not (host and port.isdecimal() and 0 < int(port) < 2**16):
        raise InputError(f"an address must look like HOST:PORT, not {address!r}")
    return host.strip("[]"), int(port)
