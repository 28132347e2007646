"""A Carter solution: a pair `exam period` for each exam, in any order."""

import re

from etp_exp.errors import InputError
from etp_exp.formats.carter.layouts import exam_key
from etp_exp.formats.text import Line, counting_hint, integer, lines, quoted, without_comments
from etp_exp.problem import UNPLACED, Problem, Timetable

_WORD = re.compile(r"[^\s,;:=()\"]+")
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")
_SUMMARY = re.compile(r"(?i)\b(cost|penalty|objective|score|fitness|time|seconds|seed|iterations)")
_PERIOD_HEADING = re.compile(r"(?i)period|slot|time")


def format_timetable(problem: Problem, timetable: Timetable) -> str:
    rows = zip(problem.events.names, timetable.period, strict=True)
    return "".join(f"{exam} {period}\n" for exam, period in rows)


def parse_timetable(problem: Problem, text: str, source: object) -> Timetable:
    missing = {exam_key(name): event for event, name in enumerate(problem.events.names)}
    known, timetable = set(missing), Timetable.empty(len(missing))
    pairs, count = _pairs(lines(without_comments(text), source), known), len(problem.periods)
    hint = counting_hint((period for _, _, period in pairs), count, "periods")
    for line, exam, period in pairs:
        if (key := exam_key(exam)) not in missing:
            fault = "is listed twice" if key in known else f"is not in {problem.name}"
            raise InputError(f"{line}: exam {exam[:40]} {fault}")
        event = missing.pop(key)
        timetable.period[event] = integer(period, line, "the period", UNPLACED, count - 1, hint)
    if missing:
        raise InputError(
            f"{source}: has no line for {problem.label(*missing.values())} of {problem.name}; "
            "give an unplaced exam the period -1"
        )
    if len(problem.rooms):
        timetable.room[timetable.placed] = 0
    return timetable


def _pairs(rows: list[Line], known: set[str]) -> list[tuple[Line, str, str]]:
    """Each exam and period. A header, and a solver's own figures such as the cost, are skipped."""
    pairs: list[tuple[Line, str, str]] = []
    period_first = False
    for line in rows:
        words = line.text.split()
        if not (len(words) == 2 and exam_key(words[0]) in known and _NUMBER.fullmatch(words[1])):
            words = _WORD.findall(line.text)
        if _NUMBER.fullmatch(line.text) and line in (rows[0], rows[-1]):
            continue
        if words and exam_key(words[0]) not in known:
            if not pairs and not any(map(_NUMBER.fullmatch, words)):
                period_first = len(words) == 2 and bool(_PERIOD_HEADING.match(words[0]))
                continue
            if _SUMMARY.search(line.text) and not _NUMBER.fullmatch(words[0]):
                continue
        if len(words) > 2 and _SUMMARY.match(words[-2]) and exam_key(words[-2]) not in known:
            del words[-2:]
        if len(words) % 2:
            raise InputError(f"{line}: expected an exam and a period, not {quoted(line.text)}")
        exams, periods = words[period_first::2], words[1 - period_first :: 2]
        pairs += [(line, exam, period) for exam, period in zip(exams, periods, strict=True)]
    return pairs
