"""Random sheets of rules, held against loops over the definitions that never see a `Problem`."""

from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest

from etp_exp import Timetable, check, read
from etp_exp.formats.college.columns import RULES
from etp_exp.problem.diagnosis import blockers, impossibilities
from etp_exp.problem.objective import summed
from etp_exp.problem.shapes import PeriodTerm
from etp_exp.problem.soft import charges

LECTURERS, PARENT = ["L1", "L2"], {"A": "", "A1": "A", "A2": "A", "A1x": "A1", "B": ""}


class School:
    """Random rows, over days of the given lengths."""

    def __init__(self, rng, days, events, hard=0.5, relations=0):
        def one(*options):
            return options[rng.integers(len(options))]

        def who():
            return one(*LECTURERS, *PARENT, "all", "all lecturers", "all classes")

        def window():
            return sorted(rng.choice(max(days), 2, replace=False).tolist())

        self.days = days
        self.periods = [(day, period) for day, n in enumerate(days) for period in range(n)]
        self.events = [
            (f"E{e}", one(1, 1, 2), one(1, 1, 1, 2), one(*LECTURERS), one(*PARENT))
            for e in range(events)
        ]
        self.limits = []
        for rule in (one(*RULES) for _ in range(5)):
            weight = "" if rng.random() < hard and rule != "gaps per day" else one(1, 2, 5)
            among = window() if rule == "free periods" else []
            self.limits.append((who(), rule, one(0, 1, 1, 1, 2, 2), weight, among))
        self.wishes = [
            (one(who(), "E0"), one(*range(len(days))), [0, 1], 3),
            (who(), 0, window(), 1),
        ]
        self.wishes = [wish for wish in self.wishes if min(wish[2]) < days[wish[1]]]
        kinds = "same day", "straight after", "straight after", "same period", "before"
        pairs = (rng.choice(events, 2, replace=False) for _ in range(relations))
        self.relations = [
            (f"E{a}", one(*kinds), f"E{b}")
            for a, b in pairs
            if self.events[a][2] == self.events[b][2]
        ]

    def read(self, folder):
        sheets = {
            "periods": ("day,period", self.periods),
            "lecturers": ("lecturer", [[name] for name in LECTURERS]),
            "classes": ("class,part of", PARENT.items()),
            "events": ("event,length,meetings,lecturers,classes", self.events),
            "limits": ("name,rule,value,weight,periods", self.limits),
            "preferences": ("name,days,periods,weight", self.wishes),
            "relations": ("first,relation,second", self.relations),
        }
        for name, (header, rows) in sheets.items():
            cells = [
                ["|".join(map(str, c)) if type(c) is list else str(c) for c in r] for r in rows
            ]
            (folder / f"{name}.csv").write_text("\n".join([header, *map(",".join, cells)]))
        return read(folder)

    def busy(self, name, starts):
        """The (day, period) pairs of a person, or of an event with one for each meeting."""
        line = [name]
        while PARENT.get(line[-1]):
            line.append(PARENT[line[-1]])
        meetings = [event for event in self.events for _ in range(event[2])]
        found = [
            period
            for (event, length, _, *people), start in zip(meetings, starts, strict=True)
            if start >= 0 and {event, *people} & set(line)
            for period in self.periods[start : start + length]
        ]
        return found if name.startswith("E") else set(found)

    def score(self, starts):
        hard, soft, seen = Counter(), Counter(), set()
        groups = {"all": [*LECTURERS, *PARENT], "all lecturers": LECTURERS, "all classes": PARENT}
        for who, rule, value, weight, among in self.limits:
            for name in groups.get(who, [who]):
                busy = self.busy(name, starts)
                week = [[(d, p) in busy for p in range(n)] for d, n in enumerate(self.days)]
                excess, key = beyond(rule, value, among, week), (name, rule, value, *among)
                if weight:
                    soft[rule.replace(" ", "_")] += weight * excess
                elif key not in seen:
                    seen.add(key)
                    hard[rule.replace(" ", "_")] += excess
        for who, day, among, weight in self.wishes:
            for name in groups.get(who, [who]):
                unwanted = [d == day and p in among for d, p in self.busy(name, starts)]
                soft["preferences"] += weight * sum(unwanted)
        return +hard, +soft


