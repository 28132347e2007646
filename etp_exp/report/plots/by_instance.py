"""A panel for each instance, on as many pages as that takes."""

from collections.abc import Callable, Iterable, Iterator
from math import ceil

from matplotlib.axes import Axes

from etp_exp.report.items import Plot
from etp_exp.report.leaders import MOST_LINES, MOST_ROWS, leaders
from etp_exp.report.measures import measure_for, measure_title
from etp_exp.report.plots.canvas import legend_of, panels, shortened, styled
from etp_exp.report.results import ReportedInstance, Results
from etp_exp.report.settings import Request
from etp_exp.report.stats.curves import clock_of
from etp_exp.report.wording import dataset_title, protocol, sentence

_PER_PAGE = 24
_LONGEST_NAME, _NAME_CHARACTER, _NAME_LINE = 30, 0.056, 0.105  # characters; inches
_MOST_PANELS = 120  # for all datasets together, unless the request names its instances

Draw = Callable[[Axes, Results, ReportedInstance], None]


def instance_panels(
    results: Results,
    request: Request,
    draw: Draw,
    labels: tuple[str, str],
    caption: str,
    fewest_runs: int = 1,
    named_rows: bool = False,
    notes: Callable[[Results], Iterable[str]] = lambda _: (),
) -> Iterator[Plot]:
    """Plot the instances where some sample has `fewest_runs`.

    In `labels` and `caption`, {measure}, {dataset} and {clock} stand for those. With `named_rows`,
    the algorithms' names run down the left in place of a legend. `notes` gives the further
    sentences of one dataset's caption.
    """
    most_algorithms = MOST_ROWS if named_rows else MOST_LINES
    chosen = [leaders(part, request, most_algorithms) for part in results.by_dataset()]
    drawable = [
        [
            each
            for each in part.instances
            if any(len(s.recorded) >= fewest_runs for s in part.on(each))
        ]
        for part, _ in chosen
    ]
    most = None if request.instances else _most_per_dataset(list(map(len, drawable)))
    for (part, note), instances in zip(chosen, drawable, strict=True):
        words = {
            "measure": measure_title(instances, request.measure),
            "dataset": dataset_title(part),
            "clock": clock_of(part),
        }
        x_label, y_label, text = (sentence(each.format(**words)) for each in (*labels, caption))
        text = " ".join([text, *notes(part), protocol(part)]) + note
        if most and most < len(instances):
            text += f" Only the first {most} of {len(instances)} instances are drawn."
        yield from _pages(part, instances[:most], draw, (x_label, y_label), text, named_rows)


def measure_in_panel(
    axes: Axes, results: Results, instance: ReportedInstance, name: str | None
) -> str | None:
    """The measure to draw. With two levels and no feasible run, that is the infeasibility."""
    samples = results.on(instance)
    if not measure_for(instance, name).two_level or any(sample.feasible for sample in samples):
        return name
    axes.set_title(f"{axes.get_title()}: infeasibility")
    return "infeasibility"


def _most_per_dataset(sizes: list[int]) -> int:
    """How many instances of each dataset may be drawn."""
    shares = range(2, _MOST_PANELS + 1)
    return max((n for n in shares if sum(min(n, s) for s in sizes) <= _MOST_PANELS), default=1)


def _pages(
    results: Results,
    instances: list[ReportedInstance],
    draw: Draw,
    labels: tuple[str, str],
    caption: str,
    named_rows: bool,
) -> Iterator[Plot]:
    pages = ceil(len(instances) / _PER_PAGE)
    for page in range(pages):
        size = ceil(len(instances) / pages)
        shown = instances[page * size : (page + 1) * size]
        across = 1 if size == 1 else 2 if size in (2, 4) else 3 if size <= 12 else 4
        height = {1: 2.3, 2: 1.8, 3: 1.25, 4: 0.92}[across]
        names = [shortened(each.label, _LONGEST_NAME) for each in results.algorithms]
        with styled():
            if named_rows:
                height = max(_NAME_LINE * len(names), min(height, 3 * _NAME_LINE * len(names)))
                room = 0.15 + _NAME_CHARACTER * max(map(len, names))
                figure, all_axes = panels(len(shown), across, height, labels, names=room)
            else:
                legend = legend_of(results.algorithms)
                figure, all_axes = panels(len(shown), across, height, labels, legend)
            for at, (axes, instance) in enumerate(zip(all_axes, shown, strict=True)):
                axes.set_title(shortened(instance.label, (68 if named_rows else 84) // across))
                draw(axes, results, instance)
                if named_rows:
                    axes.set_ylim(len(names) - 0.4, -0.6)
                    first = names if at % across == 0 else []
                    axes.set_yticks(range(len(first)), first)
        scope, part = results.datasets[0], ""
        if pages > 1:
            scope, part = f"{scope}_{page + 1}", f" Part {page + 1} of {pages}."
        yield Plot(scope, caption + part, figure, results.datasets)
