from dataclasses import replace
from itertools import pairwise, product

import pytest
from matplotlib.lines import Line2D

from etp_exp import report
from etp_exp.report.colours import COLOURS, colours_of
from etp_exp.report.plots import canvas, scales
from etp_exp.report.settings import PLOTS
from tests.report.fabricated import FAILED, columns, pairs, sample, write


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


def test_an_algorithm_keeps_its_colour_from_grid_to_grid_and_shares_it_with_none():
    assert colours_of(["auto", "mine", "e2sa"]) == colours_of(["e2sa", "mine", "auto"])[::-1]
    for others in ([], ["sa"], [f"m{at}" for at in range(11)]):
        colours = colours_of([*others, "auto"])
        assert colours[-1] == COLOURS[0] and len(set(colours)) == len(colours)


@pytest.mark.parametrize("kind", ["convergence", "anytime", "profile", "time_to_target"])
def test_of_many_algorithms_only_the_best_are_drawn(tmp_path, kind):
    write(tmp_path, *(sample(f"m{at}", on, [50 - at] * 2) for at in range(40) for on in "xy"))
    figure = report.plot(tmp_path, kind)
    assert {text.get_text() for text in figure.legends[0].texts} == {f"m{n}" for n in range(28, 40)}
    assert "Of the 40 algorithms, only the 12" in figure.get_label()


def test_a_wide_sweep_draws_only_its_best_series(tmp_path):
    runs = []
    for a, b in product(range(2), range(15)):
        (run,) = sample(f"m[{a},{b}]", "x", [100 - 2 * b - a])
        runs.append(replace(run, algorithm=replace(run.algorithm, stages={"s": {"a": a, "b": b}})))
    figure = report.plot(write(tmp_path, runs), "sweep", part="socha_s.a")
    legend = {text.get_text() for text in figure.legends[0].texts}
    assert legend == {f"s.b={b}" for b in range(3, 15)}


def test_a_current_cost_below_the_best_is_explained(tmp_path):
    points = {
        "seconds": [0.0, 1.0, 2.0, 3.0],
        "iterations": [0, 1, 2, 3],
        "best_cost": [90, 90, 90, 10],
        "unplaced": [0] * 4,
        "temperature": [None] * 4,
    }
    for name, current in {"relaxed": [90, 40, 20, 10], "strict": [90, 99, 95, 10]}.items():
        runs = sample(name, "x", [10], trajectory=points | {"current_cost": current})
        figure = report.plot(write(tmp_path / name, runs), "run")
        legend = " ".join(text.get_text() for text in figure.legends[0].texts)
        assert ("not feasible" in legend) == ("not feasible" in figure.get_label())
        assert ("not feasible" in legend) == (name == "relaxed")


def test_with_two_levels_a_panel_without_a_feasible_run_shows_the_infeasibility(tmp_path):
    levels = {"easy": [(0, 5), (0, 9), (1, 2)], "hard": [(3, 70), (4, 10), (6, 20)]}
    write(tmp_path, *(pairs(name, on, each) for name in "abc" for on, each in levels.items()))
    for kind in ("convergence", "box"):
        easy, hard = report.plot(tmp_path, kind).axes
        assert (easy.get_title(), hard.get_title()) == ("easy", "hard: infeasibility")
    assert hard.get_xlim()[0] < 3 < 6 < hard.get_xlim()[1] < 10
    for kind in set(PLOTS) - {"sweep"}:
        options = {"instances": ["hard"]} if kind == "run" else {}
        assert "unplaced" not in report.plot(tmp_path, kind, **options).get_label()


def test_a_legend_of_several_lines_reads_line_by_line():
    names = [f"a long name, number {at}" for at in range(7)]
    figure, _ = canvas.panels(1, 1, 1, ("", ""), [Line2D([], [], label=name) for name in names])
    figure.draw_without_rendering()
    places = {text.get_text(): text.get_window_extent() for text in figure.legends[0].texts}
    assert sorted(names, key=lambda name: (-round(places[name].y0), places[name].x0)) == names
