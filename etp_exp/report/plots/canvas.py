"""What all plots share: sizes, colours, and the way to PDF and SVG.

Margins are fixed in inches, since Matplotlib's layout engines would double a report's time.
"""

import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import ceil
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from etp_exp.report.items import Plot
from etp_exp.report.results import Algorithm

# Okabe and Ito's colours, without the yellow that is lost on white. Dashes serve in grey print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)))

WIDTH = 6.6  # inches: the text of an A4 page
_LEFT, _RIGHT, _BOTTOM, _TITLE = 0.62, 0.14, 0.42, 0.22
_GAP_ACROSS, _GAP_DOWN, _LEGEND_LINE, _LABEL_LINE = 0.46, 0.46, 0.17, 0.13
_LEGEND_CHARACTERS = 105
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


def line_style(algorithm: Algorithm) -> dict[str, Any]:
    at = algorithm.position
    return {"color": COLOURS[at % len(COLOURS)], "linestyle": _DASHES[at % len(_DASHES)]}


def legend_of(algorithms: Sequence[Algorithm]) -> list[Line2D]:
    return [Line2D([], [], label=each.label, **line_style(each)) for each in algorithms]


@contextmanager
def styled() -> Iterator[None]:
    """Apply the report's style. A letter that the font lacks shows as a box, with no warning."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def panels(
    count: int,
    across: int,
    height: float,
    labels: tuple[str, str],
    legend: Sequence[Any] = (),
) -> tuple[Figure, list[Axes]]:
    """A figure of `count` panels, each `height` inches high, under one legend."""
    down = ceil(count / across)
    longest = max((len(handle.get_label()) for handle in legend), default=0)
    per_line = max(_LEGEND_CHARACTERS // (longest + 8), 1)
    top = _TITLE + _LEGEND_LINE * ceil(len(legend) / per_line) + 0.08 * bool(legend)
    full_width = WIDTH if across > 1 else 0.7 * WIDTH if len(legend) * longest < 40 else WIDTH
    full_height = top + down * height + (down - 1) * _GAP_DOWN + _BOTTOM
    y_label = textwrap.fill(labels[1], int(19 * height))
    left = _LEFT + _LABEL_LINE * y_label.count("\n")
    width = (full_width - left - _RIGHT - (across - 1) * _GAP_ACROSS) / across
    figure = Figure((full_width, full_height))
    all_axes = []
    for at in range(count):
        line, column = divmod(at, across)
        x = left + column * (width + _GAP_ACROSS)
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
    axes.text(0.5, 0.5, text, ha="center", va="center", color="0.4", transform=axes.transAxes)
    axes.set(xticks=[], yticks=[])


def finish(figure: Figure, scope: str, caption: str) -> Plot:
    """Without dates, the same runs give the same bytes."""
    pdf, svg = io.BytesIO(), io.BytesIO()
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    figure.savefig(svg, format="svg", metadata={"Date": None})
    return Plot(scope, caption, pdf.getvalue(), svg.getvalue())
