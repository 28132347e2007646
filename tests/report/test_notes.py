"""A note stands under a table or a plot only if it explains something that is there."""

import pytest

from etp_exp import report
from tests.report.fabricated import FAILED, MISSING, sample, write

HIGH = range(200, 208)


@pytest.mark.parametrize("kind", ["results", "overview", "tests", "protocol"])
def test_a_table_of_sound_runs_has_no_note_on_mishaps(make, kind):
    table = make(kind, sample("a", "x", range(100, 108)), sample("b", "x", HIGH))
    text = " ".join([table.caption, *table.notes]).lower()
    for words in ("infeasible", "failed", "starved", "dash", "no answer", "needs 3", "include 0"):
        assert words not in text


@pytest.mark.parametrize(
    ("mishap", "note"),
    [
        (-1, "†n means that n runs were infeasible."),
        (FAILED, "‡n means that n runs failed."),
        (MISSING, "§n means that n runs are missing."),
    ],
)
def test_each_mark_has_a_sentence_of_its_own(make, mishap, note):
    notes = make("results", sample("a", "x", [3, mishap])).notes
    (found,) = (each for each in notes if "n runs" in each)
    assert found.startswith(note)


@pytest.mark.parametrize(
    ("costs", "others", "reason"),
    [
        ([5], [7], "has a single run"),
        ([5, 6, -1], [7, 8, 9], "failed or infeasible run has no value"),
        ([5, 5, 5], [7, 7, 7], "neither algorithm's runs vary"),
        ([0, 1, 2], [7, 8, 9], "zeros or skewed values"),
        ([*range(190, 197), 150], HIGH, "can include 0"),
    ],
)
def test_the_table_of_tests_gives_the_reason_that_applies(make, costs, others, reason):
    notes = make("tests", sample("a", "x", costs), sample("b", "x", others)).notes
    (found,) = (note for note in notes if "t-test" in note or "No test" in note)
    assert reason in found


def test_a_box_plot_explains_only_the_marks_that_it_has(tmp_path):
    write(tmp_path, sample("a", "x", [*HIGH, -1]))
    caption = report.plot(tmp_path, "box").get_label()
    assert "†n means" in caption and "‡" not in caption and "fewer than" not in caption


@pytest.mark.parametrize("tables", [[], ["published"]])
def test_synthetic_instances_need_no_caveat_unless_published_figures_are_asked_for(
    tmp_path, tables
):
    write(tmp_path, sample("a", "x", [3], info={"synthetic": True}), report={"tables": tables})
    page = (report.write(tmp_path, plots=False) / "index.html").read_text(encoding="utf-8")
    assert ("synthetic instances have none" in page) == bool(tables)
