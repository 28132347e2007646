"""Proofs that events which must be on one day, or straight after one another, cannot be."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from etp_exp.problem.diagnosis.overload import BusyPeriodBounds, hard_limits, starts_within
from etp_exp.problem.diagnosis.relations import components, why_apart
from etp_exp.problem.model import Ints, Relation
from etp_exp.problem.problem import Problem
from etp_exp.problem.terms.institutions._limit import named_limits
from etp_exp.problem.wording import counted

_OF_A_DAY = Relation.SAME_DAY, Relation.STRAIGHT_AFTER


def impossible_days(problem: Problem) -> Iterator[str]:
    """Events that must be on one day, but have none in common or do not fit into one."""
    relations, days = problem.graph.relations, problem.periods.days
    tied = np.concatenate([relations[kind] for kind in _OF_A_DAY])
    if not len(tied):
        return
    component = components(problem, Relation.SAME_PERIOD, *_OF_A_DAY)
    busy = BusyPeriodBounds(problem)
    parted = relations[Relation.DIFFERENT_DAY]
    parted = parted[component[parted[:, 0]] == component[parted[:, 1]]]
    attendees = problem.participants.attendance.T.tolil().rows
    for number in np.unique(component[tied]):
        events = np.flatnonzero(component == number)
        must, starts = (
            f"{problem.label(*events)} must be on one day",
            problem.domains.periods[events],
        )
        common = [i for i, day in enumerate(days) if starts[:, day].any(axis=1).all()]
        inside = parted[component[parted[:, 0]] == number]
        if len(inside):
            yield f"{must}, but {problem.label(*inside[0])} must be on different days"
        elif not common:
            yield f"{must}, but no day suits them all"
        else:
            for person, own in _shared(events, attendees).items():
                needed, usable = problem.events.length[own].sum(), busy.usable(person)
                bounds = (busy.of_day(person, day, usable) for day in common)
                most, binding = max(bounds, key=lambda bound: bound[0])
                if needed > most:
                    under = f" under {named_limits(binding)}" if binding else ""
                    yield (
                        f"{must}, but {problem.participants.label(person)} needs "
                        f"{counted(needed, 'period')} for them, and can have only {most}{under}"
                    )
                    break


def impossible_sequences(problem: Problem) -> Iterator[str]:
    """Events that must follow straight after one another, but cannot."""
    if not len(problem.graph.relations[Relation.STRAIGHT_AFTER]):
        return
    attendees, limits = problem.participants.attendance.T.tolil().rows, hard_limits(problem)
    length, day, conflicts = problem.events.length, problem.periods.day, problem.graph.conflicts
    for offset, consistent in _sequences(problem):
        events = np.array(sorted(offset, key=lambda event: (offset[event], event)))
        must = f"{problem.label(*events)} must follow straight after one another"
        if not consistent:
            yield f"{must}, but their relations contradict one another"
            continue
        span = {e: offset[e] - offset[events[0]] + np.arange(int(length[e])) for e in events}
        overlapping = ((a, b) for a, b in combinations(events, 2) if span[b][0] in span[a])
        pair = next((pair for pair in overlapping if conflicts[pair]), None)
        if pair:
            yield f"{must}, so that two of them overlap, but {why_apart(problem, *pair)}"
            continue
        starts = np.arange(len(day) - span[events[-1]][0])
        for event in events:
            own = starts + span[event][0]
            starts = starts[problem.domains.periods[event, own] & (day[own] == day[starts])]
        if not len(starts):
            yield f"{must}, but no day has such a stretch of periods for them"
        for person, shared in _shared(events, attendees).items() if len(starts) else ():
            busy = np.concatenate([span[event] for event in shared])
            for limit in (limit for limit in limits if limit.times[person]):
                if not starts_within(problem, limit, busy)[starts].any():
                    who = problem.participants.label(person)
                    yield f"{must}, which breaks {named_limits([limit])} of {who}"


def _shared(events: Ints, attendees: np.ndarray) -> dict[int, list[int]]:
    """The participants who attend several of the events, and which."""
    found = defaultdict(list)
    for event in events.tolist():
        for person in attendees[event]:
            found[person].append(event)
    return {person: own for person, own in found.items() if len(own) > 1}


def _sequences(problem: Problem) -> Iterator[tuple[dict[int, int], bool]]:
    """Events whose starts are a fixed way apart: those offsets, and whether all relations agree."""
    relations, steps = problem.graph.relations, defaultdict(list)
    for kind in (Relation.STRAIGHT_AFTER, Relation.SAME_PERIOD):
        for later, earlier in relations[kind].tolist():
            step = int(problem.events.length[earlier]) * (kind is Relation.STRAIGHT_AFTER)
            steps[earlier].append((later, step))
            steps[later].append((earlier, -step))
    seen = set[int]()
    for root in relations[Relation.STRAIGHT_AFTER][:, 0].tolist():
        if root not in seen:
            offset, waiting, consistent = {root: 0}, [root], True
            for event in waiting:
                for other, step in steps[event]:
                    if other not in offset:
                        waiting.append(other)
                    due = offset[event] + step
                    consistent &= offset.setdefault(other, due) == due
            seen.update(offset)
            yield offset, consistent
