"""The structure of the courses, and a first sectioning of their students."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.model import Subpart, UniversityData
from etp_exp.itc2019.search.times import NONE
from etp_exp.kit import Array, by_reference

_MOST_STEPS = 10_000  # of one search for a way through a configuration


@by_reference
class CourseTree(NamedTuple):
    """Subparts are numbered course by course, and within a configuration parents first.

    The classes of subpart p are `classes[first_of_subpart[p] : first_of_subpart[p + 1]]`, and
    those of a course lie together too. The last six arrays have an entry for each class.
    """

    classes: Array
    first_of_subpart: Array
    first_of_course: Array
    width: Array  # the most subparts that a configuration of each course has
    course: Array
    subpart: Array
    level: Array  # the place of its subpart in its configuration
    levels: Array  # the number of subparts in its configuration
    parent: Array
    limit: Array


def courses_of(instance: UniversityData) -> CourseTree:
    subparts: list[Subpart] = []
    facts = np.zeros((4, len(instance.classes)), np.int32)
    for number, course in enumerate(instance.courses):
        for configuration in course.configurations:
            for level, subpart in enumerate(configuration):
                facts[:, subpart] = [[number], [len(subparts)], [level], [len(configuration)]]
                subparts.append(subpart)
    classes = np.array([number for subpart in subparts for number in subpart], np.int32)
    course_of, subpart_of, level_of, levels = facts
    return CourseTree(
        classes,
        np.cumsum([0, *map(len, subparts)]),
        np.searchsorted(course_of[classes], np.arange(len(instance.courses) + 1)),
        np.array([max(map(len, course.configurations)) for course in instance.courses], np.int64),
        course_of,
        subpart_of,
        level_of,
        levels,
        np.array([NONE if c.parent is None else c.parent for c in instance.classes], np.int32),
        np.array([a_class.limit for a_class in instance.classes], np.int64),
    )


def has_alternative(courses: CourseTree) -> Array:
    """Whether the students of each class could take its course without it."""
    in_subpart = np.diff(courses.first_of_subpart)[courses.subpart]
    in_course = np.diff(courses.first_of_course)[courses.course]
    configuration = courses.subpart - courses.level
    return (in_subpart > 1) | (in_course > np.bincount(configuration)[configuration])


def first_ways(
    instance: UniversityData, course: int, students: int
) -> Iterator[tuple[list[int], int]]:
    """Ways to take a course, each a class for each level, with how many students take each.

    Each way is filled before the next is begun. Students for whom no seats are left all get one
    way, over its limits. Nothing is yielded if the parents allow no way at all.
    """
    configurations = instance.courses[course].configurations
    spare = {c: instance.classes[c].limit for parts in configurations for p in parts for c in p}
    for configuration in configurations:
        while students:
            way = _way(instance, [[c for c in part if spare[c]] for part in configuration])
            if way is None:
                break
            takers = min(students, *(spare[number] for number in way))
            for number in way:
                spare[number] -= takers
            students -= takers
            yield way, takers
    for configuration in configurations:
        way = _way(instance, configuration) if students else None
        if way is not None:
            yield way, students
            return


def _way(instance: UniversityData, subparts: Sequence[Sequence[int]]) -> list[int] | None:
    """One class of each subpart, each with its parent, by a search in depth."""
    usable = [list(subpart) for subpart in subparts]  # less the classes that lack a child they need
    for level in reversed(range(len(usable))):
        parents = {instance.classes[number].parent for number in usable[level]}
        for above in range(level):
            if parents <= set(subparts[above]):
                usable[above] = [number for number in usable[above] if number in parents]
    open_ways: list[list[int]] = [[]]
    for _ in range(_MOST_STEPS):
        if not open_ways or not all(usable):
            break
        way = open_ways.pop()
        if len(way) == len(usable):
            return way
        allowed = (None, *way)
        fitting = [c for c in usable[len(way)] if instance.classes[c].parent in allowed]
        open_ways += [[*way, number] for number in reversed(fitting)]
    return None
