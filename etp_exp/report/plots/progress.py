"""How runs proceed: convergence over all seeds, and one run in detail."""

from collections.abc import Iterator
from functools import partial
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from etp_exp.problem.wording import counted
from etp_exp.report.items import COLOURS, Plot
from etp_exp.report.measures import Measure, measure_for
from etp_exp.report.plots import canvas, scales
from etp_exp.report.plots.by_instance import instance_panels
from etp_exp.report.results import RecordedRun, ReportedInstance, Results, Sample
from etp_exp.report.settings import Request
from etp_exp.report.stats.convergence import convergence
from etp_exp.report.stats.curves import clock_of
from etp_exp.report.wording import dataset_title, limits_text, sentence

_RUNS_PER_PLOT = 3
_CURRENT: dict[str, Any] = {"label": "Current", "color": COLOURS[5], "linewidth": 0.7}
_BEST: dict[str, Any] = {"label": "Best", "color": COLOURS[6], "linewidth": 1.1}


def convergence_plots(results: Results, request: Request) -> Iterator[Plot]:
    caption = (
        "Convergence on {dataset}: the median of the lowest {measure} so far, and the band "
        "between the quartiles. Each starts once enough runs have a value for it, and a dot marks "
        "the end of the longest run."
    )
    draw = partial(_convergence, name=request.measure)
    return instance_panels(results, request, draw, ("{clock}", "{measure}"), caption)


def _convergence(
    axes: Axes, results: Results, instance: ReportedInstance, name: str | None
) -> None:
    bands, absent = convergence(results, instance, measure_for(instance, name))
    if not bands and len(set(absent.values())) == 1:
        return canvas.say(axes, *set(absent.values()))
    if not bands:
        canvas.name_absent(axes, absent)
        return canvas.say(axes, "")
    drawn = []
    for algorithm, (times, low, median, high) in bands.items():
        style = canvas.line_style(algorithm)
        axes.fill_between(times, low, high, step="post", color=style["color"], alpha=0.17, lw=0)
        axes.step(times, median, where="post", marker="o", markevery=[-1], markersize=2.2, **style)
        drawn += [median, np.where(np.isnan(high), np.nan, low), high]
    axes.set_xscale("log")
    scales.label_ticks(axes.xaxis)
    scales.fit_values(axes.yaxis, np.concatenate(drawn))
    canvas.name_absent(axes, absent)


def run_plots(results: Results, request: Request) -> Iterator[Plot]:
    """After Fig. 1 of Goh et al. (2017). By default, the instance with the fullest trajectories."""
    for part in results.by_dataset():
        found = [(one, runs) for one in part.instances if (runs := _runs(part, one, request.seed))]
        if found and not request.instances:
            found = [
                max(found, key=lambda item: min(len(r.trajectory["seconds"]) for _, r in item[1]))
            ]
        for instance, runs in found:
            size = ceil(len(runs) / ceil(len(runs) / _RUNS_PER_PLOT))
            for start in range(0, len(runs), size):
                with canvas.styled():
                    plot = _run_plot(part, instance, runs[start : start + size], request.measure)
                yield plot


def _runs(
    results: Results, instance: ReportedInstance, seed: int | None
) -> list[tuple[Sample, RecordedRun]]:
    """Each algorithm's run with the seed, or else with its lowest, if that has a trajectory."""
    found = []
    for sample in results.on(instance):
        runs = [run for run in sample.runs if seed in (None, run.record.seed)]
        if runs and len(runs[0].trajectory.get("seconds", ())) > 1:
            found.append((sample, runs[0]))
    return found


def _run_plot(
    results: Results,
    instance: ReportedInstance,
    runs: list[tuple[Sample, RecordedRun]],
    name: str | None,
) -> Plot:
    clock, measure = clock_of(results), measure_for(instance, name)
    if not any(np.isfinite(run.trajectory["best_cost"]).sum() > 2 for _, run in runs):
        measure = measure_for(instance, name or "unplaced")
    heated = any(np.isfinite(run.trajectory["temperature"]).any() for _, run in runs)
    legend = [Line2D([], [], **style) for style in (_CURRENT, _BEST)]
    figure, all_axes = canvas.panels(
        len(runs) * (1 + heated),
        len(runs),
        1.5,
        (sentence(clock), sentence(measure.title)),
        legend if measure.name != "unplaced" else [],
    )
    upper, lower = all_axes[: len(runs)], all_axes[len(runs) :]
    values = []
    for axes, (sample, run) in zip(upper, runs, strict=True):
        label = canvas.shortened(sample.algorithm.label, 72 // len(runs))
        axes.set_title(f"{label}, seed {run.record.seed}")
        if axes is not upper[0]:
            axes.sharey(upper[0])
        values += _costs(axes, run, measure, clock)
    scales.fit_values(upper[0].yaxis, np.concatenate(values))
    for axes, above, (_, run) in zip(lower, upper, runs, strict=False):
        _temperature(axes, run, clock)
        axes.set_xlim(above.get_xlim())
    if heated:
        lower[0].set_ylabel("Temperature or level")
    limits = limits_text(sample.budget for sample, _ in runs)
    caption = (
        f"Single runs on {instance.label} of {dataset_title(results)}, with a limit of {limits}: "
        f"{measure.title}{' and temperature' * heated}, as sampled during the run."
    )
    return Plot(f"{instance.dataset}_{instance.label}", caption, figure, [instance.dataset])


def _costs(axes: Axes, run: RecordedRun, measure: Measure, clock: str) -> list[np.ndarray]:
    points = run.trajectory
    lines = [(points["unplaced"], _BEST)]
    if measure.name != "unplaced":
        lines = [
            (points[column] / measure.divisor, style)
            for column, style in (("current_cost", _CURRENT), ("best_cost", _BEST))
        ]
    if not any(np.isfinite(values).any() for values, _ in lines):
        unplaced = counted(run.outcome.unplaced, "event")
        text = (
            "no cost recorded" if run.outcome.feasible else f"never feasible:\n{unplaced} unplaced"
        )
        axes.text(0.5, 0.5, text, ha="center", va="center", color="0.4", transform=axes.transAxes)
        axes.set_xlim(0, points[clock][-1] or 1)
    elif measure.name != "unplaced" and not run.outcome.feasible:
        axes.set_title(f"{axes.get_title()} (infeasible)")
    for values, style in lines:
        axes.step(points[clock], values, where="post", **style)
    scales.label_ticks(axes.xaxis)
    return [values for values, _ in lines]


def _temperature(axes: Axes, run: RecordedRun, clock: str) -> None:
    temperatures = run.trajectory["temperature"]
    if not np.isfinite(temperatures).any():
        return canvas.say(axes, "no temperature")
    axes.plot(run.trajectory[clock], temperatures, color=COLOURS[1])
    scales.label_ticks(axes.xaxis)
    scales.fit_values(axes.yaxis, temperatures)
