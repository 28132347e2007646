"""One HTML page with a timetable's week for each curriculum, class, lecturer and room."""

from collections import defaultdict
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
from jinja2 import Environment, PackageLoader

from etp_exp.formats.output import write_text
from etp_exp.formats.week_view import rules
from etp_exp.formats.week_view.costs import Costs, Mark
from etp_exp.formats.week_view.layout import Cell, Layout
from etp_exp.formats.week_view.subjects import colours
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.problem.model import Participants
from etp_exp.problem.wording import listed

_SECTIONS = {"Curricula": "curriculum", "Classes": "class", "Lecturers": "lecturer"}
_MOST_CURRICULA = 300


class _Week(NamedTuple):
    name: str
    rows: list[list[Cell]]
    marks: dict[int, list[Mark]]  # by event
    faults: dict[int, list[str]]  # by event: the hard constraints that it breaks
    of_subgroups: set[int]  # the events that only a part of the class attends
    limits: list[str]


def write_week_view(problem: Problem, timetable: Timetable, path: str | PathLike[str]) -> None:
    """Write the page. It needs no other file, and prints with one week to a block."""
    layout, people = Layout(problem, timetable), problem.participants
    owners = {title: [[p] for p in people.of_role(role)] for title, role in _SECTIONS.items()}
    curricula = _equal_curricula(problem)
    owners["Curricula"] = curricula[:_MOST_CURRICULA]
    costs = Costs(problem, timetable, {p for each in owners.values() for ps in each for p in ps})

    verdict = check(problem, timetable)
    faults = rules.Faults(problem, timetable, verdict)

    def week(name: str, events: list[int], whose: list[int], shades: Sequence[str] = ()) -> _Week:
        broken = {event: faults.of(event, whose) for event in events}
        return _Week(
            name, layout.week(events, shades), costs.marks(events, whose), broken, set(), []
        )

    def personal(ps: list[int]) -> _Week:
        name = listed((people.names[p] for p in ps), 4)
        own = people.attendance[ps[:1]].indices.tolist()
        others = sorted(_events_of_subgroups(people, ps[0]).difference(own))
        found = week(name, own + others, ps, rules.shades(problem, ps[0]))
        return found._replace(of_subgroups=set(others), limits=rules.limits(problem, ps[0]))

    sections = {title: list(map(personal, each)) for title, each in owners.items()}
    closed = np.where(problem.rooms.open, "", "away").tolist()
    sections["Rooms"] = [
        week(name, np.flatnonzero(timetable.room == room).tolist(), [], closed[room])
        for room, name in enumerate(problem.rooms.names)
    ]
    if not any(sections.values()):
        sections = {"Everything": [week(problem.name, list(range(len(problem.events))), [])]}
    details = {
        "Rooms": ["" if r == UNPLACED else problem.rooms.names[r] for r in timetable.room],
        "Lecturers": list(map(listed, people.by_event("lecturer"))),
        "Classes": list(map(listed, people.by_event("class"))),
    }
    templates = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = templates.get_template("page.html").render(
        problem=problem,
        verdict=verdict,
        sections={title: weeks for title, weeks in sections.items() if weeks},
        curricula_left_out=sum(map(len, curricula[_MOST_CURRICULA:])),
        headings=layout.headings,
        details=details,
        colours=colours(problem),
        costs=costs.listing(),
        shades={
            cell.shade for each in sections.values() for w in each for r in w.rows for cell in r
        },
    )
    write_text(Path(path), page)


def _events_of_subgroups(people: Participants, parent: int) -> set[int]:
    events = set[int]()
    for part in () if people.part_of is None else np.flatnonzero(people.part_of == parent).tolist():
        events.update(
            people.attendance[[part]].indices.tolist(), _events_of_subgroups(people, part)
        )
    return events


def _equal_curricula(problem: Problem) -> list[list[int]]:
    """Curricula that have the same lectures share a week."""
    groups = defaultdict(list)
    for curriculum in problem.participants.of_role("curriculum").tolist():
        groups[problem.groups.of_participant[curriculum]].append(curriculum)
    return list(groups.values())
