"""What a week view shows, in terms that fit any type of problem."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Days = Mapping[str, Sequence[str]]
"""Each day's name, with the labels of its periods. Both are in order of time."""


@dataclass(frozen=True)
class Lesson:
    """A lesson, lecture or exam, as one `Week` shows it.

    Args:
        name: What the lesson is called.
        day: The number of its day, from 0. None if the lesson is unplaced.
        period: The number of its first period within that day, from 0.
        length: How many periods it takes. What runs past the end of the day is not drawn.
        details: Lines under the name, such as the room and the teacher.
        subject: Lessons of one subject have one colour. By default the subject is the name.
        faults: The hard constraints that it breaks, in a few words each.
        costs: The soft costs that arise at it, as in "idle time +2".

    Example:
        >>> Lesson("Maths", day=0, period=2, length=2, details=["7A", "Room 4"])
    """

    name: str
    day: int | None = None
    period: int = 0
    length: int = 1
    details: Sequence[str] = ()
    subject: str = ""
    faults: Sequence[str] = ()
    costs: Sequence[str] = ()


@dataclass(frozen=True)
class Week:
    """The week of one person, class or room, for `format_weeks`.

    Args:
        name: Whose week it is.
        lessons: All of their lessons. Those that are unplaced are listed above the table.
        away: The pairs (day, period) in which they are unavailable.
        unwanted: The pairs (day, period) that they would rather keep free.
        faults: Sentences on the hard constraints that the week as a whole breaks.
        notes: Other sentences, such as their limits, or costs that no one lesson causes.

    Example:
        >>> Week("7A", [Lesson("Maths", 0, 2), Lesson("Art")], away={(4, 5)})
    """

    name: str
    lessons: Sequence[Lesson]
    away: Collection[tuple[int, int]] = ()
    unwanted: Collection[tuple[int, int]] = ()
    faults: Sequence[str] = ()
    notes: Sequence[str] = ()


class CostLine(NamedTuple):
    """A row in the page's list of soft costs."""

    term: str
    amount: int
    whose: str = ""
    events: str = ""
