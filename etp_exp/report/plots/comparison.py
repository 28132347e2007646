"""All algorithms across all instances: performance profiles and critical differences."""

from collections.abc import Container, Iterator, Sequence
from math import ceil, inf

import numpy as np
from matplotlib.figure import Figure

from etp_exp.report.caveats import common_seeds
from etp_exp.report.colours import COLOURS
from etp_exp.report.items import Plot
from etp_exp.report.leaders import leaders
from etp_exp.report.measures import is_term, measure_title
from etp_exp.report.plots import canvas, scales
from etp_exp.report.results import Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.by_instance import MatchResult
from etp_exp.report.stats.post_hoc import MOST_PAIRED, Pair, pairwise_tests, uses_nemenyi
from etp_exp.report.stats.ranking import Friedman, comparisons
from etp_exp.report.stats.scores import ScoreGrid, Scores, has_unsuccessful
from etp_exp.report.tables.ranks import friedman_text, post_hoc_title
from etp_exp.report.wording import dataset_title, protocol

_LINE = 0.19  # inches between the names of a critical-difference diagram
_CHARACTER = 0.068  # inches, on average


def profile_plots(results: Results, request: Request) -> Iterator[Plot]:
    """After Dolan and Moré (2002), Mathematical Programming 91."""
    for scope, part, grid in comparisons(results, request.measure):
        ratios = np.array([performance_ratios(row) for row in grid])
        caption = (
            f"Performance profile over {len(grid)} instances of {dataset_title(part)}. A curve "
            "shows the share of instances on which an algorithm's mean "
            f"{measure_title(part.instances, request.measure)} is within a given factor of the "
            f"best mean. {_profile_notes(grid)}{protocol(part)}"
        )
        shown, note = leaders(part, request)
        columns = dict(zip(part.algorithms, ratios.T, strict=True))
        drawn = {algorithm: columns[algorithm] for algorithm in shown.algorithms}
        last = 1.05 * max(max(c[c < inf].max(initial=1) for c in drawn.values()) ** 1.05, 1)
        with canvas.styled():
            labels = ("Factor of the best", "Share of instances")
            figure, (axes,) = canvas.panels(1, 1, 2.3, labels, canvas.legend_of(shown.algorithms))
            for algorithm, column in drawn.items():
                steps = np.unique([1, *column[column < inf], last])
                shares = (column[:, None] <= steps).mean(axis=0)
                axes.step(steps, shares, where="post", **canvas.line_style(algorithm))
            axes.set(xscale="log", xlim=(1, last), ylim=(-0.03, 1.03), yticks=np.linspace(0, 1, 6))
            scales.label_ticks(axes.xaxis)
            never = [algorithm for algorithm, column in drawn.items() if column.min() == inf]
            canvas.name_absent(axes, dict.fromkeys(never, "within no factor on any instance"))
        yield Plot(scope, " ".join([caption + note, *common_seeds(part)]), figure)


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
    return row[0].measure.name in ("cost", "unplaced", "infeasibility") or is_term(
        row[0].measure.name
    )


def _profile_notes(grid: ScoreGrid) -> str:
    notes = ""
    if any(map(_is_shifted, grid)):
        notes += "Since a mean can be 0, we add 1 to each total before dividing. "
    if has_unsuccessful(grid):
        notes += (
            "An instance never counts for an algorithm that has a failed or infeasible run on it. "
        )
    return notes


def critical_difference_plots(results: Results, request: Request) -> Iterator[Plot]:
    """After Demšar (2006), JMLR 7."""
    for scope, part, grid in comparisons(results, request.measure, fewest=3):
        if len(part.algorithms) > MOST_PAIRED:  # then not every pair is tested
            continue
        friedman, pairs = Friedman.of(grid), pairwise_tests(part, request)
        means = dict(zip(part.algorithms, friedman.mean_ranks.tolist(), strict=True))
        order = sorted(means, key=means.__getitem__)
        places = {(order.index(p.first), order.index(p.second)): p for p in pairs}
        apart = {place for place, pair in places.items() if pair.verdict == MatchResult.WIN}
        bars = cliques(len(order), apart)
        caption = [
            f"Mean ranks by {measure_title(part.instances, request.measure)} over {len(grid)} "
            f"instances of {dataset_title(part)}. Rank 1 is best. A bar joins algorithms between "
            f"which {post_hoc_title(part, request)} shows no difference at {request.alpha:g}.",
            *_beyond_bars(places, bars),
            friedman_text(friedman),
            protocol(part),
            *common_seeds(part),
        ]
        ranked = [(means[one], canvas.shortened(one.label, 26)) for one in order]
        stretches = [(ranked[first][0], ranked[last][0]) for first, last in bars]
        critical = uses_nemenyi(part, request) and friedman.critical_difference(request.alpha)
        with canvas.styled():
            figure = _diagram(ranked, stretches, critical)
        yield Plot(scope, " ".join(caption), figure)


def cliques(count: int, apart: Container[tuple[int, int]]) -> list[tuple[int, int]]:
    """The longest stretches of places, as first and last, in which no two are `apart`."""
    found: list[tuple[int, int]] = []
    for first in range(count):
        last = first
        while last + 1 < count and not any(
            (at, last + 1) in apart or (last + 1, at) in apart for at in range(first, last + 1)
        ):
            last += 1
        if last > first and (not found or last > found[-1][1]):
            found.append((first, last))
    return found


def _beyond_bars(pairs: dict[tuple[int, int], Pair], bars: list[tuple[int, int]]) -> Iterator[str]:
    """What the order and the bars cannot show, since pairwise tests need not follow mean ranks."""
    unjoined = [
        f"{pair.first.label} and {pair.second.label}"
        for place, pair in pairs.items()
        if pair.verdict != MatchResult.WIN
        and not any(first <= min(place) and max(place) <= last for first, last in bars)
    ]
    if unjoined:
        yield f"The test also shows no difference between {'; '.join(unjoined)}."
    for (first, second), pair in pairs.items():
        if pair.verdict == MatchResult.WIN and first > second:
            better, worse = pair.first.label, pair.second.label
            yield f"Despite their mean ranks, the test finds {better} better than {worse}."
    few = [pair for pair in pairs.values() if pair.verdict == MatchResult.TOO_FEW]
    if few:
        yield (
            f"For {len(few)} of the {len(pairs)} pairs there are too few instances. The test needs "
            f"{few[0].instances_needed} instances on which the two algorithms differ."
        )


def _diagram(
    ranked: list[tuple[float, str]], bars: list[tuple[float, float]], difference: float
) -> Figure:
    """The y axis runs downwards from the scale, in inches."""
    count, half = len(ranked), ceil(len(ranked) / 2)
    first_name = 0.2 + 0.07 * len(bars)
    depth, head = first_name + _LINE * (half - 0.4), 0.55 if difference else 0.25
    side = min(_CHARACTER * (max(len(label) for _, label in ranked) + 8) + 0.2, 2.5)
    width = min(2 * side + 1.5 + 0.35 * count, canvas.WIDTH)
    figure = canvas.Sheet((width, depth + head))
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
        axes.plot(ends, [0.1 + 0.07 * at] * 2, color=COLOURS[0], linewidth=2.5, clip_on=False)
    if 0 < difference <= count - 1:
        axes.plot(
            [1, 1 + difference], [-0.3] * 2, "k|-", linewidth=0.8, markersize=4, clip_on=False
        )
    if difference:
        axes.text(1, -0.38, f"Critical difference: {difference:.2f}")
    return figure
