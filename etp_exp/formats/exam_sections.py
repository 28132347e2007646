"""The syntax of an `.exam` file: six sections of comma-separated rows."""

import re
from pathlib import Path
from typing import NamedTuple

from etp_exp.errors import InputError, unknown
from etp_exp.formats.largest import require_size
from etp_exp.formats.text import Line, integer, lines, quoted, read_text
from etp_exp.problem.wording import counted

# The sections in their order. The first three announce how many rows they have.
_COUNTED = {"Exams": "events", "Periods": "periods", "Rooms": "rooms"}
_SECTIONS = (*_COUNTED, "PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings")
_HEADING = re.compile(r"\[([^:\]]*)(?::([^\]]*))?\]")


class ExamRow(NamedTuple):
    line: Line
    words: list[str]

    def fields(self, form: str) -> list[str]:
        """The words, which must be as many as those of `form`."""
        if len(self.words) != form.count(",") + 1:
            raise InputError(f"{self.line}: expected `{form}`, not {quoted(self.line.text)}")
        return self.words


def sections(path: Path) -> list[list[ExamRow]]:
    """The rows of each section, in the official order of the sections."""
    found: dict[str, list[ExamRow]] = {}
    announced: dict[str, tuple[Line, int]] = {}
    rows = None
    for line in lines(read_text(path), path):
        if line.text.startswith("["):
            name, count = _heading(line)
            if name in found:
                raise InputError(f"{line}: a second section [{name}]")
            rows = found[name] = []
            if name in _COUNTED:
                announced[name] = line, count
        elif rows is None:
            raise InputError(f"{line}: expected [Exams:N], not {quoted(line.text)}")
        else:
            rows.append(ExamRow(line, line.text.replace(",", " ").split()))
    for name, (line, count) in announced.items():
        if len(found[name]) != count:
            has = counted(len(found[name]), "line")
            raise InputError(f"{line}: [{name}:{count}] is followed by {has}, not {count}")
    for name in _SECTIONS:
        if name not in found:
            raise InputError(f"{path}: the section [{name}] is missing; is the file cut short?")
    return [found[name] for name in _SECTIONS]


def _heading(line: Line) -> tuple[str, int]:
    if not (match := _HEADING.fullmatch("".join(line.text.split()))):
        raise InputError(f"{line}: expected a heading like [Rooms:7], not {quoted(line.text)}")
    name = next((name for name in _SECTIONS if name.lower() == match[1].lower()), None)
    if name is None:
        raise InputError(f"{line}: {unknown('section', match[1][:40], _SECTIONS)}")
    if name not in _COUNTED:
        return name, 0
    count = integer(match[2] or "", line, f"the number of {name.lower()}", high=10**30)
    require_size(line, _COUNTED[name], count, least=1)
    return name, count
