"""Look up events, rooms and people by name, and split cells that list several."""

import re
from collections.abc import Iterable

from etp_exp.errors import InputError, unknown
from etp_exp.formats.cells import key, loose_key
from etp_exp.formats.college.columns import KINDS
from etp_exp.formats.number_formats import DATE_ADVICE, looks_like_date
from etp_exp.formats.table import Row

_SEPARATOR = re.compile(r"[;|\n]")
_ALL = re.compile(
    r"\*|all( (days?|periods|week|classes|lecturers|teachers|students))?|every(one|body| ?day)"
)


class Names:
    """The names of one kind of thing, numbered from 0."""

    def __init__(self, kind: str, names: Iterable[str] = ()) -> None:
        self.kind = kind
        self.names: list[str] = []
        self._index: dict[str, int] = {}
        self._loose: dict[str, int | None] = {}  # None where two names have one loose key
        for name in names:
            self.add(name)

    @classmethod
    def declared(cls, kind: str, rows: list[Row], advice: str = "") -> "Names":
        """The names in the column `kind`, of which no two may be the same."""
        names = cls(kind)
        for i, row in enumerate(rows):
            first = names.add(row.name(kind))
            if first != i:
                raise InputError(
                    f"{row}: duplicate {kind} {row.name(kind)!r}; "
                    f"row {rows[first].number} has {names.names[first]!r}{advice}"
                )
        return names

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def get(self, name: str) -> int | None:
        index = self._index.get(key(name))
        return self._loose.get(loose_key(name)) if index is None else index

    def add(self, name: str) -> int:
        index = self._index.setdefault(key(name), len(self.names))
        if index == len(self.names):
            self.names.append(name)
            self._loose[loose_key(name)] = None if loose_key(name) in self._loose else index
        return index

    def find_or_add(self, name: str) -> int:
        """For things that no sheet declares, such as days: any mention may be the first."""
        index = self.get(name)
        return self.add(name) if index is None else index

    def find(self, name: str, place: object) -> int:
        index = self.get(name)
        if index is not None:
            return index
        self.refuse_if_date(name, place)
        hint = "" if self.names else f"; no {self.kind} is declared{_how_to_declare(self.kind)}"
        raise InputError(f"{place}: {unknown(self.kind, name[:200], self.names)}{hint}")

    def refuse_if_date(self, unknown_name: str, place: object) -> None:
        """A spreadsheet makes a date of 1-3 or 7-1, and then saves that date in a CSV file."""
        if looks_like_date(unknown_name) and not any(map(looks_like_date, self.names)):
            raise InputError(
                f"{place}: the {self.kind} {unknown_name!r} has become a date; {DATE_ADVICE}"
            )

    def one(self, row: Row, column: str) -> int:
        return self.find(row.name(column), row)

    def several(self, row: Row, column: str) -> list[int]:
        """The things that a cell lists, or all of them for "all"."""
        if not row[column]:
            return []
        if self.names and row[column] not in self and means_all(row[column]):
            return list(range(len(self)))
        place: object = row
        if column in row.synonyms:
            place = f"{row}, column {row.synonyms[column]!r}, which is read as {column}"
        return [self.find(name, place) for name in self.split(row[column])]

    def split(self, cell: str) -> list[str]:
        """The names in a cell. A comma separates names unless it is part of one."""
        if cell in self:
            return [cell]
        found = []
        for part in _SEPARATOR.split(cell):
            pieces = [] if part in self else items(part)
            if any(piece in self for piece in pieces):
                found += pieces
            elif part.strip():
                found.append(part.strip())
        return found


def _how_to_declare(kind: str) -> str:
    if kind == "room feature":
        return ": list it under features in the sheet rooms"
    if kind in KINDS:
        return f": give each a row in the sheet {KINDS[kind]}, under the heading {kind}"
    return ""


def means_all(cell: str) -> bool:
    return bool(_ALL.fullmatch(key(cell)))


def items(cell: str) -> list[str]:
    """The parts of a list in one cell."""
    return [" ".join(part.split()) for part in re.split(r"[,;|\n]", cell) if part.strip()]
