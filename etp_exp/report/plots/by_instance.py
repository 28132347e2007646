"""A panel for each instance, on as many pages as that takes."""

from collections.abc import Callable, Iterator
from math import ceil

from matplotlib.axes import Axes

from etp_exp.report.items import Plot
from etp_exp.report.measures import measure_title
from etp_exp.report.plots.canvas import finish, legend_of, panels, styled
from etp_exp.report.results import Instance, Results
from etp_exp.report.settings import Request
from etp_exp.report.wording import dataset_title, protocol, sentence

_PER_PAGE = 24
_MOST_PANELS = 120  # for all datasets together, unless the request names its instances

Draw = Callable[[Axes, Results, Instance], None]


def clock_of(results: Results) -> str:
    """Runs that were limited in iterations are compared in iterations."""
    return "iterations" if all(sample.budget.iterations for sample in results) else "seconds"


def instance_panels(
    results: Results,
    request: Request,
    draw: Draw,
    labels: tuple[str, str],
    caption: str,
    fewest_runs: int = 1,
) -> Iterator[Plot]:
    """Plot the instances where some sample has `fewest_runs`.

    In `labels` and `caption`, {measure}, {dataset} and {clock} stand for those.
    """
    parts = results.by_dataset()
    drawable = [
        [each for each in part.instances if any(len(s.runs) >= fewest_runs for s in part.on(each))]
        for part in parts
    ]
    most = None if request.instances else _most_per_dataset(list(map(len, drawable)))
    for part, instances in zip(parts, drawable, strict=True):
        words = {
            "measure": measure_title(instances, request.measure),
            "dataset": dataset_title(part),
            "clock": clock_of(part),
        }
        x_label, y_label, text = (sentence(each.format(**words)) for each in (*labels, caption))
        text += f" {protocol(part)}"
        if most and most < len(instances):
            text += f" Only the first {most} of {len(instances)} instances are drawn."
        yield from _pages(part, instances[:most], draw, (x_label, y_label), text)


def _most_per_dataset(sizes: list[int]) -> int:
    """How many instances of each dataset may be drawn."""
    shares = range(2, _MOST_PANELS + 1)
    return max((n for n in shares if sum(min(n, s) for s in sizes) <= _MOST_PANELS), default=1)


def _pages(
    results: Results, instances: list[Instance], draw: Draw, labels: tuple[str, str], caption: str
) -> Iterator[Plot]:
    pages = ceil(len(instances) / _PER_PAGE)
    for page in range(pages):
        size = ceil(len(instances) / pages)
        shown = instances[page * size : (page + 1) * size]
        across = 1 if size == 1 else 2 if size in (2, 4) else 3 if size <= 12 else 4
        height = {1: 2.3, 2: 1.8, 3: 1.25, 4: 0.92}[across]
        legend = legend_of(results.algorithms)
        with styled():
            figure, all_axes = panels(len(shown), across, height, labels, legend)
            for axes, instance in zip(all_axes, shown, strict=True):
                axes.set_title(_shortened(instance.label, 84 // across))
                draw(axes, results, instance)
            scope = results.datasets[0] + f"_{page + 1}" * (pages > 1)
            plot = finish(figure, scope, caption + f" Part {page + 1} of {pages}." * (pages > 1))
        yield plot


def _shortened(text: str, most: int) -> str:
    """Cut out the middle, since similar names differ at their ends."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"
