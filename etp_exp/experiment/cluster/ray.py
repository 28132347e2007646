"""Ray: the only module that knows it."""

import logging
import os
import secrets
import signal
import site
import socket
import subprocess
import tempfile
import time
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest import mock

from etp_exp.errors import InputError
from etp_exp.experiment.execution.worker import Worker
from etp_exp.experiment.machine import physical_cores
from etp_exp.processes import Child, start_module

_OBJECT_STORE_BYTES = 200 * 2**20
_LONGEST_TEMP_FOLDER = 40  # Ray's sockets lie in it, and their paths are limited
_REAL_HOME = "ETP_REAL_HOME"
_TOKEN = secrets.token_hex(32)  # Ray reads it once in a process
_TOKEN_VARIABLES = {"RAY_AUTH_TOKEN", "RAY_AUTH_TOKEN_PATH"}
_HEAD_START_SECONDS = 180
_QUIET = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "disabled",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}


def _start_node(cpus: int, options: list[str] | None = None) -> Child:
    """Start a Ray node that contacts nobody outside, in a child process that runs `main`.

    Even without usage statistics, Ray asks the clouds' metadata addresses where it is, unless
    ~/ray_bootstrap_config.yaml exists. So its processes get a home that has that file.
    """
    fits = len(os.fsencode(tempfile.gettempdir())) + len("/etp-12345678") <= _LONGEST_TEMP_FOLDER
    folder = Path(tempfile.mkdtemp(prefix="etp-", dir=None if fits else "/tmp"))
    (folder / "ray_bootstrap_config.yaml").write_text("{}")
    env = _QUIET | {
        "HOME": str(folder),
        _REAL_HOME: str(Path.home()),
        "PYTHONUSERBASE": site.getuserbase(),
        "RAY_AUTH_MODE": "token",
        "RAY_worker_niceness": "0",
        "RAY_kill_child_processes_on_worker_exit": "false",  # each has a supervisor for that
    }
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
    connection.send(context.address_info["gcs_address"])
    connection.poll(None)


class _RayWorker(Worker):
    def __init__(self, *settings: Any) -> None:
        if home := os.environ.pop(_REAL_HOME, None):
            os.environ["HOME"] = home
        super().__init__(*settings)


class Cluster:
    """A Ray of our own on loopback, or a connection to an existing one."""

    def __init__(self, address: str | None, workers: int | None) -> None:
        self._workers = workers
        with ExitStack() as stack:
            if address:
                _connect(address, stack)
            else:
                _start_local(workers or physical_cores(), stack)
            self.close = stack.pop_all().close
        import ray

        self._actors: Any = ray.remote(num_cpus=1)(_RayWorker)

    def capacity(self) -> int:
        """How many workers to have. Nodes may come and go."""
        import ray

        return self._workers or int(ray.cluster_resources().get("CPU", 0))

    def start_worker(self, *settings: Any) -> Any:
        return self._actors.remote(*settings)

    def call(self, worker: Any, method: str, *arguments: Any) -> Future:
        """Call a method of `Worker`. The future raises if the worker is lost."""
        return getattr(worker, method).remote(*arguments).future()

    def stop_worker(self, worker: Any) -> None:
        import ray

        ray.kill(worker)


def _start_local(cpus: int, stack: ExitStack) -> None:
    # Despite its name, this variable keeps a node on loopback on Linux too.
    local = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0", "RAY_AUTH_MODE": "token"}
    stack.enter_context(mock.patch.dict(os.environ, _QUIET | local | {"RAY_AUTH_TOKEN": _TOKEN}))
    node = stack.enter_context(_start_node(cpus))
    import ray

    if ray._private.ray_constants.ENABLE_RAY_CLUSTER:
        raise RuntimeError("Ray was imported too early to be kept on loopback")
    stack.callback(ray.shutdown)
    ray.init(address=node.connection.recv(), logging_level=logging.ERROR, log_to_driver=False)


def _connect(address: str, stack: ExitStack) -> None:
    if "://" not in address and address != "auto":
        # In a batch job, the head is started at the same time as the driver.
        _await_head(address, _HEAD_START_SECONDS if "SLURM_JOB_ID" in os.environ else 0)
    has_token = os.environ.keys() & _TOKEN_VARIABLES
    mode = {"RAY_AUTH_MODE": "token"} if has_token and "RAY_AUTH_MODE" not in os.environ else {}
    stack.enter_context(mock.patch.dict(os.environ, _QUIET | mode))
    import ray

    stack.callback(ray.shutdown)
    try:
        ray.init(address=address, logging_level=logging.ERROR, log_to_driver=False)
    except Exception as error:  # Ray raises many kinds for a wrong token, version or address
        raise InputError(
            f"address={address}: cannot join that Ray cluster: {error}\nThe driver needs the "
            f"cluster's RAY_AUTH_TOKEN, and a machine that is one of its nodes: "
            f"`etp-exp node {address} --cpus 0` makes it one."
        ) from None


def serve_node(address: str, head: bool, cpus: int | None) -> int:
    """Be a node of the cluster whose head is at `address`, until a signal ends this process."""
    host, port = _host_and_port(address)
    if not os.environ.keys() & _TOKEN_VARIABLES:
        raise InputError("set RAY_AUTH_TOKEN to one secret for all the nodes and the driver")
    cpus = physical_cores() if cpus is None else cpus
    if head:
        role = ["--head", f"--port={port}", "--include-dashboard=false", *_own_address(host)]
    else:
        _await_head(address, _HEAD_START_SECONDS)
        role = [f"--address={address}"]
    print(f"{socket.gethostname()} offers {cpus} of its cores to {address}", flush=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with _start_node(cpus, role) as node:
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


def _await_head(address: str, patience: float) -> None:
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
