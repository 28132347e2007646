"""How runs spread: in their results, and in their time to a target."""

from collections.abc import Iterator
from functools import partial
from math import inf
from statistics import median_high

import numpy as np
from matplotlib import cbook
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from etp_exp.report.curves import best_so_far
from etp_exp.report.items import Plot
from etp_exp.report.measures import Scores, measure_for
from etp_exp.report.plots import canvas, scales
from etp_exp.report.plots.by_instance import clock_of, instance_panels
from etp_exp.report.results import Instance, Results
from etp_exp.report.settings import Request

_HALF_BOX = 0.3
_FEW_RUNS = 5  # a box of fewer suggests a spread that nobody saw, so each of them is drawn too
_LINEAR_SPAN = 20


def box_plots(results: Results, request: Request) -> Iterator[Plot]:
    caption = (
        "{measure} on {dataset}: median, quartiles, and whiskers to the last run within 1.5 "
        "interquartile ranges, in the legend's order. Dots are the runs beyond, or all runs of a "
        f"box with fewer than {_FEW_RUNS}. A mark such as 2i counts infeasible runs, which are in "
        "no box."
    )
    draw = partial(_boxes, name=request.measure)
    return instance_panels(results, request, draw, ("", "{measure}"), caption, fewest_runs=2)


def _boxes(axes: Axes, results: Results, instance: Instance, name: str | None) -> None:
    """A few collections draw in a fraction of the time that `Axes.boxplot` takes."""
    boxes, box_styles, line_colours, dots, values = [], [], [], [], []
    lines: list[list[tuple[float, float]]] = []
    marks = {}
    for sample in results.on(instance):
        scores, x = Scores(sample, name), results.algorithms.index(sample.algorithm)
        if scores.infeasible:
            marks[x] = f"{len(scores.infeasible)}i"
        if not scores.values:
            continue
        (box,) = cbook.boxplot_stats(scores.values)
        style, left, right = canvas.line_style(sample.algorithm), x - _HALF_BOX, x + _HALF_BOX
        boxes.append([(left, box["q1"]), (right, box["q1"]), (right, box["q3"]), (left, box["q3"])])
        box_styles.append(style)
        lines += [[(x, box[a]), (x, box[b])] for a, b in (("whislo", "q1"), ("q3", "whishi"))]
        lines.append([(left, box["med"]), (right, box["med"])])
        line_colours += [style["color"]] * 3
        singly = scores.values if len(scores.values) < _FEW_RUNS else box["fliers"]
        dots += [(x, value) for value in singly]
        values += scores.values
    if not values:
        return canvas.say(axes, "no feasible run" if marks else "no value")
    edges, dashes = ([style[key] for style in box_styles] for key in ("color", "linestyle"))
    faces = [(colour, 0.25) for colour in edges]
    axes.add_collection(PolyCollection(boxes, fc=faces, ec=edges, linestyles=dashes, lw=0.7))
    axes.add_collection(LineCollection(lines, colors=line_colours, linewidths=[0.7, 0.7, 1.4]))
    axes.plot(*np.reshape(dots, (-1, 2)).T, "o", color="0.3", markersize=1.6)
    axes.set_xlim(-0.7, len(results.algorithms) - 0.3)
    axes.set_xticks(list(marks), list(marks.values()))
    if min(values) == max(values):
        axes.set_ylim(values[0] - 0.7, values[0] + 0.7)
    scales.fit_values(axes, np.array(values), _LINEAR_SPAN)


def time_to_target_plots(results: Results, request: Request) -> Iterator[Plot]:
    caption = (
        "Time to target on {dataset}: the share of runs that have reached a target in {measure}"
    )
    if request.target is None:
        caption += ", namely the highest of the algorithms' median results"
    draw, labels = partial(_time_to_target, request=request), ("{clock}", "share of runs")
    caption += ". A panel's title gives its target."
    return instance_panels(results, request, draw, labels, caption, fewest_runs=2)


def _default_target(row: list[Scores]) -> float | None:
    """A value that half the runs of every algorithm reach, as far as they are feasible."""
    return max((median_high(scores.values) for scores in row if scores.values), default=None)


def _time_to_target(axes: Axes, results: Results, instance: Instance, request: Request) -> None:
    measure, clock = measure_for(instance, request.measure), clock_of(results)
    samples = [sample for sample in results.on(instance) if sample.runs]
    target = request.target
    if target is None:
        target = _default_target([Scores(sample, request.measure) for sample in samples])
    if target is None:
        return canvas.say(axes, "no feasible run")
    axes.set_title(f"{axes.get_title()} (≤ {measure.text(target)})")
    times = {
        sample: np.sort([best_so_far(run, measure, clock).time_to(target) for run in sample.runs])
        for sample in samples
    }
    reached = [time for group in times.values() for time in group if time < inf]
    if not any(reached):
        return canvas.say(axes, "reached at the start" if reached else "never reached")
    first, last = min(filter(None, reached)) / 1.1, max(reached) * 1.05
    for sample, group in times.items():
        steps = np.array([first, *np.maximum(group[group < inf], first), last])
        shares = np.minimum(np.arange(len(steps)), len(steps) - 2) / len(group)
        axes.step(steps, shares, where="post", **canvas.line_style(sample.algorithm))
    axes.set(xscale="log", xlim=(first, last), ylim=(-0.04, 1.04), yticks=[0, 0.5, 1])
    scales.label_ticks(axes.xaxis)
