"""Runs that could lead a reader to the wrong conclusion, in every table that draws one."""

import pytest

from etp_exp import report
from etp_exp.records import BudgetInfo
from etp_exp.report.collecting import collect
from tests.report.fabricated import FAILED, MISSING, columns, sample, texts, write

CRASHING = [1] + [FAILED] * 9
SOUND = list(range(100, 110))


def on_six(**results):
    return [sample(name, f"i{at}", each) for at in range(6) for name, each in results.items()]


def test_a_solver_that_mostly_crashes_leads_nowhere(make, tmp_path):
    samples = on_six(crashing=CRASHING, sound=SOUND)
    assert texts(make("results", *samples).rows)[0] == ["i0", "!1 (1.0) ‡9", "100 (!104.5)"]
    assert texts(make("results", *samples).footer) == [["Sum", "–", "600 (627.0)"]]
    assert texts(make("study", *samples).rows) == [["socha", "– ‡54", "!104.5"]]
    assert texts(make("ranks", *samples).rows) == [
        ["crashing", "2.00", "0", "0.031", "−1.00", "worse"],
        ["sound", "1.00", "6", "0.031", "+1.00", "better"],
    ]
    assert texts(make("wins", *samples).rows)[0] == ["crashing", "–", "0/0/6"]
    row = texts(make("tests", *samples).rows)[0]
    assert (row[3:6], row[-2:]) == (["–"] * 3, ["0.90", "win"])
    assert texts(make("feasibility", *samples).rows)[0][1] == "10% ‡9"
    assert texts(make("unplaced", *samples).rows)[0][2:4] == ["0.00", "1/10 ‡9"]
    assert texts(make("overview", *samples).rows)[0][1:] == ["10% ‡54", "–", "2.00", "90%"]
    assert report.summary(tmp_path).startswith("socha: sound leads crashing, and is significantly")


def test_a_failed_run_ranks_after_even_an_invalid_timetable(make):
    invalid = sample("b", "x", [-9] * 4, hard={"clash": 5})
    assert texts(make("tests", sample("a", "x", [FAILED] * 4), invalid).rows)[0][-1] == "win"


def test_one_crash_is_better_than_never_being_feasible(make):
    table = make("results", sample("a", "x", [5, 5, FAILED]), sample("b", "x", [9, -1, -1]))
    assert [entry.bold for entry in table.rows[0]] == [False, True, False]


def test_missing_runs_are_no_failures_and_only_common_seeds_are_compared(make, tmp_path):
    """Seed 3 is hard, and only `a` has done it."""
    samples = on_six(a=[10, 10, 1000], b=[20, 20, MISSING])
    assert texts(make("results", *samples).rows)[0] == ["i0", "!10 (340.0)", "20 (20.0) §1"]
    assert texts(make("study", *samples).rows)[0][1] == "!340.0"
    assert texts(make("tests", *samples).rows)[0][1:3] == ["20.0 §1", "10.0"]
    assert texts(make("ranks", *samples).rows)[0][:2] == ["a", "1.00"]
    for kind in ("results", "study", "tests", "wins", "ranks", "pairs", "overview"):
        assert "on the seeds that they all have" in " ".join(make(kind, *samples).notes), kind
    assert "Mean cost: 10.0 for a and 20.0 for b." in report.summary(tmp_path)


def test_an_algorithm_that_has_not_begun_does_not_stop_the_others_being_ranked(make):
    table = make("ranks", *on_six(a=[1], b=[2], c=[MISSING]))
    assert [row[:2] for row in texts(table.rows)] == [["a", "1.00"], ["b", "2.00"]]


