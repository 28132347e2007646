"""Write an instance in the XML of ITC-2019."""

from collections.abc import Iterator
from itertools import count
from xml.sax.saxutils import quoteattr

from etp_exp.itc2019.model import Class, ClassTime, UniversityData
from etp_exp.itc2019.solution_file import time_attributes


def format_instance(instance: UniversityData) -> str:
    sizes = f'nrDays="{instance.days}" slotsPerDay="{instance.slots_per_day}"'
    weights = " ".join(f'{part}="{weight}"' for part, weight in instance.weights._asdict().items())
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<problem name={quoteattr(instance.name)} {sizes} nrWeeks="{instance.weeks}">',
        f"  <optimization {weights}/>",
        *_section("rooms", _rooms(instance)),
        *_section("courses", _courses(instance)),
        *_section("distributions", _distributions(instance)),
        *_section("students", _students(instance)),
        "</problem>\n",
    ]
    return "\n".join(lines)


def _section(tag: str, lines: Iterator[str]) -> Iterator[str]:
    yield f"  <{tag}>"
    yield from (f"  {line}" for line in lines)
    yield f"  </{tag}>"


def _time(instance: UniversityData, time: ClassTime) -> str:
    return f'{time_attributes(instance, time)} length="{time.length}"'


def _rooms(instance: UniversityData) -> Iterator[str]:
    """The format asks for a capacity, which no rule uses. Each room gets the largest limit."""
    capacity = max((a_class.limit for a_class in instance.classes), default=0)
    for number, room in enumerate(instance.rooms):
        yield f'  <room id={quoteattr(room.id)} capacity="{capacity}">'
        for other, slots in enumerate(instance.travel[number, :number].tolist()):
            if slots:
                yield f'    <travel room={quoteattr(instance.rooms[other].id)} value="{slots}"/>'
        yield from (f"    <unavailable {_time(instance, time)}/>" for time in room.unavailable)
        yield "  </room>"


def _courses(instance: UniversityData) -> Iterator[str]:
    configurations, subparts = count(1), count(1)
    for course in instance.courses:
        yield f"  <course id={quoteattr(course.id)}>"
        for configuration in course.configurations:
            yield f'    <config id="{next(configurations)}">'
            for subpart in configuration:
                yield f'      <subpart id="{next(subparts)}">'
                for number in subpart:
                    yield from (
                        " " * 8 + line for line in _class(instance, instance.classes[number])
                    )
                yield "      </subpart>"
            yield "    </config>"
        yield "  </course>"


def _class(instance: UniversityData, a_class: Class) -> Iterator[str]:
    head = f'<class id={quoteattr(a_class.id)} limit="{a_class.limit}"'
    if a_class.parent is not None:
        head += f" parent={quoteattr(instance.classes[a_class.parent].id)}"
    yield head + (">" if a_class.rooms else ' room="false">')
    for room, penalty in a_class.rooms.items():
        yield f'  <room id={quoteattr(instance.rooms[room].id)} penalty="{penalty}"/>'
    for time, penalty in a_class.times.items():
        yield f'  <time {_time(instance, time)} penalty="{penalty}"/>'
    yield "</class>"


def _distributions(instance: UniversityData) -> Iterator[str]:
    for rule in instance.distributions:
        weight = 'required="true"' if rule.required else f'penalty="{rule.penalty}"'
        classes = "".join(f"<class id={quoteattr(instance.classes[c].id)}/>" for c in rule.classes)
        yield f'  <distribution type="{rule.title}" {weight}>{classes}</distribution>'


def _students(instance: UniversityData) -> Iterator[str]:
    for student in instance.students:
        courses = (f"<course id={quoteattr(instance.courses[c].id)}/>" for c in student.courses)
        yield f"  <student id={quoteattr(student.id)}>{''.join(courses)}</student>"
