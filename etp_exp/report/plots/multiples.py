"""Small multiples: a panel for each instance, on as many pages as that takes."""

from collections.abc import Callable, Iterator
from math import ceil

from matplotlib.axes import Axes

from etp_exp.report.measures import measure_title
from etp_exp.report.plot import Plot
from etp_exp.report.plots.canvas import finish, legend_of, panels, styled
from etp_exp.report.results import Results, Row
from etp_exp.report.settings import Request
from etp_exp.report.wording import dataset_title, protocol, sentence

_PER_PAGE = 24
_MOST_PANELS = 72  # for a dataset, unless the request names its instances


def small_multiples(
    results: Results,
    request: Request,
    draw: Callable[[Axes, Results, Row], None],
    labels: tuple[str, str],
    caption: str,
) -> Iterator[Plot]:
    """Plot one dataset. In `labels` and `caption`, {measure} and {dataset} stand for those."""
    ended = [row for row in results.rows if any(sample.runs for sample in results.in_row(row))]
    rows = ended if request.instances else ended[:_MOST_PANELS]
    words = {"measure": measure_title(rows, request.measure), "dataset": dataset_title(results)}
    caption = f"{sentence(caption.format(**words))} {protocol(results)}"
    if len(rows) < len(ended):
        caption += f" Only the first {len(rows)} of {len(ended)} instances are drawn."
    x_label, y_label = (sentence(label.format(**words)) for label in labels)
    pages = ceil(len(rows) / _PER_PAGE)
    for page in range(pages):
        size = ceil(len(rows) / pages)
        shown = rows[page * size : (page + 1) * size]
        across = 1 if size == 1 else 2 if size in (2, 4) else 3 if size <= 12 else 4
        height = {1: 2.3, 2: 1.8, 3: 1.25, 4: 0.92}[across]
        legend = legend_of(results.contenders)
        with styled():
            figure, all_axes = panels(len(shown), across, height, (x_label, y_label), legend)
            for axes, row in zip(all_axes, shown, strict=True):
                axes.set_title(_shortened(row.label, 84 // across))
                draw(axes, results, row)
            scope = results.datasets[0] + f"_{page + 1}" * (pages > 1)
            plot = finish(figure, scope, caption + f" Part {page + 1} of {pages}." * (pages > 1))
        yield plot


def _shortened(text: str, most: int) -> str:
    """Names of a family differ at one end or the other, so the middle goes."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"