@pytest.mark.parametrize("measure", ["seconds", "iterations", "seconds_to_best"])
def test_giving_up_early_is_no_way_to_be_fast(make, measure):
    quick = {"seconds": 1.0, "iterations": 1, "seconds_to_best": 1.0}
    samples = [sample("quits", "x", [-1] * 4, **quick), sample("solves", "x", [5] * 4)]
    assert [e.bold for e in make("results", *samples, measure=measure).rows[0]] == [0, 0, 1]
    assert texts(make("tests", *samples, measure=measure).rows)[0][-1] == "win"
    samples[1] = sample("solves", "x", [-7] * 4)
    assert texts(make("tests", *samples, measure=measure).rows)[0][-2] == "0.50"


def test_success_rate_expected_running_time_and_par10(make):
    """Two runs took 10 s, one gave up after 40 s of its 60, and one crashed."""
    runs = sample("a", "x", [1, 1], seconds=10.0)
    runs += sample("a", "x", [-1, FAILED], seconds=40.0, first_seed=3)
    table = make("runtime", runs, sample("b", "x", [-1] * 4), measure="seconds")
    assert texts(table.rows) == [["x", "50% ‡1", "60.00", "305.0", "0%", "∞", "600.0"]]
    counted = sample("a", "x", [1, -1], iterations=70, budget=BudgetInfo(None, iterations=100))
    assert texts(make("runtime", counted, measure="iterations").rows) == [
        ["x", "50%", "140", "535"]
    ]


def test_a_p_value_stands_beside_the_direction_that_it_tests(make, tmp_path):
    """`often` is a little better on 16 instances, and far worse on 14."""
    costs = [[900 - n, 1100] for n in range(1, 17)] + [[9000, 9100]] * 14
    samples = [sample("often", f"i{at}", each) for at, each in enumerate(costs)]
    samples += [sample("much", f"i{at}", [900, 1100]) for at in range(30)]
    table = make("ranks", *samples)
    often, much = texts(table.rows)
    assert (often[1], often[4]) == ("1.47", "−0.42")
    assert (much[1], much[4:]) == ("1.53", ["+0.42", "better"])
    assert "favours much over often, although their mean ranks do not" in " ".join(table.notes)
    assert "no clear leader" in report.summary(tmp_path)


def test_the_verdict_on_a_pair_does_not_follow_the_others_ranks(make):
    """Others that lie between the two push their mean ranks apart, which sways Nemenyi's test."""
    pair = {"a": [10] * 10, "b": [20] * 10}
    found = {}
    for place, costs in {"between": (12, 14, 16), "behind": (30, 40, 50)}.items():
        samples = columns(**pair, **{f"other{cost}": [cost] * 10 for cost in costs})
        for test in ("holm", "nemenyi"):
            rows = texts(make("pairs", *samples, post_hoc=test).rows)
            found[place, test] = next(row[5:] for row in rows if row[:2] == ["a", "b"])
    assert (
        found["between", "holm"] == found["behind", "holm"] == ["+1.00", "0.002", "0.020", "better"]
    )
    assert found["between", "nemenyi"][-1] == "better"
    assert found["behind", "nemenyi"][-1] == "no difference shown"


def test_three_seeds_are_too_few_and_no_tie(make, tmp_path):
    samples = sample("a", "x", [410, 416, 422]), sample("b", "x", [48, 49, 50])
    for kind in ("tests", "wins"):
        table = make(kind, *samples)
        assert table.rows[0][-1].text == "too few runs"
        assert "needs 4 runs of each algorithm" in " ".join(table.notes)
    assert report.table(tmp_path, "wins")["b ties"][0] == 0
    lines = report.summary(tmp_path).splitlines()
    assert lines[0] == "socha: b leads a, but there are too few runs to tell."
    assert lines[1].strip() == "Mean cost: 49.0 for b and 416.0 for a."
    assert "needs 4 seeds" in lines[2]


