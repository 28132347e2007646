"""A table as plain text and data, before any format has escaped it; and a finished plot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby


@dataclass(frozen=True)
class Entry:
    """One cell."""

    text: str = ""
    data: Mapping[str, object] | None = None  # what a CSV file gives instead, a column for each key
    marks: str = ""  # a superscript
    bold: bool = False


@dataclass(frozen=True)
class Column:
    title: str
    group: str = ""  # a heading over neighbouring columns
    subtitle: str = ""
    left: bool = False  # text rather than figures


@dataclass(frozen=True)
class Table:
    """The first column names the rows."""

    scope: str  # what tells it from the others of its request, such as the dataset
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    footer: Sequence[Sequence[Entry]] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Plot:
    scope: str
    caption: str
    pdf: bytes
    svg: bytes


def spans(columns: Sequence[Column]) -> list[tuple[str, int]]:
    """Each group's heading and width; nothing if no column has a group."""
    runs = [(group, len(list(run))) for group, run in groupby(each.group for each in columns)]
    return runs if any(group for group, _ in runs) else []


def number(text: str, value: object) -> Entry:
    """A cell of one figure, which a CSV file gives unrounded."""
    return Entry(text, {"": value})
