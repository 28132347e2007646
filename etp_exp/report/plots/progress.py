"""How runs proceed: convergence over all seeds, and one run in detail."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from etp_exp.problem.wording import counted
from etp_exp.report.colours import COLOURS
from etp_exp.report.items import Plot
from etp_exp.report.leaders import leaders
from etp_exp.report.measures import Measure, has_events, measure_for
from etp_exp.report.plots import canvas, scales
from etp_exp.report.plots.by_instance import instance_panels, measure_in_panel
from etp_exp.report.results import RecordedRun, ReportedInstance, Results, Sample
from etp_exp.report.settings import Request
from etp_exp.report.stats.convergence import convergence
from etp_exp.report.stats.curves import clock_of
from etp_exp.report.wording import dataset_title, limits_text, sentence

_RUNS_PER_PLOT = 3
_CURRENT: dict[str, Any] = {"label": "Current", "color": COLOURS[5], "linewidth": 0.7}
_BEST: dict[str, Any] = {"label": "Best", "color": COLOURS[6], "linewidth": 1.1}
_RELAXED: dict[str, Any] = {
    "label": "Current, not feasible",
    "color": "0.7",
    "linewidth": 0.7,
}
_WHY_BELOW = (
    " Best is the best feasible timetable so far. The current cost can lie below it while the "
    "current timetable is not feasible, as when the search has yet to settle its clashes or rooms."
)
_COUNTS = ("unplaced", "infeasibility")  # the measures that the column `unplaced` traces


def convergence_plots(results: Results, request: Request) -> Iterator[Plot]:
    caption = (
        "Convergence on {dataset}. A curve is the median of the runs' lowest {measure} so far, and "
        "its band spans the quartiles. It starts once enough runs have a value. A dot marks the "
        "end of the longest run."
    )
    draw = partial(_convergence, name=request.measure)
    return instance_panels(results, request, draw, ("{clock}", "{measure}"), caption)


def _convergence(
    axes: Axes, results: Results, instance: ReportedInstance, name: str | None
) -> None:
    name = measure_in_panel(axes, results, instance, name)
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
    for whole in results.by_dataset():
        part, note = leaders(whole, request)
        candidates = ((one, _runs(part, one, request.seed)) for one in part.instances)
        found = [(instance, runs) for instance, runs in candidates if runs]
        if found and not request.instances:
            found = [
                max(found, key=lambda item: min(len(r.trajectory["seconds"]) for _, r in item[1]))
            ]
        for instance, runs in found:
            size = ceil(len(runs) / ceil(len(runs) / _RUNS_PER_PLOT))
            for start in range(0, len(runs), size):
                with canvas.styled():
                    plot = _run_plot(part, instance, runs[start : start + size], request.measure)
                yield replace(plot, caption=plot.caption + note)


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
        measure = measure_for(
            instance, name or ("unplaced" if has_events(instance) else "infeasibility")
        )
    heated = any(np.isfinite(run.trajectory["temperature"]).any() for _, run in runs)
    relaxed = measure.name not in _COUNTS and any(_is_below(run).any() for _, run in runs)
    styles = (_CURRENT, _RELAXED, _BEST) if relaxed else (_CURRENT, _BEST)
    legend = [Line2D([], [], **style) for style in styles]
    figure, all_axes = canvas.panels(
        2 * len(runs) if heated else len(runs),
        len(runs),
        1.5,
        (sentence(clock), sentence(measure.title)),
        [] if measure.name in _COUNTS else legend,
    )
    upper, lower = all_axes[: len(runs)], all_axes[len(runs) :]
    values = []
    for axes, (sample, run) in zip(upper, runs, strict=True):
        label = canvas.shortened(sample.algorithm.label, 72 // len(runs))
        axes.set_title(f"{label}, seed {run.record.seed}")
        if axes is not upper[0]:
            axes.sharey(upper[0])
        values += _costs(axes, run, measure, clock, has_events(instance))
    scales.fit_values(upper[0].yaxis, np.concatenate(values))
    for axes, above, (_, run) in zip(lower, upper, runs, strict=False):
        _temperature(axes, run, clock)
        axes.set_xlim(above.get_xlim())
    if heated:
        lower[0].set_ylabel("Temperature or level")
    limits = limits_text(sample.budget for sample, _ in runs)
    caption = (
        f"Single runs on {instance.label} of {dataset_title(results)}, with a limit of {limits}: "
        f"{measure.title}{' and temperature' if heated else ''}, as sampled during the run."
        f"{_WHY_BELOW if relaxed else ''}"
    )
    if results.at is not None:
        caption += f" The runs are cut after {results.at:g} s."
    return Plot(f"{instance.dataset}_{instance.label}", caption, figure, [instance.dataset])


def _is_below(run: RecordedRun) -> np.ndarray:
    """For each point, whether the current cost is below that of the best feasible timetable."""
    return run.trajectory["current_cost"] < run.trajectory["best_cost"]


def _costs(
    axes: Axes, run: RecordedRun, measure: Measure, clock: str, of_events: bool
) -> list[np.ndarray]:
    points = run.trajectory
    lines = [(points["unplaced"], _BEST)]
    if measure.name not in _COUNTS:
        current, below = points["current_cost"] / measure.divisor, _is_below(run)
        lines = [(current, _RELAXED)] if below.any() else []
        lines.append((np.where(below, np.nan, current), _CURRENT))
        lines.append((points["best_cost"] / measure.divisor, _BEST))
    if not any(np.isfinite(values).any() for values, _ in lines):
        left = f"infeasibility {run.outcome.infeasibility}"
        if of_events:
            left = f"{counted(run.outcome.unplaced, 'event')} unplaced"
        text = "no cost recorded" if run.outcome.feasible else f"never feasible:\n{left}"
        axes.text(0.5, 0.5, text, ha="center", va="center", color="0.4", transform=axes.transAxes)
        axes.set_xlim(0, points[clock][-1] or 1)
    elif measure.name not in _COUNTS and not run.outcome.feasible:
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