def test_the_best_mean_rank_is_no_lead_if_it_only_loses_significantly(make, tmp_path):
    near, nearer = [10, 12, 14, 16, 18, 20], [9, 11, 13, 15, 17, 19]
    costs = {"x": (nearer, near), "y": (nearer, near), "z": ([*range(21, 27)], near)}
    make("wins", *(sample(a, i, pair[n]) for n, a in enumerate("ab") for i, pair in costs.items()))
    assert report.summary(tmp_path).splitlines()[0] == (
        "socha: no clear leader. a has the best mean rank, but b has the lower mean, the smaller "
        "mean gap and more significant wins."
    )


def test_holms_correction_counts_in_the_runs_needed(make):
    table = make("tests", *on_six(a=[1, 2, 3, 4], b=[5, 6, 7, 8]))
    assert {row[-1].text for row in table.rows} == {"too few runs"}
    assert "needs 5 runs of each algorithm" in " ".join(table.notes)


def test_too_few_instances_are_named_too(make):
    table = make("ranks", *columns(a=[1] * 5, b=[2] * 5))
    assert table.rows[0][-1].text == "too few instances"
    assert "needs 6 instances on which" in " ".join(table.notes)


def test_the_plan_warns_of_too_few_seeds():
    (text,) = report.plan_warnings({}, 2, 4, {"one": 1, "socha": 11, "lewis": 60})
    assert text.endswith("needs 6 seeds on socha and 7 seeds on lewis")
    assert report.plan_warnings({}, 1, 1, {"socha": 11}) == []
    assert report.plan_warnings({"alpha": 0.2}, 2, 3, {"one": 1}) == []


def test_the_summary_of_one_algorithm_gives_its_mean_with_an_interval(tmp_path):
    write(tmp_path, sample("a", "x", [0, 10] * 50))
    assert report.summary(tmp_path) == (
        "socha: a averages 5.0 in cost, with a 95% interval from 3.3 to 6.7."
    )


def test_the_summary_names_no_leader_among_equals(tmp_path):
    lines = report.summary(write(tmp_path, *on_six(a=[0] * 5, b=[0] * 5))).splitlines()
    assert lines[0] == "socha: a and b are level in mean rank."
    assert lines[1].strip() == "Mean cost: 0.0 for a and 0.0 for b."
    assert "No difference is shown on 6" in lines[2] and len(lines) == 3


@pytest.mark.parametrize(("measure", "more"), [("cost", ", but b comes nearest"), ("seconds", "")])
def test_nobody_leads_where_no_run_is_feasible(tmp_path, measure, more):
    write(tmp_path, sample("a", "x", [-9, FAILED]), sample("b", "x", [-1, -1]))
    assert report.summary(tmp_path, measure=measure).startswith(f"socha: no run is feasible{more}.")


def test_the_summary_keeps_feasibility_apart_from_cost_and_names_every_caveat(tmp_path):
    short = {"budget": BudgetInfo(5.0)}
    write(
        tmp_path,
        *(sample("a", "x", [10, 10]), sample("b", "x", [5, 5], **short)),
        *(sample("a", "y", [10, 10]), sample("b", "y", [-1, FAILED], **short)),
    )
    text = report.summary(tmp_path)
    for expected in [
        "Mean cost: 10.0 for a and 5.0 for b. These means cover only the 1 of 2 instances",
        "Feasible runs: 2 of 4 for b",
        "ranked last: 1 of 8 runs (1 by b)",
        "had different limits",
    ]:
        assert expected in text


def test_each_caption_names_the_measure_of_its_figures(tmp_path):
    noted = {"notes": {"construction_steps": 77}}
    write(tmp_path, sample("a", "x", [5], **noted), report={"measure": "iterations"})
    files = report.table_files(collect(tmp_path))
    assert files["results_socha.md"].startswith("Iterations on socha")
    assert "| 1000 (1000) |" in files["results_socha.md"]
    assert files["construction_steps_socha.md"].startswith("Construction steps on socha")
    assert "| x | 77 |" in files["construction_steps_socha.md"]
    assert files["runtime_socha.md"].startswith("Iterations on socha: success rate")
