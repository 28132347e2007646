"""Tables and plots, before any output format has rendered them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from etp_exp.report.results import ReportedAlgorithm, Sample

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# An algorithm, or a dataset's name. The page's filters hide what is `about` one.
Subject = ReportedAlgorithm | str


class Piece(NamedTuple):
    """A stretch of a cell's text."""

    text: str
    bold: bool = False


@dataclass(frozen=True)
class Entry:
    """One cell of a table."""

    text: str = ""
    data: Mapping[str, object] | None = None  # what a CSV file gives instead, a column for each key
    marks: str = ""  # a superscript
    bold: bool = False
    about: Subject | None = None  # and so is its row
    partly_bold: Sequence[Piece] = ()  # the text again, if only some of it is bold
    sample: Sample | None = None  # the runs behind it

    @property
    def pieces(self) -> Sequence[Piece]:
        return self.partly_bold or [Piece(self.text, self.bold)]


@dataclass(frozen=True)
class Column:
    title: str
    group: str = ""  # a heading over neighbouring columns
    subtitle: str = ""
    left: bool = False  # text rather than figures
    about: Subject | None = None
    csv_only: bool = False
    pinned: bool = False  # on the page, it stays in view while a wide table scrolls


@dataclass(frozen=True)
class Table:
    """The first column names the rows."""

    scope: str  # what tells it from the others of its request, such as the dataset
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    footer: Sequence[Sequence[Entry]] = ()
    notes: Sequence[str] = ()
    about: Sequence[Subject] = ()  # by default, the scope

    def printed(self) -> "Table":
        """Without the columns that only a CSV file has."""
        kept = [at for at, column in enumerate(self.columns) if not column.csv_only]
        if len(kept) == len(self.columns):
            return self
        rows, footer = ([[row[at] for at in kept] for row in x] for x in (self.rows, self.footer))
        return replace(self, columns=[self.columns[at] for at in kept], rows=rows, footer=footer)

    def data(self) -> tuple[list[str], list[list[Any]]]:
        """The headings, and the rows with a column for each figure. The footer is left out."""
        cells = [[{"": e.text} if e.data is None else e.data for e in row] for row in self.rows]
        fields = [
            (at, key)
            for at in range(len(self.columns))
            for key in dict.fromkeys(key for row in cells for key in row[at]) or [""]
        ]
        headings = [_heading(self.columns[at], key) for at, key in fields]
        return headings, [[row[at].get(key) for at, key in fields] for row in cells]


@dataclass(frozen=True)
class Plot:
    scope: str
    caption: str
    figure: "Figure"
    about: Sequence[Subject] = ()


def spans(columns: Sequence[Column]) -> list[list[Column]]:
    """The neighbouring columns under each group's heading; nothing if no column has a group."""
    groups = [list(run) for _, run in groupby(columns, lambda each: (each.group, each.about))]
    return groups if any(column.group for column in columns) else []


def number(text: str, value: object) -> Entry:
    """A cell of one figure, which a CSV file gives unrounded."""
    return Entry(text, {"": value})


def _heading(column: Column, key: str) -> str:
    subtitle = column.subtitle and f"({column.subtitle})"
    return " ".join(filter(None, [column.group, column.title, subtitle, key]))
