"""How runs spread: in their results, and in their time to a target."""

from collections.abc import Iterator
from functools import partial
from math import inf
from statistics import median_high
from typing import Any

import numpy as np
from matplotlib import cbook
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from etp_exp.report.items import Plot
from etp_exp.report.measures import measure_for
from etp_exp.report.plots import canvas, scales
from etp_exp.report.plots.by_instance import instance_panels, measure_in_panel
from etp_exp.report.results import ReportedInstance, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.curves import clock_of, curves_of
from etp_exp.report.stats.scores import Scores
from etp_exp.report.wording import MARKS, marks

_HALF_BOX = 0.3
_FEW_RUNS = 5  # a box of fewer suggests a spread that nobody saw, so each of them is drawn too
_LINEAR_SPAN = 20
_MARK_STYLE: Any = {"ha": "right", "va": "center", "color": "0.3", "fontsize": 6}


def box_plots(results: Results, request: Request) -> Iterator[Plot]:
    caption = (
        "{measure} on {dataset}. A box shows the median and the quartiles. Its whiskers reach the "
        "last run within 1.5 interquartile ranges, and any run beyond them is a dot."
    )
    draw, labels = partial(_boxes, name=request.measure), ("{measure}", "")
    notes = partial(_box_notes, name=request.measure)
    return instance_panels(
        results, request, draw, labels, caption, fewest_runs=2, named_rows=True, notes=notes
    )


def _box_notes(results: Results, name: str | None) -> Iterator[str]:
    every = [Scores.of(sample, name) for sample in results]
    if any(0 < len(scores.values) < _FEW_RUNS for scores in every):
        yield f"In a box of fewer than {_FEW_RUNS} runs, every run is a dot."
    if any(scores.infeasible for scores in every):
        yield f"{MARKS['infeasible']}n means that n runs were infeasible, and so are in no box."
    if any(scores.failed for scores in every):
        yield f"{MARKS['failed']}n means that n runs failed, and so are in no box."


def _boxes(axes: Axes, results: Results, instance: ReportedInstance, name: str | None) -> None:
    """A few collections draw in a fraction of the time that `Axes.boxplot` takes."""
    boxes, colours, dots, values = [], [], [], []
    lines: list[list[tuple[float, float]]] = []
    name = measure_in_panel(axes, results, instance, name)
    for sample in results.on(instance):
        scores, y = Scores(sample, name), results.algorithms.index(sample.algorithm)
        text = marks({"infeasible": len(scores.infeasible), "failed": scores.failed})
        if text or not scores.values:
            text = text if scores.values else f"{sample.why_no_value} {text}".strip()
            axes.text(1, y, text, transform=axes.get_yaxis_transform(), **_MARK_STYLE)
        if not scores.values:
            continue
        (box,) = cbook.boxplot_stats(scores.values)
        style, top, bottom = canvas.line_style(sample.algorithm), y - _HALF_BOX, y + _HALF_BOX
        boxes.append([(box["q1"], top), (box["q1"], bottom), (box["q3"], bottom), (box["q3"], top)])
        colours.append(style["color"])
        lines += [[(box[a], y), (box[b], y)] for a, b in (("whislo", "q1"), ("q3", "whishi"))]
        lines.append([(box["med"], top), (box["med"], bottom)])
        singly = scores.values if len(scores.values) < _FEW_RUNS else box["fliers"]
        dots += [(value, y) for value in singly]
        values += scores.values
    if not values:
        axes.set_xticks([])
        return
    faces, thrice = [(colour, 0.25) for colour in colours], np.repeat(colours, 3).tolist()
    axes.add_collection(PolyCollection(boxes, fc=faces, ec=colours, lw=0.7))
    axes.add_collection(LineCollection(lines, colors=thrice, linewidths=[0.7, 0.7, 1.4]))
    axes.plot(*np.reshape(dots, (-1, 2)).T, "o", color="0.3", markersize=1.6)
    if min(values) == max(values):
        axes.set_xlim(values[0] - 0.7, values[0] + 0.7)
    scales.fit_values(axes.xaxis, np.array(values), _LINEAR_SPAN)
    if axes.texts:
        scales.leave_room(axes.xaxis, 0.15)


def time_to_target_plots(results: Results, request: Request) -> Iterator[Plot]:
    caption = (
        "Time to target on {dataset}: the share of runs that have reached a target in {measure}"
    )
    caption += ". A panel's title gives its target."
    if request.target is None:
        caption += " That is the highest of the algorithms' median results."
    draw, labels = partial(_time_to_target, request=request), ("{clock}", "share of runs")
    return instance_panels(results, request, draw, labels, caption, fewest_runs=2)


def _default_target(row: list[Scores]) -> float | None:
    """A value that half the runs of every algorithm reach, as far as they are feasible."""
    return max((median_high(scores.values) for scores in row if scores.values), default=None)


def _time_to_target(
    axes: Axes, results: Results, instance: ReportedInstance, request: Request
) -> None:
    measure, clock = measure_for(instance, request.measure), clock_of(results)
    samples = [sample for sample in results.on(instance) if sample.recorded]
    target = request.target
    if target is None:
        target = _default_target([Scores(sample, request.measure) for sample in samples])
    if target is None:
        return canvas.say(axes, "no feasible run")
    axes.set_title(f"{axes.get_title()} (≤ {measure.text(target)})")
    times = {
        sample: np.sort([curve.time_to(target) for curve in curves_of(sample, measure, clock)])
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
    never = [sample.algorithm for sample, group in times.items() if group[0] == inf]
    canvas.name_absent(axes, dict.fromkeys(never, "never reached"))
    scales.label_ticks(axes.xaxis)
