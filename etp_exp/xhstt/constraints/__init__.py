"""XHSTT's sixteen kinds of constraint, each scored straight from its definition."""

from etp_exp.xhstt.constraints.base import COST_FUNCTIONS, Bounds, Constraint, Usage
from etp_exp.xhstt.constraints.events import (
    AssignResource,
    AssignTime,
    AvoidSplitAssignments,
    DistributeSplitEvents,
    EventPair,
    LinkEvents,
    OnSplits,
    OrderEvents,
    PreferResources,
    PreferTimes,
    SplitEvents,
    SpreadEvents,
)
from etp_exp.xhstt.constraints.resources import (
    AvoidClashes,
    AvoidUnavailableTimes,
    ClusterBusyTimes,
    LimitBusyTimes,
    LimitIdleTimes,
    LimitWorkload,
    OnBusyTimes,
    OnResources,
)

__all__ = [
    "COST_FUNCTIONS",
    "AssignResource",
    "AssignTime",
    "AvoidClashes",
    "AvoidSplitAssignments",
    "AvoidUnavailableTimes",
    "Bounds",
    "ClusterBusyTimes",
    "Constraint",
    "DistributeSplitEvents",
    "EventPair",
    "LimitBusyTimes",
    "LimitIdleTimes",
    "LimitWorkload",
    "LinkEvents",
    "OnBusyTimes",
    "OnResources",
    "OnSplits",
    "OrderEvents",
    "PreferResources",
    "PreferTimes",
    "SplitEvents",
    "SpreadEvents",
    "Usage",
]
