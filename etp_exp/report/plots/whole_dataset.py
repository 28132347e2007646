"""One plot for a whole dataset: over time, and against a swept parameter."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from etp_exp.problem.wording import counted
from etp_exp.report.caveats import common_seeds
from etp_exp.report.items import Plot
from etp_exp.report.leaders import MOST_LINES, leaders
from etp_exp.report.measures import measure_title
from etp_exp.report.plots import canvas, scales
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.anytime import anytime, anytime_caption
from etp_exp.report.stats.averages import Averages, averages
from etp_exp.report.stats.curves import clock_of
from etp_exp.report.stats.intervals import Estimate
from etp_exp.report.sweeps import ParameterSweep, is_number, sweeps, value_text
from etp_exp.report.wording import dataset_title, level_text, protocol, sentence

_LOGARITHMIC = 8  # values that differ by this factor get a logarithmic axis
_MOST_LABELLED = 7


def anytime_plots(results: Results, request: Request) -> Iterator[Plot]:
    for part in results.by_dataset():
        found = anytime(part, request.measure)
        if not found.instances:
            continue
        shown, note = leaders(part, request)
        drawn = {one: found.shares[one] for one in shown.algorithms if one in found.shares}
        with canvas.styled():
            labels = (sentence(clock_of(part)), "Share of targets reached")
            figure, (axes,) = canvas.panels(1, 1, 2.3, labels, canvas.legend_of(list(drawn)))
            for algorithm, shares in drawn.items():
                axes.step(found.times, shares, where="post", **canvas.line_style(algorithm))
            if found.shares:
                axes.set(xscale="log", xlim=found.times[[0, -1]], ylim=(-0.03, 1.03))
                axes.set_yticks(np.linspace(0, 1, 6))
                scales.label_ticks(axes.xaxis)
                never = [one for one, shares in drawn.items() if not shares.any()]
                canvas.name_absent(axes, dict.fromkeys(never, "no target reached"))
            else:
                canvas.say(axes, "no feasible run")
        yield Plot(part.datasets[0], anytime_caption(part, request.measure, found) + note, figure)


def sweep_plots(results: Results, request: Request) -> Iterator[Plot]:
    for part in results.by_dataset():
        for sweep in sweeps(part):
            swept = part.only(sweep.algorithms)
            found = averages(swept, request.measure, request.alpha)
            if not found:
                continue
            title = measure_title(swept.instances, request.measure)
            instances = counted(len(next(iter(found.values())).column), "instance")
            caption = [
                f"Sweep of {sweep.parameter} over {instances} of {dataset_title(part)}. The left "
                f"panel has the mean {title}, and the right one the mean gap to the best run.",
                *_sweep_notes(list(found.values()), request.alpha),
                protocol(swept),
                *common_seeds(swept),
            ]
            if len(sweep.series) > MOST_LINES:
                caption.append(
                    f"Of the {len(sweep.series)} settings of the other parameters, only the "
                    f"{MOST_LINES} that reach the best mean ranks are drawn."
                )
                sweep = _best_series(sweep, found)
            with canvas.styled():
                titles = enumerate(sweep.titles if len(sweep.series) > 1 else [])
                legend = [Line2D([], [], label=text, **canvas.style_of(n)) for n, text in titles]
                figure, (left, right) = canvas.panels(2, 2, 1.9, (sweep.parameter, ""), legend)
                left.set_title(f"Mean {title}")
                right.set_title("Mean gap (%)")
                _points(left, sweep, {one: each.mean for one, each in found.items()}, 1)
                _points(right, sweep, {one: each.gap for one, each in found.items()}, 100)
            scope = f"{part.datasets[0]}_{sweep.parameter}"
            yield Plot(scope, " ".join(caption), figure, part.datasets)


def _sweep_notes(found: list[Averages], alpha: float) -> Iterator[str]:
    if any(each.mean and each.mean.low is not None for each in found):
        yield f"A bar is the {level_text(alpha)} interval of a mean."
    if not all(each.mean for each in found):
        yield "A run without a value leaves its setting without a mean, and has a gap of 100%."


def _best_series(
    sweep: ParameterSweep, found: Mapping[ReportedAlgorithm, Averages]
) -> ParameterSweep:
    ranks = [
        min((found[one].rank for _, one in series if one in found), default=inf)
        for series in sweep.series
    ]
    kept = sorted(np.argsort(ranks, kind="stable")[:MOST_LINES])
    series, titles = [sweep.series[at] for at in kept], [sweep.titles[at] for at in kept]
    return replace(sweep, series=series, titles=titles)


def _points(
    axes: Axes,
    sweep: ParameterSweep,
    estimates: Mapping[ReportedAlgorithm, Estimate | None],
    factor: float,
) -> None:
    """Values that are not numbers are evenly spaced, and no line joins them."""
    if not any(estimates.values()):
        return canvas.say(axes, "every setting has failed or infeasible runs")
    values, lacking, drawn = sweep.values, set(), []
    numeric = all(map(is_number, values))
    places = {value: value if numeric else at for at, value in enumerate(values)}
    for at, series in enumerate(sweep.series):
        rows = [estimates.get(one) or [None] * 3 for _, one in series]
        y, low, high = factor * np.array(rows, dtype=float).T
        x = np.array([places[value] for value, _ in series], dtype=float)
        x += 0 if numeric else 0.3 * ((at + 0.5) / len(sweep.series) - 0.5)
        style: Any = canvas.style_of(at) | ({} if numeric else {"linestyle": "none"})
        axes.plot(x, y, marker="o", markersize=3, **style)
        axes.vlines(x, low, high, color=style["color"], linewidth=0.7)
        lacking |= {value_text(value) for value, one in series if not estimates.get(one)}
        drawn.append(y)
    ticks = list(places.values())
    if numeric and 0 < _LOGARITHMIC * min(values) <= max(values):
        axes.set_xscale("log")
    axes.update_datalim([(tick, 0) for tick in ticks], updatey=False)
    axes.autoscale_view()
    scales.label_ticks(axes.xaxis)
    if not numeric or len(values) <= _MOST_LABELLED:
        texts = [canvas.shortened(value_text(value), 14) for value in values]
        axes.set_xticks(ticks, texts, fontsize=min(6.5, 300 / len(texts) / max(map(len, texts))))
    scales.fit_values(axes.yaxis, np.concatenate(drawn), _LOGARITHMIC**2)
    if lacking:
        canvas.remark(axes, [f"no mean at {', '.join(sorted(lacking))}: some runs have no value"])
