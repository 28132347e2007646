"""The driver's connection to Ray."""

import json
import logging
import os
import secrets
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any
from unittest import mock

import psutil

from etp_exp.errors import HaltedError, InputError
from etp_exp.experiment.cluster import ray_node
from etp_exp.experiment.machine import physical_cores
from etp_exp.processes.tree import is_suspended

_TOKEN = secrets.token_hex(32)  # Ray reads it once in a process
_SILENT_HEAD_SECONDS = 20
_SUSPENDED_SECONDS = 1.5


class ClusterLostError(HaltedError):
    """No more runs can be done on this Ray."""


class Cluster:
    """A Ray of our own on loopback, or a connection to an existing one.

    `meanwhile` is called once, while Ray starts. If it raises, Ray is ended.
    """

    def __init__(
        self, address: str | None, workers: int | None, meanwhile: Callable[[], None] = lambda: None
    ) -> None:
        try:
            str(Path.cwd()).encode()
        except UnicodeEncodeError:
            raise InputError("Ray needs a working folder whose path is UTF-8; rename it") from None
        self._address, self._cpus = address, workers or physical_cores()
        self._stack = ExitStack()
        self._vital: list[psutil.Process] = []  # of a Ray of our own
        self.restart(meanwhile)

    def restart(self, meanwhile: Callable[[], None] = lambda: None) -> None:
        handler = signal.getsignal(signal.SIGTERM)
        self.close()
        with ExitStack() as stack:
            if self._address:
                meanwhile()
                _connect(self._address, stack)
            else:
                self._vital = _start_local(self._cpus, stack, meanwhile)
            self._stack = stack.pop_all()
        with suppress(ValueError, TypeError):  # Ray has put in its own, in the main thread
            signal.signal(signal.SIGTERM, handler)
        import ray

        options: Any = {"num_cpus": 1, "max_concurrency": 2}  # the second thread answers pings
        self._actors: Any = ray.remote(**options)(ray_node.RayWorker)
        self.may_grow = bool(self._address) and _has_autoscaler()

    def close(self) -> None:
        self._stack.close()

    def nodes(self) -> list[int]:
        """The cores of each live node. Raises `ClusterLostError` if the driver is cut off."""
        import ray

        if self._has_died():
            raise ClusterLostError("Ray has died")
        if self._address and "://" not in self._address:
            try:  # Ray would wait a minute for its head, and then end this process
                ray_node.await_head(ray.get_runtime_context().gcs_address, _SILENT_HEAD_SECONDS)
            except InputError as error:
                raise ClusterLostError(f"the cluster has lost its head: {error}") from None
        alive = {node["NodeID"]: node["Resources"] for node in ray.nodes() if node["Alive"]}
        if ray.get_runtime_context().get_node_id() not in alive:
            raise ClusterLostError("Ray has given up the driver's node")
        return [int(resources.get("CPU", 0)) for resources in alive.values()]

    def start_worker(self, *settings: Any) -> Any:
        return self._actors.remote(*settings)

    def call(self, worker: Any, method: str, *arguments: Any) -> Future:
        """Call a method of `Worker`. The future raises if the worker is lost."""
        if self._has_died():
            return Future()  # `nodes` will tell
        return getattr(worker, method).remote(*arguments).future()

    def stop_worker(self, worker: Any) -> None:
        import ray

        if not self._has_died():
            ray.kill(worker)

    def _has_died(self) -> bool:
        with suppress(psutil.Error):
            return any(process.status() == psutil.STATUS_ZOMBIE for process in self._vital)
        return True


def _start_local(
    cpus: int, stack: ExitStack, meanwhile: Callable[[], None]
) -> list[psutil.Process]:
    local = {ray_node.SEVERAL_NODES: "0", "RAY_AUTH_MODE": "token"}  # the first keeps to loopback
    environment = ray_node.QUIET | local | {"RAY_AUTH_TOKEN": _TOKEN}
    stack.enter_context(mock.patch.dict(os.environ, environment))
    node = stack.enter_context(ray_node.start_node(cpus))
    meanwhile()
    import ray

    if ray._private.ray_constants.ENABLE_RAY_CLUSTER:
        raise RuntimeError("Ray was imported too early to be kept on loopback")
    closed = threading.Event()
    stack.callback(closed.set)
    stack.callback(ray.shutdown)
    try:
        address, pids = node.connection.recv()
        vital = [psutil.Process(pid) for pid in pids]
        threading.Thread(target=_kill_when_suspended, args=[vital, closed], daemon=True).start()
        # Should its raylet die, Ray would print pages of that one's state.
        with mock.patch("ray._private.worker.listen_error_messages"):
            ray.init(address=address, logging_level=logging.ERROR, log_to_driver=False)
        return vital
    except (EOFError, ConnectionError, psutil.Error) as error:
        raise ClusterLostError(f"Ray did not start: {error}".rstrip(": ")) from None


def _kill_when_suspended(processes: list[psutil.Process], closed: threading.Event) -> None:
    """Ray's calls, its shutdown too, would wait for such a process for ever, deaf to signals.

    It must be seen twice, since a job that was suspended as a whole may wake this thread first.
    """
    suspended: set[psutil.Process] = set()
    while not closed.wait(_SUSPENDED_SECONDS):
        before, suspended = suspended, set(filter(is_suspended, processes))
        for process in before & suspended:
            with suppress(psutil.Error):
                process.kill()


def _connect(address: str, stack: ExitStack) -> None:
    if "://" not in address and address != "auto":
        # In a batch job, the head is started at the same time as the driver.
        patience = ray_node.HEAD_START_SECONDS if "SLURM_JOB_ID" in os.environ else 0
        ray_node.await_head(address, patience)
    has_token = os.environ.keys() & ray_node.TOKEN_VARIABLES
    mode = {"RAY_AUTH_MODE": "token"} if has_token and "RAY_AUTH_MODE" not in os.environ else {}
    stack.enter_context(mock.patch.dict(os.environ, ray_node.QUIET | ray_node.among_nodes() | mode))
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


def _has_autoscaler() -> bool:
    """A cluster that was started by hand has one too, which only watches: its types are node_ID."""
    import ray
    from ray.experimental.internal_kv import _internal_kv_get as stored

    names: Any = ray._raylet
    version_2 = names.GCS_AUTOSCALER_V2_ENABLED_KEY, names.GCS_AUTOSCALER_STATE_NAMESPACE
    if stored(version_2[0], namespace=version_2[1]) == b"1":
        return True
    status = json.loads(stored(ray._private.ray_constants.DEBUG_AUTOSCALING_STATUS) or "{}")
    types = status.get("autoscaler_report", {}).get("active_nodes", {})
    return any(not name.startswith("node_") for name in types)
