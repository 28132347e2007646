"""The times, resources and events of a school. Each is known by its number, in file order."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

NONE = -1
"""In place of the number of a time or a resource: there is none."""


@dataclass(frozen=True)
class Named:
    """Something that a file defines. Files refer to it by `id`, and people by `name`."""

    id: str
    name: str


@dataclass(frozen=True)
class Group(Named):
    """A group of times, resources or events. Its `members` are their numbers, in rising order."""

    members: tuple[int, ...]


@dataclass(frozen=True)
class Resource(Named):
    """A teacher, class, student or room. Its `type` is the id of a resource type."""

    type: str


@dataclass(frozen=True)
class Slot:
    """An event's need for one resource.

    Attributes:
        role: The name by which constraints and solutions refer to it. An open slot always has one.
        type: The id of the type that its resource must have.
        resource: The preassigned resource, or NONE if the slot is open for a solver to fill.
        workload: What the whole event adds to the workload of the slot's resource.
    """

    role: str | None
    type: str
    resource: int
    workload: int


@dataclass(frozen=True)
class Event(Named):
    """A lesson with all of its periods in the week, which a timetable may split into pieces.

    Attributes:
        duration: How many times its pieces cover in all.
        time: The preassigned start of every piece, or NONE.
        slots: The resources that it needs.
        course: The name of its course, if it has one.
    """

    duration: int
    time: int
    slots: tuple[Slot, ...]
    course: str = ""

    @cached_property
    def open_slots(self) -> tuple[Slot, ...]:
        return tuple(slot for slot in self.slots if slot.resource == NONE)

    @cached_property
    def preassigned_slots(self) -> tuple[Slot, ...]:
        return tuple(slot for slot in self.slots if slot.resource != NONE)

    def open_slot(self, role: str | None) -> int:
        """The place among `open_slots` of the one with this role, or NONE."""
        roles = [slot.role for slot in self.open_slots]
        return roles.index(role) if role in roles else NONE

    def workload_per_time(self, slot: Slot) -> Fraction:
        return Fraction(slot.workload, self.duration)


@dataclass(frozen=True, repr=False)
class School:
    """All of an instance but its constraints.

    Attributes:
        id: The instance's id, by which a solution names it.
        times: The periods of the week, in order.
        days: The time groups that the file calls days. Only the week view treats them specially.
        resource_types: Such as teachers and rooms.
        resources: The resources of every type.
        events: The lessons.
    """

    id: str
    times: tuple[Named, ...]
    days: tuple[Group, ...]
    resource_types: tuple[Named, ...]
    resources: tuple[Resource, ...]
    events: tuple[Event, ...]
