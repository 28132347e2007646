"""Ray: the only module that knows it."""

import io
import logging
import os
import secrets
import site
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from typing import Any
from unittest import mock

from etp_exp.errors import InputError
from etp_exp.experiment.execution.slot import Slot
from etp_exp.experiment.machine import physical_cores
from etp_exp.processes import start_module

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


@contextmanager
def _environment(values: dict[str, str]) -> Iterator[None]:
    before = {key: os.environ.get(key) for key in values}
    os.environ.update(values)
    try:
        yield
    finally:
        for key, value in before.items():
            if value is None:
                os.environ.pop(key, None)
            else:
                os.environ[key] = value


@contextmanager
def _private_node() -> Iterator[tuple[str, dict[str, str]]]:
    """A temporary folder and an environment with which a Ray node contacts nobody outside.

    Even without usage statistics, Ray asks the clouds' metadata addresses where it is, unless
    ~/ray_bootstrap_config.yaml exists. So its processes get a home that has that file.
    """
    fits = len(os.fsencode(tempfile.gettempdir())) + len("/etp-12345678") <= _LONGEST_TEMP_FOLDER
    folder = tempfile.mkdtemp(prefix="etp-", dir=None if fits else "/tmp")
    with start_module(
        "etp_exp.experiment.cluster.sweeper", os.getpid(), folder, stdin=subprocess.PIPE
    ):
        Path(folder, "ray_bootstrap_config.yaml").write_text("{}")
        own = {
            "HOME": folder,
            _REAL_HOME: str(Path.home()),
            "PYTHONUSERBASE": site.getuserbase(),
            "RAY_AUTH_MODE": "token",
            "RAY_worker_niceness": "0",
            # A runner's watchman ends it, and needs it alive to find its children.
            "RAY_kill_child_processes_on_worker_exit": "false",
        }
        yield folder, _QUIET | own


def _without_extras() -> AbstractContextManager:
    """We need none of these services. Each takes a second to start, and two take a fixed port."""
    from ray._private.node import Node

    extras = ("start_api_server", "start_monitor", "start_log_monitor", "start_ray_client_server")
    return mock.patch.multiple(Node, **dict.fromkeys(extras, mock.DEFAULT))


class _RemoteSlot(Slot):
    def __init__(self, *settings: Any) -> None:
        if home := os.environ.pop(_REAL_HOME, None):
            os.environ["HOME"] = home
        super().__init__(*settings)


class Worker:
    """A `Slot` on some core of the cluster. A call's future raises if the worker is lost."""

    def __init__(self, actor: Any) -> None:
        self._actor = actor

    def call(self, method: str, *arguments: Any) -> Future:
        return getattr(self._actor, method).remote(*arguments).future()

    def dismiss(self) -> None:
        import ray

        ray.kill(self._actor)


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

        self._slots: Any = ray.remote(num_cpus=1)(_RemoteSlot)

    def capacity(self) -> int:
        """How many workers to have. Nodes may come and go."""
        import ray

        return self._workers or int(ray.cluster_resources().get("CPU", 0))

    def hire(self, *settings: Any) -> Worker:
        return Worker(self._slots.remote(*settings))


def _start_local(cpus: int, stack: ExitStack) -> None:
    folder, environment = stack.enter_context(_private_node())
    # Despite its name, this variable keeps a node on loopback on Linux too.
    local = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0", "RAY_AUTH_MODE": "token"}
    stack.enter_context(_environment(local | {"RAY_AUTH_TOKEN": _TOKEN}))
    with _environment(environment):
        import ray

        if ray._private.ray_constants.ENABLE_RAY_CLUSTER:
            raise RuntimeError("Ray was imported too early to be kept on loopback")
        stack.enter_context(_without_extras())
        stack.callback(ray.shutdown, wait_for_processes=True)
        ray.init(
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


def _connect(address: str, stack: ExitStack) -> None:
    if "://" not in address and address != "auto":
        # In a batch job, the head is started at the same time as the driver.
        _await_head(address, _HEAD_START_SECONDS if "SLURM_JOB_ID" in os.environ else 0)
    has_token = os.environ.keys() & _TOKEN_VARIABLES
    mode = {"RAY_AUTH_MODE": "token"} if has_token and "RAY_AUTH_MODE" not in os.environ else {}
    stack.enter_context(_environment(_QUIET | mode))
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


def serve_node(address: str, head: bool, cpus: int | None) -> None:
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
    with _private_node() as (folder, environment), _environment(environment):
        from ray.scripts.scripts import start

        # Every port but the head's is left to the system, so that two jobs can share a machine.
        options = [
            *("--block", "--disable-usage-stats", f"--temp-dir={folder}"),
            *(f"--num-cpus={cpus}", "--num-gpus=0"),
            *('--resources={"TPU": 0}', f"--object-store-memory={_OBJECT_STORE_BYTES}"),
            *("--min-worker-port=0", "--max-worker-port=0", "--dashboard-agent-listen-port=0"),
        ]
        # What Ray prints is the advice to use `ray stop`, which ends every Ray of the user's.
        with _without_extras(), redirect_stdout(io.StringIO()):
            start.main([*role, *options], standalone_mode=False)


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
