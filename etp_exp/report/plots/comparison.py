"""All algorithms across all instances: performance profiles and critical differences."""

from collections.abc import Iterator, Sequence
from math import ceil, inf

import numpy as np
from matplotlib.figure import Figure

from etp_exp.report.items import Plot
from etp_exp.report.measures import Scores, measure_title
from etp_exp.report.plots import canvas, scales
from etp_exp.report.ranking import Friedman, ScoreGrid, comparisons, has_infeasible
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.wording import dataset_title, p_text, protocol

_LINE = 0.19  # inches between the names of a critical-difference diagram
_CHARACTER = 0.068  # inches, on average


def profile_plots(results: Results, request: Request) -> Iterator[Plot]:
    """After Dolan and Moré (2002), Mathematical Programming 91."""
    for scope, part, grid in comparisons(results, request.measure):
        ratios = np.array([performance_ratios(row) for row in grid])
        last = 1.05 * max(ratios[ratios < inf].max(initial=1) ** 1.05, 1)
        caption = (
            f"Performance profile over {len(grid)} instances of {dataset_title(part)}: the share "
            f"on which an algorithm's mean {measure_title(part.instances, request.measure)} is "
            f"within a factor of the best algorithm's. {_profile_notes(grid)}{protocol(part)}"
        )
        with canvas.styled():
            labels = ("Factor of the best", "Share of instances")
            figure, (axes,) = canvas.panels(1, 1, 2.3, labels, canvas.legend_of(part.algorithms))
            for algorithm, column in zip(part.algorithms, ratios.T, strict=True):
                steps = np.unique([1, *column[column < inf], last])
                shares = (column[:, None] <= steps).mean(axis=0)
                axes.step(steps, shares, where="post", **canvas.line_style(algorithm))
            axes.set(xscale="log", xlim=(1, last), ylim=(-0.03, 1.03))
            scales.label_ticks(axes.xaxis)
            plot = canvas.finish(figure, scope, caption)
        yield plot


def performance_ratios(row: Sequence[Scores]) -> list[float]:
    """Each mean over the lowest. Counts, which are often 0, are taken plus 1."""
    measure = row[0].measure
    shift = 1 / measure.divisor if _is_shifted(row) else 0
    means = [(each.mean or 0) + shift if each.complete else inf for each in row]
    best = min(means)
    return [
        inf if mean == inf else 1 if mean == best else mean / best if best else inf
        for mean in means
    ]


def _is_shifted(row: Sequence[Scores]) -> bool:
    return row[0].measure.name in ("cost", "unplaced")


def _profile_notes(grid: ScoreGrid) -> str:
    shift = "Totals are taken plus 1, since they may be 0. "
    infeasible = "An algorithm with an infeasible run is within no factor on that instance. "
    return shift * any(map(_is_shifted, grid)) + infeasible * has_infeasible(grid)


def critical_difference_plots(results: Results, request: Request) -> Iterator[Plot]:
    """After Demšar (2006), JMLR 7."""
    for scope, part, grid in comparisons(results, request.measure, fewest=3):
        friedman = Friedman.of(grid)
        p, difference = friedman.p(), friedman.critical_difference(request.alpha)
        differ = p is not None and p < request.alpha
        caption = (
            f"Mean ranks by {measure_title(part.instances, request.measure)} over {len(grid)} "
            f"instances of {dataset_title(part)}; 1 is best. Friedman's p: {p_text(p)}. A bar "
            f"joins algorithms that {'Nemenyi' if differ else 'Friedman'}'s test cannot tell "
            f"apart at {request.alpha:g}. {protocol(part)}"
        )
        labels = [algorithm.label for algorithm in part.algorithms]
        ranked = sorted(zip(friedman.mean_ranks.tolist(), labels, strict=True))
        bars = cliques([rank for rank, _ in ranked], difference if differ else inf)
        with canvas.styled():
            plot = canvas.finish(_diagram(ranked, bars, difference), scope, caption)
        yield plot


def cliques(ranks: Sequence[float], difference: float) -> list[tuple[float, float]]:
    """The longest stretches of ascending ranks that span no more than `difference`."""
    found: list[tuple[float, float]] = []
    for at, low in enumerate(ranks):
        near = [rank for rank in ranks[at:] if rank - low <= difference]
        if len(near) > 1 and (not found or near[-1] > found[-1][1]):
            found.append((low, near[-1]))
    return found


def _diagram(
    ranked: list[tuple[float, str]], bars: list[tuple[float, float]], difference: float
) -> Figure:
    """The y axis runs downwards from the scale, in inches."""
    count, half = len(ranked), ceil(len(ranked) / 2)
    first_name = 0.2 + 0.07 * len(bars)
    depth, head = first_name + _LINE * (half - 0.4), 0.55
    side = min(_CHARACTER * (max(len(label) for _, label in ranked) + 8) + 0.2, 2.5)
    width = min(2 * side + 1.5 + 0.35 * count, canvas.WIDTH)
    figure = Figure((width, depth + head))
    axes = figure.add_axes((side / width, 0, 1 - 2 * side / width, depth / (depth + head)))
    axes.set(
        xlim=(1, count), ylim=(depth, 0), yticks=[], xticks=range(1, count + 1, ceil(count / 15))
    )
    axes.xaxis.tick_top()
    axes.spines[:].set_visible(False)
    axes.spines["top"].set_visible(True)
    overhang = 0.03 * (count - 1)
    for at, (rank, label) in enumerate(ranked):
        left = at < half
        x, y = (
            1 - overhang if left else count + overhang,
            first_name + _LINE * (at if left else count - 1 - at),
        )
        axes.plot([rank, rank, x], [0, y, y], color="0.2", linewidth=0.7, clip_on=False)
        text = f"{label} ({rank:.2f}) " if left else f" ({rank:.2f}) {label}"
        axes.text(x, y, text, ha="right" if left else "left", va="center")
    for at, (low, high) in enumerate(bars):
        ends = [low - overhang / 10, high + overhang / 10]
        axes.plot(
            ends, [0.1 + 0.07 * at] * 2, color=canvas.COLOURS[0], linewidth=2.5, clip_on=False
        )
    if difference <= count - 1:
        axes.plot(
            [1, 1 + difference], [-0.3] * 2, "k|-", linewidth=0.8, markersize=4, clip_on=False
        )
    axes.text(1, -0.38, f"Critical difference: {difference:.2f}")
    return figure
