"""The largest instance that the compiled search takes."""

import math

from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.tables.blocks import of_kind
from etp_exp.xhstt.search.tables.counters import workload_scale

_LARGEST_TABLE = 10**7
_LARGEST_WORKLOAD_SCALE = 10**6
_LARGEST_COST = 2**52  # a float holds every whole number up to here


def too_large(problem: HighSchool) -> str | None:
    """Why the compiled search cannot hold a problem, or None."""
    times, resources = len(problem.times), len(problem.resources)
    groups = sum(len(rule.points) for rule in of_kind(problem, kinds.AvoidSplitAssignments))
    slots = sum(len(event.open_slots) for event in problem.events)
    spreads = of_kind(problem, kinds.SpreadEvents)
    sizes = {
        "times × resources": times * resources,
        "times × the events' total duration": times * sum(e.duration for e in problem.events),
        "resources × open slots": resources * slots,
        "resources × groups that avoid split assignments": resources * groups,
        "spread groups × their time groups": sum(len(r.points) * len(r.limits) for r in spreads),
    }
    for name, size in sizes.items():
        if size > _LARGEST_TABLE:
            return f"{name} is {size:,}, and the search holds at most {_LARGEST_TABLE:,}"
    if workload_scale(problem) > _LARGEST_WORKLOAD_SCALE:
        return f"the workloads have no common denominator up to {_LARGEST_WORKLOAD_SCALE:,}"
    if math.fsum(_cost_bounds(problem)) > _LARGEST_COST:
        return "its constraints could cost more than the search can count"
    return None


def _cost_bounds(problem: HighSchool) -> list[float]:
    """For each constraint, a loose bound on its cost. Only absurd limits make it matter."""
    events = problem.events
    load = sum(e.duration + max(e.duration, s.workload) for e in events for s in e.slots)
    usual = load + sum(event.duration for event in events) + len(problem.times)
    bounds = []
    for rule in problem.constraints:
        limits = [limit for limit in vars(rule).values() if isinstance(limit, kinds.Bounds)]
        limits += [limit for _, limit in getattr(rule, "limits", ())]
        limits += [pair.separation for pair in rule.points if isinstance(pair, kinds.EventPair)]
        demanded = sum(limit.least for limit in limits) * max(len(getattr(rule, "groups", ())), 1)
        bounds.append(float(rule.cost(usual) + len(rule.points) * rule.cost(demanded)))
    return bounds
