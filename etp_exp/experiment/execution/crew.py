"""The workers that a driver has on its cluster, one for each core."""

from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field
from time import monotonic, sleep
from typing import Any

from etp_exp.errors import InputError
from etp_exp.experiment.cluster.capacity import Capacity
from etp_exp.experiment.cluster.ray import Cluster
from etp_exp.experiment.execution.worker import Node
from etp_exp.experiment.keys import Execution
from etp_exp.records import Record

_TICK_SECONDS = 1.0
_SECONDS_BETWEEN_PINGS = 5.0
_START_SECONDS = 60.0  # more, for a worker that has yet to import its libraries
_LEAST_SILENCE = 20.0  # a short grace must not cost a worker that is merely slow to answer


@dataclass(eq=False)
class Member:
    """What the driver knows of one worker."""

    actor: Any
    future: Future | None  # of what it has been asked to do
    node: Node | None = None  # None until it has started
    draft: Record | None = None  # of the run that it is doing
    planned: Record | None = None  # that draft as it was before it came to this node
    calibrating: str | None = None  # the CPU model whose ITC limit it is estimating
    lenders: list["Member"] = field(default_factory=list)  # idle, as its run has their cores
    ping: Future | None = None
    silence: float = 0.0  # seconds since it last answered anything


class Crew:
    """Starts and stops workers, and listens for their answers."""

    def __init__(self, cluster: Cluster, execution: Execution) -> None:
        self.members: list[Member] = []
        self.longest_silence = max(execution.grace_seconds, _LEAST_SILENCE)
        self._cluster, self._execution = cluster, execution
        self._capacity = Capacity(execution.workers)
        self._scaled_at = float("-inf")
        self._listened_at = monotonic()

    def is_due_to_scale(self) -> bool:
        return monotonic() >= self._scaled_at + _TICK_SECONDS

    def scale(self, runs: list[Record]) -> None:
        """Have as many workers as these runs can use. Give back what an autoscaler could drop."""
        self._scaled_at, cluster, limits = monotonic(), self._cluster, self._execution
        nodes = cluster.nodes()
        wanted, needed = self._capacity.workers(nodes, cluster.may_grow), len(runs)
        widest = max((run.algorithm for run in runs), key=lambda a: a.cores, default=None)
        if widest and widest.cores > 1:
            needed = wanted  # Ray chooses their nodes, and a run needs its cores on one
            most = self._most_cores(nodes, wanted)
            if most and widest.cores > most:
                raise InputError(
                    f"{widest.name} needs {widest.cores} cores on one node, and no node has "
                    f"workers for more than {most}"
                )
        for _ in range(min(wanted, needed) - len(self.members)):
            actor = cluster.start_worker(limits.grace_seconds, limits.memory_mb)
            self.members.append(Member(actor, cluster.call(actor, "describe_node")))
        if cluster.may_grow:
            spare = [member for member in self.members if not member.node] + self._idle()
            for member in spare[: max(len(self.members) - needed, 0)]:
                self.remove(member)

    def remove(self, member: Member) -> None:
        self.members.remove(member)
        self._cluster.stop_worker(member.actor)

    def on(self, host: str) -> list[Member]:
        return [member for member in self.members if member.node and member.node.host == host]

    def idle_by_host(self) -> dict[str, list[Member]]:
        found: dict[str, list[Member]] = {}
        for member in self._idle():
            assert member.node
            found.setdefault(member.node.host, []).append(member)
        return found

    def answering(self) -> list[Member]:
        """Wait a moment for any to answer, or to be lost."""
        asked = {member.future: member for member in self.members if member.future}
        if not asked:
            sleep(_TICK_SECONDS / 10)
        return [asked[future] for future in wait(asked, _TICK_SECONDS, FIRST_COMPLETED).done]

    def silent(self) -> list[Member]:
        """Ping the busy workers, and return those that have not answered for too long.

        A worker keeps its run's deadline, since only it can tell how much CPU time the run has had.
        This deadline is for a worker that cannot, as when it is suspended. Time in which the driver
        itself stood still does not count.
        """
        before, self._listened_at = self._listened_at, monotonic()
        found = []
        for member in self.members:
            # On a cluster of the user's, a worker may wait for a core for as long as it takes.
            is_due = member.future and (member.node or not self._execution.address)
            if not is_due or (member.ping and member.ping.done()):
                member.ping, member.silence = None, 0
                continue
            member.silence += min(self._listened_at - before, 2 * _TICK_SECONDS)
            if not member.ping and member.silence > _SECONDS_BETWEEN_PINGS:
                member.ping = self._cluster.call(member.actor, "ping")
            if member.silence > self.longest_silence + (0 if member.node else _START_SECONDS):
                found.append(member)
        return found

    def _idle(self) -> list[Member]:
        lending = {lender for member in self.members for lender in member.lenders}
        return [m for m in self.members if m.node and not m.future and m not in lending]

    def _most_cores(self, nodes: list[int], wanted: int) -> int | None:
        """The most that one run can get, or None while a larger node may yet come."""
        hosts = [member.node.host for member in self.members if member.node]
        if self._execution.workers and len(hosts) == wanted:
            return max(map(hosts.count, hosts))
        if self._cluster.may_grow or not self._capacity.all_joined:
            return None
        return max(nodes, default=None)
