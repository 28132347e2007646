"""Which algorithms a plot shows. A sweep may have a thousand, and a reader can follow a dozen."""

from typing import NamedTuple

from etp_exp.report.colours import COLOURS
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.ranking import standings

MOST_LINES = len(COLOURS)
MOST_ROWS = 30  # in a plot that names each algorithm beside its row


class Leaders(NamedTuple):
    results: Results
    note: str  # for the caption, with a space before it; empty if none is left out


def leaders(results: Results, request: Request, most: int = MOST_LINES) -> Leaders:
    """The algorithms with the best mean ranks. A request that names more gets as many."""
    most, count = max(most, len(request.algorithms)), len(results.algorithms)
    if count <= most:
        return Leaders(results, "")
    best = standings(results, request.measure)[:most] or results.algorithms[:most]
    note = f" Of the {count} algorithms, only the {len(best)} with the best mean ranks are drawn."
    return Leaders(results.only(set(best)), note)
