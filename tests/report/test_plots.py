from itertools import pairwise

import pytest
from matplotlib.lines import Line2D

from etp_exp import report
from etp_exp.report.plots import canvas, scales
from tests.report.fabricated import FAILED, columns, sample, write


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


def test_boxes_are_named_and_no_panel_is_blank_without_a_word(tmp_path):
    results = {"good": [5, 6, 7], "stuck": [-3] * 3, "broken": [FAILED] * 3}
    write(tmp_path, *(sample(name, "x", each) for name, each in results.items()))

    def words(kind, panel=0):
        return " ".join(text.get_text() for text in report.plot(tmp_path, kind).axes[panel].texts)

    (axes,) = report.plot(tmp_path, "box").axes
    assert [label.get_text() for label in axes.get_yticklabels()] == list(results)
    assert axes.get_xlim()[0] < 5 and axes.get_xlim()[1] > 7
    assert words("box") == "no feasible run †3 every run failed ‡3"
    assert words("convergence") == "no feasible run: stuck\nevery run failed: broken"
    assert words("time_to_target") == "never reached: stuck and broken"
    assert words("anytime") == "no target reached: stuck and broken"
    assert words("run", panel=1) == "never feasible:\n3 events unplaced"


def test_the_diagrams_bars_come_from_the_pairwise_tests_unless_nemenyi_is_asked_for(tmp_path):
    """Neighbours differ by 1 in mean rank, which is within the critical difference of 1.25."""
    write(tmp_path, *columns(a=[1] * 7, b=[2] * 7, c=[3] * 7))
    for test, bars in [("holm", 0), ("nemenyi", 2)]:
        (axes,) = report.plot(tmp_path, "critical_difference", post_hoc=test).axes
        assert sum(line.get_linewidth() > 2 for line in axes.lines) == bars


def test_a_legend_of_several_lines_reads_line_by_line():
    names = [f"a long name, number {at}" for at in range(7)]
    figure, _ = canvas.panels(1, 1, 1, ("", ""), [Line2D([], [], label=name) for name in names])
    figure.draw_without_rendering()
    places = {text.get_text(): text.get_window_extent() for text in figure.legends[0].texts}
    assert sorted(names, key=lambda name: (-round(places[name].y0), places[name].x0)) == names
