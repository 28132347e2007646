"""Read the times, resources and events of an instance."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from etp_exp.kit import XmlDocument, XmlElement
from etp_exp.xhstt.files.outline import INSTANCE, require_outline
from etp_exp.xhstt.model import NONE, Event, Group, Named, Resource, School, Slot

MOST_TIMES = 2_000
MOST_RESOURCES = 20_000
MOST_EVENTS = 50_000
MOST_DURATION = 2_000
MOST_REFERENCES = 2_000_000
"""For the slots and the points of an instance, once each group is replaced by its members."""

Found = TypeVar("Found")


def name_of(element: XmlElement) -> str:
    return (element.findtext("Name") or "").strip() or element.get("Id", "")


class SchoolReader:
    """Reads an <Instance>, and keeps what it defines by id, for the constraints to refer to."""

    def __init__(self, document: XmlDocument, instance: XmlElement) -> None:
        require_outline(document, instance, INSTANCE)
        self.document, self.instance = document, instance
        self._references = 0
        times = self.by_id(instance.iterfind("Times/Time"), MOST_TIMES)
        resources = self.by_id(instance.iterfind("Resources/Resource"), MOST_RESOURCES)
        events = self.by_id(instance.iterfind("Events/Event"), MOST_EVENTS)
        self.times, self.resources, self.events = map(_numbered, (times, resources, events))
        self.time_groups = self._groups("Time", times, ("Week", "Day"))
        self.resource_groups = self._groups("Resource", resources, ())
        self.event_groups = self._groups("Event", events, ("Course",))
        types = self.by_id(instance.iterfind("Resources/ResourceTypes/ResourceType"))
        self._types = {id: Named(id, name_of(element)) for id, element in types.items()}
        self._resources = tuple(
            Resource(id, name_of(element), self._type(element)) for id, element in resources.items()
        )
        days = instance.iterfind("Times/TimeGroups/Day")
        self.school = School(
            id=document.text(instance, "Id"),
            times=tuple(Named(id, name_of(element)) for id, element in times.items()),
            days=tuple(self.time_groups[document.text(day, "Id")] for day in days),
            resource_types=tuple(self._types.values()),
            resources=self._resources,
            events=tuple(self._event(id, element) for id, element in events.items()),
        )

    def by_id(
        self, elements: Iterable[XmlElement], most: int = MOST_REFERENCES
    ) -> dict[str, XmlElement]:
        found: dict[str, XmlElement] = {}
        for element in elements:
            id = self.document.text(element, "Id")
            if id in found:
                raise self.document.error(element, "this id is defined twice")
            if len(found) == most:
                raise self.document.error(
                    element, f"an instance may have at most {most:,} of these"
                )
            found[id] = element
        return found

    def referred(self, element: XmlElement, known: Mapping[str, Found], kind: str) -> Found:
        return self.document.lookup(element, "Reference", known, kind)

    def members(self, element: XmlElement, groups: Mapping[str, Group], kind: str) -> Group:
        """The group that an element refers to. Its members count towards `MOST_REFERENCES`."""
        group = self.referred(element, groups, f"{kind} group")
        self._references += len(group.members)
        if self._references > MOST_REFERENCES:
            cause = (
                f"the groups in use stand for more than the limit of {MOST_REFERENCES:,} members"
            )
            raise self.document.error(element, cause)
        return group

    def number(self, parent: XmlElement, tag: str, default: int, least: int = 0) -> int:
        """The whole number in an optional child."""
        child = parent.find(tag)
        return default if child is None else self.document.integer(child, least=least)

    def _groups(
        self, kind: str, members: Mapping[str, XmlElement], other_tags: tuple[str, ...]
    ) -> dict[str, Group]:
        """A member names its groups. One that names a group twice is in it once."""
        defined = self.by_id(self.instance.iterfind(f"{kind}s/{kind}Groups/*"))
        found: dict[str, set[int]] = {id: set() for id in defined}
        for number, member in enumerate(members.values()):
            for path in (*other_tags, f"{kind}Groups/{kind}Group"):
                for reference in member.iterfind(path):
                    self.referred(reference, found, f"{kind.lower()} group").add(number)
        return {id: Group(id, name_of(defined[id]), tuple(sorted(found[id]))) for id in defined}

    def _type(self, owner: XmlElement) -> str:
        reference = self.document.child(owner, "ResourceType")
        return self.referred(reference, self._types, "resource type").id

    def _event(self, id: str, element: XmlElement) -> Event:
        document = self.document
        duration = document.integer(
            document.child(element, "Duration"), least=1, most=MOST_DURATION
        )
        start, course = element.find("Time"), element.find("Course")
        time = NONE if start is None else self.referred(start, self.times, "time")
        if time != NONE and time + duration > len(self.times):
            raise document.error(element, "from its preassigned time, it runs past the last time")
        slots = self._slots(element, self.number(element, "Workload", duration))
        subject = "" if course is None else self.referred(course, self.event_groups, "course").name
        return Event(id, name_of(element), duration, time, slots, subject)

    def _slots(self, event: XmlElement, workload: int) -> tuple[Slot, ...]:
        slots: list[Slot] = []
        roles = set()
        for element in event.iterfind("Resources/Resource"):
            slot = self._slot(element, workload)
            if slot.role is not None and slot.role in roles:
                raise self.document.error(element, f"the role {slot.role!r} is given twice")
            roles.add(slot.role)
            slots.append(slot)
        for reference in event.iterfind("ResourceGroups/ResourceGroup"):
            group = self.members(reference, self.resource_groups, "resource")
            slots += [Slot(None, self._resources[r].type, r, workload) for r in group.members]
        return tuple(slots)

    def _slot(self, element: XmlElement, event_workload: int) -> Slot:
        children = {child.tag: child for child in element}
        role = self.document.text(children["Role"]) if "Role" in children else None
        workload = event_workload
        if "Workload" in children:
            workload = self.document.integer(children["Workload"])
        if element.get("Reference") is None:
            if not role:
                raise self.document.error(element, "without a Reference, it needs a <Role>")
            return Slot(role, self._type(element), NONE, workload)
        resource = self.referred(element, self.resources, "resource")
        type = self._resources[resource].type
        if "ResourceType" in children and self._type(element) != type:
            cause = (
                f"{self._resources[resource].id!r} has the type {type!r}, not the one given here"
            )
            raise self.document.error(element, cause)
        return Slot(role or None, type, resource, workload)


def _numbered(ids: Iterable[str]) -> dict[str, int]:
    return {id: number for number, id in enumerate(ids)}
