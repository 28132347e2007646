"""A solver for .tim files of ITC-2002 that knows nothing of etp_exp: random greedy passes.

usage: greedy.py INSTANCE OUTPUT SECONDS SEED
"""

import random
import sys
import time
from itertools import islice
from pathlib import Path

# The last period of a day costs something, so those come last.
EARLY, LATE = [p for p in range(45) if p % 9 < 8], [p for p in range(45) if p % 9 == 8]


def read(path):
    """For each event, its students and the rooms that suit it."""
    numbers = map(int, Path(path).read_text().split())

    def rows(count, width):
        return [{i for i, one in enumerate(islice(numbers, width)) if one} for _ in range(count)]

    events, rooms, features, students = islice(numbers, 4)
    seats = list(islice(numbers, rooms))
    attends, offers, needs = rows(students, events), rows(rooms, features), rows(events, features)
    for event in range(events):
        people = {student for student in range(students) if event in attends[student]}
        fit = [r for r in range(rooms) if seats[r] >= len(people) and needs[event] <= offers[r]]
        yield people, sorted(fit, key=seats.__getitem__)


def greedy(events):
    """Each event's period and room. The events with the fewest rooms choose first."""
    places, busy = [(-1, -1)] * len(events), [set() for _ in range(45)]
    for event in sorted(range(len(events)), key=lambda e: (len(events[e][1]), random.random())):
        people, rooms = events[event]
        periods = [p for p in random.sample(EARLY, len(EARLY)) + LATE if not people & busy[p]]
        free = ((p, r) for p in periods for r in rooms if (p, r) not in places)
        if place := next(free, None):
            places[event] = place
            busy[place[0]] |= people
    return places


instance, output, seconds, seed = sys.argv[1:]
end = time.monotonic() + float(seconds)
random.seed(int(seed))
events = list(read(instance))
best = greedy(events)
while (-1, -1) in best and time.monotonic() < end:
    best = min(best, greedy(events), key=lambda places: places.count((-1, -1)))
print(best.count((-1, -1)), "of", len(events), "events are unplaced")
Path(output).write_text("".join(f"{period} {room}\n" for period, room in best))
