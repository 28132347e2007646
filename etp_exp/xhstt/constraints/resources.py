"""The six kinds of constraint whose points are resources."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from etp_exp.xhstt.constraints.base import Bounds, Constraint, Usage
from etp_exp.xhstt.model import Group, School


class OnResources(Constraint):
    """Each point is the number of a resource."""

    def subject(self, point: int, school: School) -> str:
        return f"resource {school.resources[point].id!r}"


@dataclass(frozen=True)
class AvoidClashes(OnResources):
    """A resource should be used at most once at each time."""

    fault = "double bookings"

    def deviation(self, point: int, usage: Usage) -> int:
        return sum(uses - 1 for uses in usage.uses[point].values())


@dataclass(frozen=True)
class AvoidUnavailableTimes(OnResources):
    """A resource should be free at these times."""

    times: frozenset[int]

    fault = "busy times at which it is unavailable"

    def deviation(self, point: int, usage: Usage) -> int:
        return len(self.times & usage.uses[point].keys())


@dataclass(frozen=True)
class OnBusyTimes(OnResources):
    """Measures when a resource is busy in each of some groups of times, and sums the measures."""

    groups: tuple[Group, ...]
    bounds: Bounds

    @abstractmethod
    def measure(self, busy: Sequence[bool]) -> int:
        """The figure for one group, from whether the resource is busy at each of its times."""

    def deviation_of(self, total: Any) -> Any:
        """The deviation, from the sum of the measures."""
        return self.bounds.excess(total)

    def deviation(self, point: int, usage: Usage) -> int:
        uses = usage.uses[point]
        measures = (self.measure([time in uses for time in group.members]) for group in self.groups)
        return self.deviation_of(sum(measures))


@dataclass(frozen=True)
class LimitIdleTimes(OnBusyTimes):
    """Limits the free times that lie between two busy times of one group."""

    fault = "idle times beyond or short of {0.bounds}"

    def measure(self, busy: Sequence[bool]) -> int:
        places = [place for place, is_busy in enumerate(busy) if is_busy]
        return places[-1] - places[0] + 1 - len(places) if places else 0


@dataclass(frozen=True)
class ClusterBusyTimes(OnBusyTimes):
    """Limits the groups, such as days, in which a resource is busy at all."""

    fault = "busy time groups beyond or short of {0.bounds}"

    def measure(self, busy: Sequence[bool]) -> int:
        return 1 if any(busy) else 0


@dataclass(frozen=True)
class LimitBusyTimes(OnBusyTimes):
    """Limits the busy times in each group in which a resource is busy at all."""

    fault = "busy times beyond or short of {0.bounds} in a time group"

    def measure(self, busy: Sequence[bool]) -> int:
        return self.bounds.excess(sum(busy)) if any(busy) else 0

    def deviation_of(self, total: Any) -> Any:
        return total


@dataclass(frozen=True)
class LimitWorkload(OnResources):
    """Limits a resource's workload, to which pieces without a start count too."""

    bounds: Bounds

    fault = "workload beyond or short of {0.bounds}"

    def deviation(self, point: int, usage: Usage) -> int:
        events = usage.school.events
        workload = sum(
            events[piece.event].workload_per_time(slot) * piece.duration
            for piece, slot in usage.duties[point]
        )
        return math.ceil(self.bounds.excess(workload))
