from itertools import pairwise

import pytest
from matplotlib.lines import Line2D

from etp_exp.report.plots import canvas, scales


@pytest.fixture(autouse=True)
def style():
    with canvas.styled():
        yield


def test_a_small_panel_has_several_ticks_and_their_labels_do_not_touch():
    _, (axes,) = canvas.panels(1, 4, 0.92, ("Seconds", "Cost"))
    axes.set_xscale("log")
    scales.label_ticks(axes.xaxis)
    for limits in [(0.0026, 0.0072), (0.0033, 0.0047), (0.0009, 0.11), (1, 1.02), (1e-3, 1e5)]:
        axes.set_xlim(limits)
        boxes = [label.get_window_extent() for label in axes.get_xticklabels()]
        assert len(boxes) > 1, limits
        assert all(a.x1 < b.x0 for a, b in pairwise(boxes)), limits


def test_a_label_of_two_lines_stays_on_the_page():
    _, (axes,) = canvas.panels(1, 4, 0.92, ("", "Seconds to feasibility"))
    assert "\n" in axes.get_ylabel()
    assert axes.yaxis.label.get_window_extent().x0 >= 0


def test_a_legend_of_several_lines_reads_line_by_line():
    """A box plot names its boxes only by this order."""
    names = [f"a long name, number {at}" for at in range(7)]
    figure, _ = canvas.panels(1, 1, 1, ("", ""), [Line2D([], [], label=name) for name in names])
    figure.draw_without_rendering()
    places = {text.get_text(): text.get_window_extent() for text in figure.legends[0].texts}
    assert sorted(names, key=lambda name: (-round(places[name].y0), places[name].x0)) == names
