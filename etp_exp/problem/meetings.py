"""The meetings of an event are alike, so a file need not say which of them is which."""

from collections import defaultdict

import numpy as np

from etp_exp.problem.hard.general import violated
from etp_exp.problem.model import Ints, ProblemData, Relation
from etp_exp.problem.timetable import UNPLACED, Timetable

Link = tuple[Relation, int, int]  # between two events' first meetings


def in_order(problem: ProblemData, timetable: Timetable) -> Timetable:
    """The same timetable with each event's meetings numbered by time, the unplaced ones last.

    Where relations pair off the meetings of two events, those that belong together get one number.
    """
    events = problem.events
    order = np.lexsort((timetable.period, ~timetable.placed, events.first_meeting))
    links, settled = _links(problem), set[int]()
    for root in links:
        waiting = [root]
        while waiting:
            event = waiting.pop()
            if event in settled:
                continue
            known = [link for link in links[event] if settled.intersection(link[1:])]
            if known:
                own = order[event : event + events.meetings[event]]
                own[:] = own[_best_match(problem, timetable.period[order], event, known)]
            settled.add(event)
            waiting += [other for link in links[event] for other in link[1:]]
    return Timetable(timetable.period[order], timetable.room[order])


def _links(problem: ProblemData) -> dict[int, list[Link]]:
    """For each event's first meeting, the relations that pair its meetings with another event's."""
    first, several = problem.events.first_meeting, problem.events.meetings > 1
    links = defaultdict(list)
    for kind, pairs in problem.graph.relations.items():
        given = {(a, b) for a, b in pairs[several[pairs].all(axis=1)].tolist()}
        for a, b in sorted(given):
            if first[a] == a and first[b] == b and (a, b + 1) not in given:
                links[a].append((kind, a, b))
                links[b].append((kind, a, b))
    return links


def _best_match(problem: ProblemData, start: Ints, event: int, links: list[Link]) -> Ints:
    """For each number, the meeting of the event that should have it to break the fewest links."""
    from scipy.optimize import linear_sum_assignment

    numbers, length = np.arange(problem.events.meetings[event]), problem.events.length
    cost = np.zeros((len(numbers), len(numbers)))
    for kind, *pair in links:
        a, b = (start[e + numbers] if e == event else start[e + numbers, None] for e in pair)
        spans = (a, a + length[pair[0]]), (b, b + length[pair[1]])
        broken = violated(kind, problem.periods.day, *spans)
        cost += np.where((a == UNPLACED) | (b == UNPLACED), 0, broken)
    return linear_sum_assignment(cost * len(numbers) ** 2 + abs(numbers - numbers[:, None]))[1]
