"""A user's own type of problem, whose costs are pairs of infeasibility and objective."""

import pytest

import etp_exp
from etp_exp import report
from etp_exp.report.collecting import collect
from etp_exp.report.settings import TABLES
from etp_exp.report.stats.scores import Scores
from tests.report.fabricated import FAILED, pairs, sample, texts, write

SAMPLES = [
    pairs("a", "x", [(2, 1410), (3, 10)]),
    pairs("b", "x", [(2, 1500), (2, 1600)]),
    pairs("a", "y", [(0, 50), (0, 70)]),
    pairs("b", "y", [(0, 900), (1, 0)]),
]


def test_a_table_shows_the_pair_and_bold_follows_its_order(make):
    table = make("results", *SAMPLES)
    assert texts(table.rows) == [
        ["x", "!(2, 1410) / (2.5, 710.0)", "(2, 1500) / !(2.0, 1550.0)"],
        ["y", "!(0, 50) / (0.0, 60.0)", "(0, 900) / (0.5, 450.0)"],
    ]
    assert texts(table.footer)[0][1] == "(2, 1460) / (2.5, 770.0)"
    assert texts(make("study", *SAMPLES).rows) == [["socha", "!(1.2, 385.0)", "(1.2, 1000.0)"]]
    assert texts(make("overview", *SAMPLES).rows)[0][2] == "(1.2, 385.0)"
    assert texts(make("unplaced", *SAMPLES).rows)[0][1:3] == ["2", "2.50"]


def test_the_mean_infeasibility_decides_and_not_the_share_of_infeasible_runs(make):
    samples = pairs("a", "x", [(0, 1), (0, 1), (30, 1)]), pairs("b", "x", [(1, 5)] * 3)
    assert texts(make("results", *samples).rows)[0][2] == "(1, 5) / !(1.0, 5.0)"


def test_cost_orders_the_infeasible_runs_but_a_pair_is_never_one_number(make):
    samples = [
        pairs(name, "x", [(2, low + n) for n in range(8)]) for name, low in [("a", 10), ("b", 90)]
    ]
    assert texts(make("tests", *samples).rows) == [
        ["x", "(2.0, 93.5)", "(2.0, 13.5)", "–", "–", "–", "<0.001", "<0.001", "0.00", "loss"]
    ]


def test_runs_rank_as_their_records_do(tmp_path):
    one_level = sample("a", "z", [7, 3, -2, -1, FAILED])
    one_level += sample("a", "z", [5], first_seed=6, feasible=False, hard={"clash": 1})
    for each in collect(
        write(tmp_path, one_level, pairs("a", "x", [(2, 9), (2, 3), (0, 99), FAILED]))
    ):
        ranks = sorted(run.record.rank for run in each.recorded)
        assert sorted(Scores(each).run_keys) == ranks


def test_the_summary_gives_pairs_though_no_run_is_feasible(tmp_path):
    lines = report.summary(write(tmp_path, *SAMPLES[:2])).splitlines()
    assert lines[0].startswith("socha: b leads a")
    assert "(2.0, 1550.0) for b and (2.5, 710.0) for a" in lines[1]


@pytest.mark.parametrize("kind", sorted(set(TABLES) - {"published", "sweep"}))
def test_every_table_is_made_and_speaks_of_no_events(tmp_path, kind):
    latex = report.table(write(tmp_path, *SAMPLES), kind, format="latex")
    assert r"\toprule" in latex
    assert not {"events", "stemming", "rooms"} & set(latex.lower().split())


def test_the_instances_have_what_the_type_describes(make):
    table = make("instances", *SAMPLES)
    assert [column.title for column in table.columns] == ["Instance", "Shifts", "Limit"]
    assert texts(table.rows)[0] == ["x", "12", "60 s"]


def test_runs_csv_has_both_levels_and_gives_the_same_table(tmp_path):
    folder = report.write(write(tmp_path, *SAMPLES), plots=False)
    runs = etp_exp.load_runs(tmp_path)
    assert runs[["infeasibility", "objective"]].values.tolist()[:2] == [[2, 1410], [3, 10]]
    assert runs["cost"].isna().tolist() == (runs["infeasibility"] > 0).tolist()
    again = report.table(folder / "runs.csv", "results", format="latex")
    assert again == (folder / "results_socha.tex").read_text()


def test_published_pairs_stand_beside_ours(make):
    samples = [
        pairs("a", name, [levels], dataset="xhstt", info={"benchmark": f"xhstt/{name}"})
        for name, levels in [("AU-BG-98", (0, 160)), ("UK-SP-06", (5, 1000))]
    ]
    assert texts(make("published", *samples, published=("teixeira2018",)).rows) == [
        [
            "AU-BG-98",
            "(0, 160) / (0.0, 160.0)",
            "+32 (+25.0%)",
            "– / (3, 514)",
            "(0, 0)",
            "(0, 128)",
        ],
        ["UK-SP-06", "(5, 1000) / (5.0, 1000.0)", "(+3, −410)", "–", "(0, 0)", "(2, 1410)"],
    ]
    figures = report.published("xhstt").loc["UK-SP-06"]
    assert (figures["best_known.infeasibility"], figures["best_known"]) == (2, 1410)
