"""What all plots share: sizes, colours, and the way to PDF and SVG.

Margins are fixed in inches, since Matplotlib's layout engines would double a report's time.
"""

import io
import textwrap
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import ceil
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from etp_exp.problem.wording import listed
from etp_exp.report.colours import COLOURS
from etp_exp.report.plots.scales import leave_room
from etp_exp.report.results import ReportedAlgorithm

# Dashes tell the lines apart in grey print.
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)))

WIDTH = 6.6  # inches: the text of an A4 page
_LEFT, _RIGHT, _BOTTOM, _TITLE = 0.62, 0.14, 0.42, 0.22
_GAP_ACROSS, _GAP_DOWN, _LEGEND_LINE, _LABEL_LINE = 0.46, 0.46, 0.17, 0.13
_REMARK_LINE = 0.1
_LEGEND_CHARACTERS, _REMARK_CHARACTERS = 105, 23  # in a line, and in an inch
_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "axes.titlesize": 8,
    "axes.titlepad": 4,
    "axes.titley": 1.0,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1.1,
    "xtick.labelsize": 6.5,
    "ytick.labelsize": 6.5,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "ytick.major.pad": 2,
    "legend.frameon": False,
    "text.parse_math": False,  # a dollar sign in a name is a dollar sign
    "text.usetex": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "etp_exp",
}


def line_style(algorithm: ReportedAlgorithm) -> dict[str, Any]:
    return style_of(algorithm.position) | {"color": algorithm.colour}


def style_of(at: int) -> dict[str, Any]:
    return {"color": COLOURS[at % len(COLOURS)], "linestyle": _DASHES[at % len(_DASHES)]}


def legend_of(algorithms: Sequence[ReportedAlgorithm]) -> list[Line2D]:
    return [Line2D([], [], label=each.label, **line_style(each)) for each in algorithms]


@contextmanager
def styled() -> Iterator[None]:
    """Apply the report's style. A letter that the font lacks shows as a box, with no warning."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


class Sheet(Figure):
    """A figure that keeps the report's style whenever it is saved or shown."""

    def savefig(self, *args: Any, **options: Any) -> None:
        with styled():
            super().savefig(*args, **options)

    def _repr_png_(self) -> bytes:
        return saved(self, "png", dpi=130)


def saved(figure: Figure, format: str, **options: Any) -> bytes:
    """Without dates, the same runs give the same bytes."""
    stream, undated = io.BytesIO(), {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
    figure.savefig(stream, format=format, metadata=undated.get(format), **options)
    return stream.getvalue()


def panels(
    count: int,
    across: int,
    height: float,
    labels: tuple[str, str],
    legend: Sequence[Any] = (),
    names: float = 0,
) -> tuple[Figure, list[Axes]]:
    """A figure of `count` panels, each `height` inches high, under one legend.

    With `names`, that many inches on the left are for names in place of figures.
    """
    down = ceil(count / across)
    longest = max((len(handle.get_label()) for handle in legend), default=0)
    per_line = max(_LEGEND_CHARACTERS // (longest + 8), 1)
    top = _TITLE + (_LEGEND_LINE * ceil(len(legend) / per_line) + 0.08 if legend else 0)
    full_width = WIDTH if across > 1 else 0.7 * WIDTH if len(legend) * longest < 40 else WIDTH
    full_height = top + down * height + (down - 1) * _GAP_DOWN + _BOTTOM
    y_label = textwrap.fill(labels[1], int(19 * height))
    gap = _GAP_ACROSS / 2 if names else _GAP_ACROSS
    left = names or _LEFT + _LABEL_LINE * y_label.count("\n")
    width = (full_width - left - _RIGHT - (across - 1) * gap) / across
    figure = Sheet((full_width, full_height))
    all_axes = []
    for at in range(count):
        line, column = divmod(at, across)
        x = left + column * (width + gap)
        y = full_height - top - height - line * (height + _GAP_DOWN)
        axes = figure.add_axes(
            (x / full_width, y / full_height, width / full_width, height / full_height)
        )
        axes.xaxis.set_label_coords(0.5, -0.24 / height)
        axes.yaxis.set_label_coords(-0.46 / width, 0.5)
        axes.set_xlabel(labels[0] if at + across >= count else "")
        axes.set_ylabel(y_label if column == 0 else "")
        all_axes.append(axes)
    if legend:
        # Matplotlib fills a legend column by column, and people read it line by line.
        handles = [handle for column in range(per_line) for handle in legend[column::per_line]]
        texts = [handle.get_label() for handle in handles]
        figure.legend(
            handles, texts, loc="upper center", ncols=per_line, borderaxespad=0.1, handlelength=2.6
        )
    return figure, all_axes


def say(axes: Axes, text: str) -> None:
    """Explain an empty panel."""
    text = textwrap.fill(text, int(axes.bbox.width / axes.figure.dpi * 16))
    axes.text(0.5, 0.5, text, ha="center", va="center", color="0.4", transform=axes.transAxes)
    axes.set(xticks=[], yticks=[])


def remark(axes: Axes, lines: Sequence[str]) -> None:
    """A few words in a panel's upper right corner, above what has been drawn."""
    width = int(axes.bbox.width / axes.figure.dpi * _REMARK_CHARACTERS)
    text = "\n".join(textwrap.fill(line, width, max_lines=2, placeholder=" …") for line in lines)
    style: Any = {"ha": "right", "va": "top", "color": "0.3", "fontsize": 5.5}
    axes.text(0.99, 0.99, text, transform=axes.transAxes, **style)
    inches = _REMARK_LINE * (text.count("\n") + 1)
    leave_room(axes.yaxis, min(inches * axes.figure.dpi / axes.bbox.height, 0.5))


def name_absent(axes: Axes, reasons: Mapping[ReportedAlgorithm, str]) -> None:
    """Say which algorithms have no line in a panel, and why."""
    labels: dict[str, list[str]] = {}
    for algorithm, reason in reasons.items():
        labels.setdefault(reason, []).append(shortened(algorithm.label, 24))
    if labels:
        remark(axes, [f"{reason}: {listed(names, most=4)}" for reason, names in labels.items()])


def shortened(text: str, most: int) -> str:
    """Cut out the middle, since similar names differ at their ends."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"
