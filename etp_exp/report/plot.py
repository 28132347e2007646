"""A finished plot."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Plot:
    scope: str  # what tells it from the others of its request, such as the dataset
    caption: str
    pdf: bytes
    svg: bytes
