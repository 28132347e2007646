"""Read and write the solutions in an archive."""

from lxml import etree

from etp_exp.kit import InputError, XmlDocument, XmlElement
from etp_exp.xhstt.files.outline import ARCHIVE, SOLUTION, require_outline
from etp_exp.xhstt.model import NONE, Event, School
from etp_exp.xhstt.timetable import Piece, PiecesByEvent, SchoolTimetable, pieces_by_event


class SolutionReader:
    """Reads the solutions of one instance. A <Report> is never read, since it may be stale."""

    def __init__(self, school: School, document: XmlDocument) -> None:
        self._school, self._document = school, document
        self._times, self._resources, self._events = (
            {thing.id: number for number, thing in enumerate(things)}
            for things in (school.times, school.resources, school.events)
        )

    def by_group(self) -> dict[str, list[SchoolTimetable]]:
        """The instance's solutions, under the id of each group that has some."""
        document = self._document
        require_outline(document, document.root, ARCHIVE)
        found: dict[str, list[SchoolTimetable]] = {}
        for group in document.root.iterfind("SolutionGroups/SolutionGroup"):
            for solution in group.iterfind("Solution"):
                if document.text(solution, "Reference") == self._school.id:
                    timetable = self._timetable(solution)
                    found.setdefault(document.text(group, "Id"), []).append(timetable)
        return found

    def _timetable(self, solution: XmlElement) -> SchoolTimetable:
        require_outline(self._document, solution, SOLUTION)
        collected = PiecesByEvent(self._school)
        for element in solution.iterfind("Events/Event"):
            piece = self._piece(element)
            try:
                collected.add(piece)
            except InputError as error:
                raise self._document.error(element, str(error)) from None
        return SchoolTimetable.of(piece for pieces in collected.completed() for piece in pieces)

    def _piece(self, element: XmlElement) -> Piece:
        document = self._document
        number = document.lookup(element, "Reference", self._events, "event")
        event = self._school.events[number]
        duration, time = element.find("Duration"), element.find("Time")
        return Piece(
            number,
            event.duration if duration is None else document.integer(duration, least=1),
            NONE if time is None else document.lookup(time, "Reference", self._times, "time"),
            self._assigned(element, event),
        )

    def _assigned(self, piece: XmlElement, event: Event) -> tuple[int, ...]:
        document = self._document
        by_role: dict[str | None, int] = {}
        preassigned = {slot.role: slot.resource for slot in event.slots}
        for element in piece.iterfind("Resources/Resource"):
            resource = document.lookup(element, "Reference", self._resources, "resource")
            role = document.text(document.child(element, "Role"))
            if role not in preassigned:
                raise document.error(element, f"event {event.id!r} has no role {role!r}")
            if role in by_role:
                cause = f"event {event.id!r}: the role {role!r} is given twice"
                raise document.error(element, cause)
            if preassigned[role] not in (NONE, resource):
                due = self._school.resources[preassigned[role]].id
                cause = f"event {event.id!r}: the role {role!r} is preassigned {due!r}"
                raise document.error(element, cause)
            by_role[role] = resource
        return tuple(by_role.get(slot.role, NONE) for slot in event.open_slots)


def solution_group(school: School, timetable: SchoolTimetable) -> XmlElement:
    """A <SolutionGroup> with one solution. It has no date, so equal timetables give equal files."""
    group = etree.Element("SolutionGroup", Id="etp_exp")
    metadata = etree.SubElement(group, "MetaData")
    for tag, text in (("Contributor", "etp_exp"), ("Date", "undated"), ("Description", school.id)):
        etree.SubElement(metadata, tag).text = text
    events = etree.SubElement(etree.SubElement(group, "Solution", Reference=school.id), "Events")
    for pieces in pieces_by_event(school, timetable):
        events.extend(_piece_element(school, piece) for piece in sorted(pieces))
    return group


def _piece_element(school: School, piece: Piece) -> XmlElement:
    event = school.events[piece.event]
    element = etree.Element("Event", Reference=event.id)
    etree.SubElement(element, "Duration").text = str(piece.duration)
    if piece.start != NONE:
        etree.SubElement(element, "Time", Reference=school.times[piece.start].id)
    resources = etree.Element("Resources")
    for slot, resource in zip(event.open_slots, piece.resources, strict=True):
        if resource != NONE:
            filled = etree.SubElement(
                resources, "Resource", Reference=school.resources[resource].id
            )
            etree.SubElement(filled, "Role").text = slot.role
    if len(resources):
        element.append(resources)
    return element
