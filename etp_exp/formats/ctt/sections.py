"""The syntax of a `.ctt` or `.ectt` file: a header of counts, sections of rows, and `END.`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from etp_exp.errors import InputError, unknown
from etp_exp.formats.text import Line, integer, lines, quoted, read_text
from etp_exp.problem.wording import counted

SYNTHETIC_NAME = "synthetic"  # what the generator writes after `Name:`

_PLAIN = ("Courses", "Rooms", "Days", "Periods_per_day", "Curricula", "Constraints")
_EXTENDED = (*_PLAIN[:-1], "Min_Max_Daily_Lectures", "UnavailabilityConstraints", "RoomConstraints")
_KEYS = {key.casefold(): key for key in ("Name", *_PLAIN, *_EXTENDED)}
# Each section, and the key of the header that counts its rows.
_COUNTED_BY = {
    "COURSES": "Courses",
    "ROOMS": "Rooms",
    "CURRICULA": "Curricula",
    "UNAVAILABILITY_CONSTRAINTS": "UnavailabilityConstraints",
    "ROOM_CONSTRAINTS": "RoomConstraints",
}
_HEADING = re.compile(r"(\w+)\s*:\s*(.*)")


@dataclass(frozen=True)
class Sections:
    header: dict[str, Line]  # by key, with the value as the text
    rows: dict[str, list[Line]]  # by section

    @property
    def extended(self) -> bool:
        return "ROOM_CONSTRAINTS" in self.rows

    def number(self, key: str, low: int = 0) -> int:
        return integer(self.header[key].text, self.header[key], key, low)


def read_sections(path: Path) -> Sections:
    """Read a file whose counts agree with its sections. Its header tells if it is extended."""
    header, rows = _split(path)
    extended = any(key in header for key in _EXTENDED[-3:])
    for key in _EXTENDED if extended else _PLAIN:
        if key not in header:
            raise InputError(f"{path}: the header lacks `{key}:`")
    if extended and "Constraints" in header:
        raise InputError(f"{header['Constraints']}: an extended header has no `Constraints:`")
    if not extended and "ROOM_CONSTRAINTS" in rows:
        raise InputError(f"{path}: has ROOM_CONSTRAINTS, but its header lacks `RoomConstraints:`")
    found = Sections(header, rows)
    for section, key in list(_COUNTED_BY.items())[: 4 + extended]:
        key = key if key in header else "Constraints"
        if section not in rows:
            raise InputError(f"{path}: the section {section} is missing")
        if (count := found.number(key)) != len(rows[section]):
            has = counted(len(rows[section]), "line")
            raise InputError(f"{header[key]}: {key} is {count}, but {section} has {has}")
    return found


def content(path: Path) -> Iterator[bytes]:
    found = read_sections(path)
    header = [line for key, line in sorted(found.header.items()) if key != "Name"]
    for part in (header, *(rows for _, rows in sorted(found.rows.items()))):
        yield "\n".join(" ".join(line.text.split()) for line in part).encode()


def is_synthetic(path: Path) -> bool:
    name = read_sections(path).header.get("Name")
    return bool(name and name.text == SYNTHETIC_NAME)


def _split(path: Path) -> tuple[dict[str, Line], dict[str, list[Line]]]:
    header: dict[str, Line] = {}
    sections: dict[str, list[Line]] = {}
    rows, remaining = None, iter(lines(read_text(path), path))
    for line in remaining:
        if line.text.upper() in ("END.", "END"):
            for extra in remaining:
                raise InputError(f"{extra}: {quoted(extra.text)} comes after `END.`")
            return header, sections
        match = _HEADING.fullmatch(line.text)
        if match and not match[2] and (rows is not None or match[1].upper() in _COUNTED_BY):
            if (name := match[1].upper()) not in _COUNTED_BY:
                raise InputError(f"{line}: {unknown('section', match[1][:40], _COUNTED_BY)}")
            if name in sections:
                raise InputError(f"{line}: a second section {name}")
            rows = sections[name] = []
        elif rows is not None:
            rows.append(line)
        elif not match:
            raise InputError(
                f"{line}: expected `Key: value` or `COURSES:`, not {quoted(line.text)}"
            )
        elif not (key := _KEYS.get(match[1].casefold())):
            raise InputError(f"{line}: {unknown('key', match[1][:40], _KEYS.values())}")
        elif key in header:
            raise InputError(f"{line}: {key} is on line {header[key].number} already")
        else:
            header[key] = Line(path, line.number, match[2])
    raise InputError(f"{path}: does not close with `END.`; is the file cut short?")
