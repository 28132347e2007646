from dataclasses import replace

import pytest

from etp_exp import records, report
from etp_exp.datasets import published
from etp_exp.records import BudgetInfo
from etp_exp.report.render.latex import table_latex
from etp_exp.report.render.markdown import table_markdown
from etp_exp.report.settings import TABLES
from etp_exp.report.tables import MAKERS
from tests.report.fabricated import FAILED, MISSING, columns, sample, texts, write


def test_every_kind_that_a_config_may_name_has_a_maker():
    assert set(MAKERS) == set(TABLES)


def test_bold_marks_best_and_mean_each_on_its_own_and_a_proven_bound_has_a_column(make):
    table = make(
        "results",
        *(sample("a", "x", [10, 13]), sample("b", "x", [5, 30])),
        *(sample("a", "y", [7, 9]), sample("b", "y", [4, 4], lower_bound=4)),
    )
    assert texts(table.rows) == [
        ["x", "10 (!11.5)", "!5 (17.5)", "–"],
        ["y", "7 (8.0)", "!4 (4.0) *", "4"],
    ]
    assert table.columns[-1].title == "Proven bound"
    assert "| 10 (**11.5**) | **5** (17.5) |" in table_markdown(table)
    assert r"10 (\textbf{11.5}) & \textbf{5} (17.5) &" in table_latex(table, "t")
    assert texts(table.footer) == [["Sum", "17 (19.5)", "9 (21.5)", ""]]
    assert "2 runs per instance, with a limit of 60 s." in table.caption


def test_infeasible_failed_and_missing_runs_are_counted_and_never_averaged(make):
    mixed, dear = [10, -2, FAILED, MISSING], [500] * 4
    table = make(
        "results", sample("a", "x", mixed), sample("b", "x", dear), sample("c", "x", [-1] * 4)
    )
    assert texts(table.rows) == [["x", "!10 (10.0) †1 ‡1 §1", "500 (!500.0)", "– †4"]]
    assert "3 to 4 runs of 4 planned" in table.caption


def test_further_statistics_come_on_request_and_a_single_run_has_no_spread(make):
    samples = sample("a", "x", [1, 2, 6]), sample("a", "y", [4, MISSING, MISSING])
    table = make("results", *samples, statistics=("sd", "median", "ci"))
    assert [row[2:] for row in texts(table.rows)] == [
        ["2.6", "2.0", "–"],
        ["–", "4.0", "–"],
    ]


def on_another_machine(run):
    return replace(run, provenance=replace(run.provenance, host="other"))


def test_the_caption_names_the_itc_allowance_and_its_source(make):
    official, estimated = (
        BudgetInfo(340, 2, None, 170, "official"),
        BudgetInfo(500, 2, None, 250, "estimated"),
    )
    samples = (
        sample("a", "x", [1], budget=official),
        [on_another_machine(run) for run in sample("a", "x", [3], budget=estimated, first_seed=2)],
    )
    caption = make("results", *samples).caption
    assert "2 runs per instance, with a limit of 2 × ITC." in caption
    assert "170 s (official) and 250 s (estimated, not official)" in caption


def test_our_runs_stand_beside_the_paper_and_the_best_known(make):
    table = make("published", sample("e2sa", "hard01", [206, 300]), published=("mauritsius2021",))
    assert texts(table.rows) == [["hard01", "206 (253.0)", "+103 (+100%)", "139 (280)", "103"]]
    assert [column.subtitle for column in table.columns[1:4]] == ["60 s", "", "120/600/1000 s"]
    assert "Legowo (2021), IJICIC 17(2), Table 3" in " ".join(table.notes)


def test_each_formulation_has_its_own_figures_and_bounds(make):
    def table(dataset, formulation, cost):
        info = {"options": {"formulation": formulation}}
        runs = sample("a", "comp05", [cost], dataset=dataset, info=info)
        return make("published", runs, published=("bellio2016",))

    ud2, ud3 = table("itc2007_cb", "UD2", 250), table("itc2007_cb_ud3", "UD3", 330)
    assert texts(ud2.rows)[0][-2:] == ["247", "284"] and "under UD2" in ud2.caption
    assert texts(ud2.rows)[0][3] != texts(ud3.rows)[0][3]
    info = {"options": {"formulation": "UD2", "weights": {"windows": 1}}, "benchmark": None}
    own = make("results", sample("a", "comp05", [9], dataset="mine", info=info))
    assert "mine (own objective)" in own.caption and "UD2" not in own.caption
    assert "Lower bound" not in [column.title for column in ud3.columns]


def test_carter_costs_are_per_student(make):
    runs = sample("a", "sta-f-83", [95947, 96558], dataset="carter", info={"cost_divisor": 611})
    table = make("published", runs, published=("lei18",))
    assert texts(table.rows) == [["sta-f-83", "157.03 (157.53)", "0.00", "(157.03)", "157.03"]]


