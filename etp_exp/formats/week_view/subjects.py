"""Each event's subject, and its colour."""

import re
from collections.abc import Iterable

from etp_exp.problem import Problem

_QUALIFIER = re.compile(
    r"(\d\w*|[IVX]+|[A-Z]\d*|(?i:lectures?|labs?|tutorial|seminar|exercises?|practical|group|part))"
)
_GOLDEN_ANGLE = 137.508  # degrees of hue, by which each colour is far from all those before it


def subjects(problem: Problem) -> list[str]:
    """Its course; or its name without a class, a number or a word such as "lab" at the end."""
    if problem.courses:
        return [problem.courses.names[course] for course in problem.courses.of_event]
    names, classes = problem.events.names, problem.participants.by_event("class")
    found = [_subject(name, own) for name, own in zip(names, classes, strict=True)]
    return found if len(set(found)) > 1 else list(names)  # "Event 1", "Event 2" and so on


def colours(problem: Problem) -> list[str]:
    """[event]: the colour of its subject."""
    found = subjects(problem)
    return list(map(palette(found).__getitem__, found))


def palette(subjects: Iterable[str]) -> dict[str, str]:
    """For each subject, a CSS colour on which black text is easy to read."""
    return {
        subject: f"hsl({(210 + at * _GOLDEN_ANGLE) % 360:.0f} 70% {(88, 80, 84)[at // 5 % 3]}%)"
        for at, subject in enumerate(sorted(set(subjects)))
    }


def _subject(name: str, classes: list[str]) -> str:
    for each in classes:
        name = re.sub(rf"(?<!\w){re.escape(each)}(?!\w)", "", name).strip() or name
    words = re.findall(r"[^\W_]+", name)
    while len(words) > 1 and _QUALIFIER.fullmatch(words[-1]):
        words.pop()
    return " ".join(words).casefold() or name
