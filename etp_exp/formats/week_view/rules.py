"""An institution's rules as a week shows them: closed and unwanted periods, limits and faults."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

import numpy as np

from etp_exp.problem import Problem, Timetable, check
from etp_exp.problem.objective import terms_of
from etp_exp.problem.placement import Placement
from etp_exp.problem.terms.institutions._limit import Limit
from etp_exp.problem.terms.institutions.free_periods import FreePeriods
from etp_exp.problem.terms.institutions.preferences import Preferences
from etp_exp.problem.wording import listed

_MOST_FAULTS = 1000  # of one constraint


def shades(problem: Problem, person: int) -> list[str]:
    """[period]: "away" if the participant is unavailable, "unwanted" by a preference, or ""."""
    found = np.full(len(problem.periods), "", object)
    for term in terms_of(problem, Preferences):
        found[(term.people[[person]] @ term.price)[0] > 0] = "unwanted"
    if problem.participants.available is not None:
        found[~problem.participants.available[person]] = "away"
    return found.tolist()


def limits(problem: Problem, person: int) -> list[str]:
    """The participant's limits, as in "gaps per day 1 (weight 2)"."""
    found = []
    for term in terms_of(problem, Limit):
        times = term.times[person]
        if times:
            text = term.rule
            if isinstance(term, FreePeriods) and not term.among.all():
                labels = map(problem.periods.label, np.flatnonzero(term.among))
                text += f" among {listed(dict.fromkeys(labels))}"
            found.append(f"{text} ({'hard' if term.hard else f'weight {term.weight * times}'})")
    return found


class Faults:
    """A broken limit is marked in the week of whose it is. Any other, wherever its events show."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._found: dict[tuple[int, int | None], dict[str, None]] = defaultdict(dict)
        own = [term for term in terms_of(problem, Limit) if term.hard]
        for term in own:
            for charge in islice(term.charges(Placement(problem, timetable)).cases, _MOST_FAULTS):
                for event in charge.events:
                    self._found[event, charge.participant][term.name] = None
        for violation in check(problem, timetable, listed=_MOST_FAULTS).violations:
            if all(violation.constraint != term.name for term in own):
                for event in violation.events:
                    self._found[event, None][violation.constraint] = None

    def of(self, event: int, owners: Iterable[int]) -> list[str]:
        names = (name for owner in (*owners, None) for name in self._found.get((event, owner), ()))
        return [name.replace("_", " ") for name in names]