def test_without_a_best_known_the_gap_is_between_means(make):
    table = make("published", sample("megd", "exam_comp_set2", [500, 510], dataset="itc2007_exam"))
    (row,) = texts(table.rows)
    assert (row[2], row[3], row[-1]) == ("+28.5%", "420 (433.5)", "393.1")


@pytest.mark.parametrize(
    ("info", "reason"),
    [
        ({"benchmark": None}, "not that of any benchmark"),
        ({"synthetic": True}, "synthetic instances have none"),
        ({"goal": "periods"}, "fewest periods"),
        ({"benchmark": None, "options": {"weights": {"single": 2}}}, "weights of its own"),
    ],
)
def test_what_is_not_the_benchmark_gets_no_published_figure_and_the_reason(make, info, reason):
    table = make(
        "published", sample("e2sa", "hard01", [9], info=info), sample("e2sa", "easy01", [1])
    )
    assert set(texts(table.rows)[0][2:]) == {"–"}
    assert "–" not in texts(table.rows)[1]
    assert reason in " ".join(table.notes)


def test_a_note_stands_beside_the_papers_count(make):
    noted = {"dataset": "itc2007_exam", "notes": {"discovered_constraints": 21}}
    samples = (
        sample("sa", "exam_comp_set3", [9], **noted),
        sample("hc", "exam_comp_set3", [9], dataset="itc2007_exam"),
    )
    table = make("published", *samples, measure="notes.discovered_constraints")
    assert texts(table.rows) == [["exam_comp_set3", "21", "19"]]


def test_the_goal_of_feasibility_is_measured_in_unplaced_events(make):
    runs = sample("hsa", "big_6", [0, -3, -6], dataset="lewis", info={"goal": "feasibility"})
    assert texts(make("results", runs).rows) == [["big_6", "0 (3.00)"]]
    table = make("unplaced", runs, published=("tuga2007",))
    assert texts(table.rows) == [["big_6", "0", "3.00", "1/3", "60.00", "5 (8.45)"]]


def test_breaking_hard_constraints_is_no_way_to_place_every_event(make):
    lewis = {"dataset": "lewis", "info": {"goal": "feasibility"}}
    cheat = sample("a", "x", [0], feasible=False, hard={"clash": 1}, **lewis)
    assert texts(make("results", cheat, sample("b", "x", [-9], **lewis)).rows) == [
        ["x", "– †1", "!9 (9.00)"]
    ]


def test_feasibility_rate_and_time(make):
    table = make("feasibility", sample("a", "x", [1, 1, -1, FAILED]))
    assert texts(table.rows) == [["x", "50% ‡1", "0.5000"]]


def test_a_study_has_a_dash_unless_every_run_is_feasible_and_the_papers_row_only_if_complete(make):
    names = sorted(published.instances("socha"))
    samples = [
        sample(a, name, [-1 if (a, name) == ("a", "hard01") else 1]) for a in "ab" for name in names
    ]
    options = {
        "measure": "seconds_to_feasible",
        "published": ("goh2017_sample_all", "goh2017_count"),
    }
    assert texts(make("study", *samples, **options).rows) == [
        ["socha", "– †1", "!0.5000"],
        ["socha, published", "1.0923", "0.0326"],
    ]
    assert len(make("study", samples[0], **options).rows) == 1


def test_tests_rank_infeasible_runs_last_and_give_them_no_t_test(make):
    samples = [
        *(sample("a", "x", [1, 2, 3, 4, 5]), sample("b", "x", [6, 7, 8, 9, 10])),
        *(sample("a", "y", [-1] * 5), sample("b", "y", [900] * 5)),
        *(sample("a", "z", [0] * 5), sample("b", "z", [0] * 5)),
    ]
    table = make("tests", *samples)
    assert texts(table.rows) == [
        ["x", "8.0", "3.0", "–", "0.001", "0.001", "0.008", "0.024", "0.00", "loss"],
        ["y", "900.0", "– †5", "–", "–", "–", "0.008", "0.024", "1.00", "win"],
        ["z", "0.0", "0.0", "–", "–", "–", "1.000", "1.000", "0.50", "no difference shown"],
    ]
    assert table.footer[0][-1].text == "1/1/1"
    assert texts(make("wins", *samples[:2]).rows) == [["a", "–", "1/0/0"], ["b", "0/0/1", "–"]]


