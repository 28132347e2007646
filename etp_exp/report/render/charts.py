"""The data of the page's interactive charts, which templates/charts.js draws with Plotly."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from etp_exp.report.leaders import MOST_LINES, leaders
from etp_exp.report.measures import measure_for
from etp_exp.report.results import ReportedAlgorithm, ReportedInstance, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.anytime import anytime, anytime_caption
from etp_exp.report.stats.convergence import MOMENTS, convergence
from etp_exp.report.stats.curves import clock_of
from etp_exp.report.wording import dataset_title, protocol, sentence

_MOST_POINTS = 100_000  # in all convergence curves together, which keeps the page small


@dataclass(frozen=True)
class Chart:
    dataset: str
    caption: str
    views: list[dict[str, Any]]  # of several, the reader chooses one


def charts(results: Results, request: Request) -> Iterator[Chart]:
    curves = len(results.instances) * min(len(results.algorithms), MOST_LINES)
    moments = int(np.clip(_MOST_POINTS / max(curves, 1), 10, MOMENTS))
    for part in results.by_dataset():
        if not any(sample.runs for sample in part):
            continue
        shown, note = leaders(part, request)
        caption = (
            f"Convergence on {dataset_title(part)}. A curve is the median of the runs' best values "
            "so far, and its band spans the quartiles. It starts once enough runs have a value. "
            f"{protocol(part)}{note}"
        )
        views = []
        for instance in shown.instances:
            views.append(_convergence(shown, instance, request.measure, moments))
            if _has_two_levels_to_show(shown, instance, request.measure):
                view = _convergence(shown, instance, "infeasibility", moments)
                views.append(view | {"name": f"{instance.label}: infeasibility"})
        yield Chart(part.datasets[0], caption, views)
        found = anytime(part, request.measure)
        if found.shares:
            drawn = [one for one in shown.algorithms if one in found.shares]
            view = {
                "x": sentence(clock_of(part)),
                "y": "Share of targets reached",
                "shares": True,
                "curves": [_curve(one, x=found.times, y=found.shares[one]) for one in drawn],
                "absent": [],
            }
            caption = anytime_caption(part, request.measure, found) + note
            yield Chart(part.datasets[0], caption, [view])


def _has_two_levels_to_show(results: Results, instance: ReportedInstance, name: str | None) -> bool:
    infeasible = any(sample.feasible < len(sample.runs) for sample in results.on(instance))
    return infeasible and measure_for(instance, name).two_level


def _convergence(
    results: Results, instance: ReportedInstance, name: str | None, moments: int
) -> dict[str, Any]:
    measure = measure_for(instance, name)
    bands, absent = convergence(results, instance, measure, moments)
    curves = []
    for algorithm, (times, low, median, high) in bands.items():
        spread = {"low": low, "high": high} if np.any(low < high) else {}
        curves.append(_curve(algorithm, x=times, y=median, **spread))
    return {
        "name": instance.label,
        "x": sentence(clock_of(results)),
        "y": sentence(measure.title),
        "curves": curves,
        "absent": [[algorithm.position, reason] for algorithm, reason in absent.items()],
    }


def _curve(algorithm: ReportedAlgorithm, **columns: np.ndarray) -> dict[str, Any]:
    """JSON has no nan. Times keep four digits, and values seven."""
    return {"algorithm": algorithm.position} | {
        key: [_short(value, 4 if key == "x" else 7) for value in column.tolist()]
        for key, column in columns.items()
    }


def _short(value: float, digits: int) -> float | None:
    if value != value:
        return None
    return int(value) if value.is_integer() else float(f"{value:.{digits}g}")
