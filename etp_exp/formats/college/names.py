"""Look up events, rooms and people by name, and split cells that list several."""

import re
from collections.abc import Iterable

from etp_exp.errors import InputError, unknown
from etp_exp.formats.cells import key
from etp_exp.formats.table import Row

_SEPARATOR = re.compile(r"[;|\n]")


class Names:
    """The names of one kind of thing, numbered from 0."""

    def __init__(self, kind: str, names: Iterable[str] = ()) -> None:
        self.kind = kind
        self.names: list[str] = []
        self._index: dict[str, int] = {}
        for name in names:
            self.add(name)

    @classmethod
    def declared(cls, kind: str, rows: list[Row]) -> "Names":
        """The names in the column `kind`, of which no two may be the same."""
        names = cls(kind)
        for i, row in enumerate(rows):
            if (first := names.add(row.name(kind))) != i:
                raise InputError(
                    f"{row}: duplicate {kind} {row.name(kind)!r}; "
                    f"row {rows[first].number} has {names.names[first]!r}"
                )
        return names

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, name: str) -> bool:
        return key(name) in self._index

    def add(self, name: str) -> int:
        index = self._index.setdefault(key(name), len(self.names))
        if index == len(self.names):
            self.names.append(name)
        return index

    def find(self, name: str, place: object) -> int:
        index = self._index.get(key(name))
        if index is None:
            hint = "" if self.names else f"; no {self.kind} is declared"
            raise InputError(f"{place}: {unknown(self.kind, name[:200], self.names)}{hint}")
        return index

    def one(self, row: Row, column: str) -> int:
        return self.find(row.name(column), row)

    def several(self, row: Row, column: str) -> list[int]:
        """The things that a cell lists. A comma separates names unless it is part of one."""
        if row[column] in self:
            return [self.one(row, column)]
        found = []
        for part in _SEPARATOR.split(row[column]):
            pieces = [] if part in self else items(part)
            if pieces and any(piece in self for piece in pieces):
                found += [self.find(piece, row) for piece in pieces]
            elif part.strip():
                found.append(self.find(part.strip(), row))
        return found


def items(cell: str) -> list[str]:
    """The parts of a list in one cell."""
    return [" ".join(part.split()) for part in re.split(r"[,;|\n]", cell) if part.strip()]