def test_friedmans_p_is_in_no_algorithms_row_but_stays_in_the_csv_file(make, tmp_path):
    table = make("ranks", *columns(a=[1] * 7, b=[2] * 7, c=[3] * 7))
    assert texts(table.rows) == [
        ["a", "1.00", "7", "b and c"],
        ["b", "2.00", "0", "c"],
        ["c", "3.00", "0", "–"],
    ]
    assert "p < 0.001. Kendall's W is 1.00" in " ".join(table.notes)
    frame = report.table(tmp_path, "ranks")
    assert frame["p (Friedman)"].lt(0.001).all()
    assert frame["Nemenyi's p b"][0] == pytest.approx(0.147, abs=0.001)


def test_instance_statistics_with_the_stemming_time_and_its_share(make):
    table = make("instances", sample("a", "x", [1]))
    assert texts(table.rows) == [["x", "400", "10", "0.250", "0.0600", "60 s", "0.1000"]]


def test_the_steps_of_a_construction_that_failed_are_not_averaged_in(make):
    runs = sample("a", "x", [-1, -2], notes={"construction_steps": 99})
    table = make("results", runs, measure="notes.construction_steps")
    assert texts(table.rows) == [["x", "– †2"]]


def test_the_legend_admits_that_unplaced_events_decide_before_the_mean(make):
    table = make("results", sample("a", "x", [10, -9]), sample("b", "x", [50, -1]))
    assert texts(table.rows) == [["x", "!10 (10.0) †1", "50 (!50.0) †1"]]
    assert "by how infeasible the runs are. Only then does the mean" in table.notes[1]


def test_a_study_says_so_where_a_published_limit_is_unknown(make):
    samples = [sample("a", name, [1]) for name in published.instances("socha")]
    assert make("study", *samples, published=("obit2017",)).notes[-1].endswith("limit: unknown.")


def test_a_cost_is_never_shown_with_an_interval_that_reaches_below_0(make):
    table = make("results", sample("a", "x", [0] * 20 + [1] * 9 + [90]), statistics=("ci",))
    assert table.rows[0][2].text.startswith("[0.0, ")


def test_the_protocol_has_the_clock_the_cores_and_the_failed_attempts(tmp_path):
    setups = {"a": {"clock": "cpu"}, "b": {"clock": "wall", "cores": 4}, "old": {}}
    samples = [
        [
            replace(run, algorithm=replace(run.algorithm, **setup))
            for run in sample(name, "x", [1, 2])
        ]
        for name, setup in setups.items()
    ]
    write(tmp_path, *samples)
    (crash,) = sample("a", "x", [FAILED])
    crash = replace(crash, provenance=replace(crash.provenance, started="2025-01-01"))
    records.write_record(tmp_path / "set_aside/failed-1", crash)
    frame = report.table(tmp_path, "protocol").fillna("")
    assert frame[["Clock", "Cores", "Earlier attempts Failed"]].values.tolist() == [
        ["CPU", 1, 1],
        ["wall", 4, 0],
        ["", 1, 0],
    ]


def test_a_papers_table_from_our_reading_names_the_literal_config(tmp_path):
    ours = {"stage": "etp_exp.algorithms.E2SA"}
    samples = [sample(name, "hard01", [300], **ours) for name in ("e2sa", "e2sa_literal", "tssp")]
    samples.append(sample("sa", "hard01", [300], stage="mine.Annealing"))
    asked = {"kind": "published", "name": "table3", "published": ["mauritsius2021"]}
    folder = report.write(write(tmp_path, *samples, report={"tables": [asked]}), plots=False)
    text = (folder / "table3_socha.tex").read_text()
    assert r"e2sa departs from the method as its paper prints it. The config e2sa\_literal" in text
    assert text.count("departs") == 1
    assert "departs" not in report.table(tmp_path, **asked, algorithms="*literal", format="latex")


def test_among_very_many_algorithms_only_the_leader_is_paired_with_each_other(tmp_path):
    """Holm's correction is still for all 300 pairs, which 14 instances just pass."""
    write(tmp_path, *columns(**{f"a{n}": [100 - n] * 14 for n in range(25)}))
    pairs = report.table(tmp_path, "pairs")
    assert pairs["Favoured"].tolist() == ["a24"] * 24
    assert pairs["Wilcoxon Holm"].tolist() == pytest.approx([300 * 2 / 2**14] * 24)
    assert report.summary(tmp_path).startswith("socha: a24 leads a23, and is significantly better")


def test_an_itc2019_file_known_by_name_is_unconfirmed_and_its_best_known_second_hand(make):
    runs = sample("a", "agh-fal17", [200_000], dataset="itc2019", info={"unconfirmed": True})
    table = make("published", runs)
    assert texts(table.rows)[0][-4:] == ["186200", "146992", "1999", "117627"]
    assert "The file of agh-fal17 is unconfirmed" in " ".join(table.notes)
    assert "best known: a second-hand copy" in " ".join(table.notes)
