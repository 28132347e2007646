"""Read the constraints of an instance."""

from collections.abc import Mapping
from typing import Any

from etp_exp.kit import XmlElement
from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.constraints import COST_FUNCTIONS, Bounds, Constraint, EventPair
from etp_exp.xhstt.files.outline import CONSTRAINT, require_outline
from etp_exp.xhstt.files.school import SchoolReader, name_of
from etp_exp.xhstt.model import NONE, Group

MOST_WEIGHT = 1000
_NO_LIMIT = 2**31 - 1


def read_constraints(reader: SchoolReader) -> tuple[Constraint, ...]:
    elements = reader.by_id(reader.instance.iterfind("Constraints/*"))
    return tuple(_ConstraintReader(reader, element).constraint() for element in elements.values())


class _ConstraintReader:
    def __init__(self, reader: SchoolReader, element: XmlElement) -> None:
        self._reader, self._document, self._element = reader, reader.document, element

    def constraint(self) -> Constraint:
        document = self._document
        name = self._element.tag.removesuffix("Constraint")
        points, *own_fields = self._points_and_fields(name)
        require_outline(document, self._element, CONSTRAINT)
        function = document.text(self._child("CostFunction"))
        if function not in COST_FUNCTIONS:
            cause = f"it must be Linear, Quadratic or Step, as since XHSTT-2014, not {function!r}"
            raise document.error(self._child("CostFunction"), cause)
        return getattr(kinds, name)(
            document.text(self._element, "Id"),
            name_of(self._element),
            document.boolean(self._child("Required")),
            document.integer(self._child("Weight"), most=MOST_WEIGHT),
            function,
            tuple(points),
            *own_fields,
        )

    def _points_and_fields(self, kind: str) -> tuple[Any, ...]:
        """The points, and then the fields in the order in which the kind's class has them."""
        reader, element = self._reader, self._element
        match kind:
            case "AssignResource":
                return self._events_with_open_role(), self._role()
            case "AssignTime":
                return (self._events(),)
            case "SplitEvents":
                return self._events(), self._bounds("Duration"), self._bounds("Amount")
            case "DistributeSplitEvents":
                duration = self._document.integer(self._child("Duration"), least=1)
                return self._events(), duration, self._bounds()
            case "PreferResources":
                preferred = self._listed(
                    element, "Resource", reader.resources, reader.resource_groups
                )
                return self._events_with_open_role(), self._role(), frozenset(preferred)
            case "PreferTimes":
                events = [e for e in self._events() if reader.school.events[e].time == NONE]
                return events, self._times(), reader.number(element, "Duration", 0, 1) or None
            case "AvoidSplitAssignments":
                return self._event_groups(), self._role()
            case "SpreadEvents":
                groups = element.iterfind("TimeGroups/TimeGroup")
                bounds = [self._bounds(parent=group) for group in groups]
                return self._event_groups(), tuple(zip(self._time_groups(), bounds, strict=True))
            case "LinkEvents":
                return (self._event_groups(),)
            case "OrderEvents":
                return (map(self._pair, self._applies_to("EventPairs").iterfind("*/EventPair")),)
            case "AvoidClashes":
                return (self._resources(),)
            case "AvoidUnavailableTimes":
                return self._resources(), self._times()
            case "LimitIdleTimes" | "ClusterBusyTimes" | "LimitBusyTimes":
                return self._resources(), self._time_groups(), self._bounds()
            case "LimitWorkload":
                return self._resources(), self._bounds()
        raise self._document.error(element, "this is none of XHSTT's 16 kinds of constraint")

    def _child(self, tag: str) -> XmlElement:
        return self._document.child(self._element, tag)

    def _role(self) -> str:
        return self._document.text(self._child("Role"))

    def _bounds(self, suffix: str = "", parent: XmlElement | None = None) -> Bounds:
        document, owner = self._document, self._element if parent is None else parent
        least = document.integer(document.child(owner, f"Minimum{suffix}"))
        return Bounds(least, document.integer(document.child(owner, f"Maximum{suffix}")))

    def _listed(
        self, parent: XmlElement, kind: str, known: Mapping[str, int], groups: Mapping[str, Group]
    ) -> list[int]:
        """The members of the groups that are listed, and then those that are listed themselves."""
        reader, noun = self._reader, kind.lower()
        references = parent.iterfind(f"{kind}Groups/{kind}Group")
        found = [n for group in references for n in reader.members(group, groups, noun).members]
        return found + [
            reader.referred(one, known, noun) for one in parent.iterfind(f"{kind}s/{kind}")
        ]

    def _applies_to(self, *allowed: str) -> XmlElement:
        """A list of the wrong things is an error, since ignoring it would hide a cost."""
        applies_to = self._child("AppliesTo")
        for child in applies_to:
            if child.tag not in allowed and len(child):
                lists = " and ".join(f"<{tag}>" for tag in allowed)
                raise self._document.error(child, f"this kind of constraint applies to {lists}")
        return applies_to

    def _events(self) -> list[int]:
        applies_to = self._applies_to("EventGroups", "Events")
        return self._listed(applies_to, "Event", self._reader.events, self._reader.event_groups)

    def _events_with_open_role(self) -> list[int]:
        events, role = self._reader.school.events, self._role()
        return [event for event in self._events() if events[event].open_slot(role) != NONE]

    def _event_groups(self) -> list[Group]:
        references = self._applies_to("EventGroups").iterfind("EventGroups/EventGroup")
        reader = self._reader
        return [reader.members(group, reader.event_groups, "event") for group in references]

    def _resources(self) -> list[int]:
        applies_to, reader = self._applies_to("ResourceGroups", "Resources"), self._reader
        return self._listed(applies_to, "Resource", reader.resources, reader.resource_groups)

    def _times(self) -> frozenset[int]:
        reader = self._reader
        return frozenset(self._listed(self._element, "Time", reader.times, reader.time_groups))

    def _time_groups(self) -> tuple[Group, ...]:
        references, reader = self._element.iterfind("TimeGroups/TimeGroup"), self._reader
        return tuple(reader.members(group, reader.time_groups, "time") for group in references)

    def _pair(self, pair: XmlElement) -> EventPair:
        reader = self._reader
        first, second = (
            reader.referred(self._document.child(pair, tag), reader.events, "event")
            for tag in ("FirstEvent", "SecondEvent")
        )
        least = reader.number(pair, "MinSeparation", 0)
        most = reader.number(pair, "MaxSeparation", _NO_LIMIT)
        return EventPair(first, second, Bounds(least, most))