def beyond(rule, value, among, week):
    if rule == "days per week":
        return max(0, sum(map(any, week)) - value)
    total = 0
    for day in week:
        busy = [period for period, is_busy in enumerate(day) if is_busy]
        if rule == "periods per day":
            total += max(0, len(busy) - value)
        elif rule == "periods in a row":
            total += sum(max(0, len(list(run)) - value) for on, run in groupby(day) if on)
        elif rule == "gaps per day" and busy:
            total += max(0, day[busy[0] : busy[-1]].count(False) - value)
        elif rule == "free periods":
            there = [day[period] for period in among if period < len(day)]
            total += max(0, min(value, len(there)) - there.count(False))
    return total


def without_rooms(starts):
    return Timetable(starts, [-1] * len(starts))


def test_the_checker_equals_the_definitions(tmp_path):
    rng, seen = np.random.default_rng(1), set()
    names = {rule.replace(" ", "_") for rule in RULES} | {"preferences"}
    for _ in range(15):
        school = School(rng, [6, 2, 4], 8)
        problem = school.read(tmp_path)
        for _ in range(3):
            starts = [rng.choice([-1, *np.flatnonzero(row)]) for row in problem.domains.periods]
            verdict = check(problem, without_rooms(starts), listed=None)
            hard, soft = (
                {k: n for k, n in each.items() if n and k in names}
                for each in (verdict.hard, verdict.soft)
            )
            assert (hard, soft) == school.score(starts)
            assert hard.keys() <= {violation.constraint for violation in verdict.violations}
            placed = charges(problem, without_rooms(starts))
            assert sum(charge.amount for _, charge in placed) == verdict.cost
            seen |= {("hard", name) for name in hard} | {("soft", name) for name in soft}
    assert len(seen) == 4 + 6


def test_the_table_of_preferences_gives_the_cost_of_each_event(tmp_path):
    school = School(np.random.default_rng(2), [4, 3], 6)
    school.wishes = [("all", 0, [1, 2], 2), ("E0", 1, [0, 1], 3), ("A1", 0, [2, 3], 5)]
    problem = school.read(tmp_path)
    table = summed(problem, PeriodTerm)
    for event, start in np.argwhere(problem.domains.periods):
        starts = np.where(np.arange(len(table)) == event, start, -1)
        assert table[event, start] == school.score(starts)[1]["preferences"]
    assert len(np.unique(table)) > 3


def fitting_starts(problem, starts, event):
    for start in np.flatnonzero(problem.domains.periods[event]):
        trial = [*starts[:event], start, *starts[event + 1 :]]
        if check(problem, without_rooms(trial), listed=0).valid:
            yield trial


def test_no_solvable_school_is_called_impossible(tmp_path):
    def solvable(starts, event=0):
        trials = fitting_starts(problem, starts, event) if event < len(starts) else None
        return trials is None or any(solvable(trial, event + 1) for trial in trials)

    rng, refuted = np.random.default_rng(3), 0
    for _ in range(9):
        problem = School(rng, [3, 2], 3, hard=0.3, relations=1).read(tmp_path)
        if reasons := impossibilities(problem):
            refuted += 1
            assert not solvable([-1] * len(problem.events)), reasons
    assert 2 < refuted < 9


@pytest.mark.parametrize("seed", range(2))
def test_blockers_find_a_free_period_exactly_when_the_checker_would(tmp_path, seed):
    problem = School(np.random.default_rng(seed), [4, 3], 6, hard=1, relations=2).read(tmp_path)
    starts = [-1] * len(problem.events)
    for event in range(len(starts)):
        starts = next(fitting_starts(problem, starts, event), starts)
    for event, gone in product(range(len(starts)), [0, 1]):
        fewer = [-1 if e in (event, gone) else start for e, start in enumerate(starts)]
        if problem.events.meetings[event] == 1:
            lines = blockers(problem, without_rooms(fewer))
            (said,) = (line for line in lines if line.startswith(problem.label(event)))
            assert ("is free for it" in said) == any(fitting_starts(problem, fewer, event))
