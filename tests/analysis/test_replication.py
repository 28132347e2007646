"""The replication's verdicts on made-up runs, its plan, and its page against its kept runs."""

import sys
from pathlib import Path

import pandas as pd
import pytest

import etp_exp
from analysis import kept
from analysis.replication import __main__ as command
from analysis.replication import page
from analysis.replication.claims import CLAIMS, COMPARISONS
from analysis.replication.studies import STUDIES
from analysis.replication.verdicts import AlwaysFeasible, Beats, Reaches, StemsWithin, Verdict
from analysis.study import Study
from etp_exp.experiment import api
from tests.report.fabricated import FAILED, sample, write

HOLDS, FAILS, UNDECIDED = Verdict
LOW, HIGH = [1, 2, 3, 4, 5, 6], [11, 12, 13, 14, 15, 16]
EVERY_CLAIM = [claim for claims in CLAIMS.values() for claim in claims]


def row(algorithm, instance, seed, result, dataset="socha", seconds=10.0):
    """`result` is a cost and a time, a negative count of unplaced events, or FAILED."""
    feasible = result != FAILED and result >= 0
    value = result if feasible else None
    return {
        **{"dataset": dataset, "instance": instance, "algorithm": algorithm, "seed": seed},
        **{"status": FAILED if result == FAILED else "ok", "feasible": feasible},
        **{"unplaced": None if result == FAILED else max(-result, 0), "cost": value},
        **{"seconds_to_feasible": value, "seconds": value, "stemming_seconds": 0.06},
        **{"budget_seconds": seconds, "budget_iterations": None, "starved": False},
        **{"commit": "0123456789", "cpu": "CPU"},
    }


def duel(*instances):
    return pd.DataFrame(
        row(name, f"i{at}", seed, result)
        for at, pair in enumerate(instances)
        for name, results in zip(("new", "old"), pair, strict=True)
        for seed, result in enumerate(results)
    )


@pytest.mark.parametrize(
    ("instances", "verdict"),
    [
        ([([5], [6 + i]) for i in range(6)], HOLDS),
        ([(LOW, HIGH)] * 5, UNDECIDED),  # p is 0.0625, however clear each instance is
        ([([500], [-1 - i]) for i in range(6)], HOLDS),  # infeasible ranks last
        ([([5], [5])] * 9, UNDECIDED),
        ([(LOW, HIGH)], HOLDS),
        ([(LOW[:3], HIGH[:3])], UNDECIDED),
        ([(LOW, [FAILED] * 6)], HOLDS),
    ],
)
def test_a_comparison_is_decided_only_by_a_test_and_alike_both_ways(instances, verdict):
    runs = duel(*instances)
    assert Beats("new", "old")(runs).verdict == verdict
    assert Beats("old", "new")(runs).verdict == (FAILS if verdict == HOLDS else UNDECIDED)
    assert Beats("old", "new", seconds=11)(runs).verdict == UNDECIDED


def test_a_finding_says_what_was_seen_from_the_side_of_its_claim():
    finding = Beats("old", "new")(duel(([5, 6], [7, -1]), ([1, 3], [4, 4]), ([2], [2])))
    assert finding.summary == "better on 0, worse on 2 of 3"
    assert (finding.means, finding.feasible) == ("3 against 2, on 2", "4 of 5 against 5 of 5")


@pytest.mark.parametrize(
    ("excess", "seconds", "verdict"),
    [
        ([0] * 8, 600, UNDECIDED),
        ([-5] * 3, 600, UNDECIDED),
        (range(-12, -4), 60, HOLDS),
        (range(5, 13), 60, UNDECIDED),
        (range(5, 13), 600, FAILS),
        ([-10_000] * 8, 600, FAILS),  # infeasible
    ],
)
def test_only_runs_as_long_as_a_papers_refute_its_figures(excess, seconds, verdict):
    means = etp_exp.report.published("itc2007_pe")["mauritsius2021.mean"]
    runs = pd.DataFrame(
        row("e2sa", name, 1, round(mean) + more if more else mean, "itc2007_pe", seconds)
        for (name, mean), more in zip(means[means > 50].items(), excess, strict=False)
    )
    assert Reaches("e2sa", "mauritsius2021", 600)(runs).verdict == verdict


def test_unplaced_events_stand_beside_a_papers_fractional_means():
    results = {"small_8": -2, "small_9": -3}  # it has 1.9 and 3.85
    runs = pd.DataFrame(row("hsa", name, 1, each, "lewis") for name, each in results.items())
    finding = Reaches("hsa", "tuga2007", 1000, "unplaced")(runs)
    assert (finding.summary, finding.means) == ("better on 1, worse on 1 of 2", "2.5 against 2.88")


@pytest.mark.parametrize(
    ("feasible", "total", "seconds", "verdict"),
    [
        (59, 59, 0, HOLDS),
        (58, 58, 0, UNDECIDED),
        (999, 1000, 0, UNDECIDED),
        (0, 72, 0, FAILS),
        (0, 72, 11, UNDECIDED),
    ],
)
def test_a_claim_about_every_run_needs_enough_and_no_exception(feasible, total, seconds, verdict):
    runs = pd.DataFrame(row("a", "i", n, 0 if n < feasible else -1) for n in range(total))
    assert AlwaysFeasible("a", seconds)(runs).verdict == verdict


def test_stemming_is_held_against_the_given_limit():
    runs = pd.DataFrame(row("a", f"i{n}", 1, 0) for n in range(60))
    assert StemsWithin("a", 0.01, {"socha": 7})(runs).verdict == HOLDS
    assert StemsWithin("a", 0.01, {"socha": 5})(runs).verdict == FAILS


@pytest.fixture(scope="module")
def planned():
    """Each study's real plan, in which an algorithm that is named earlier is always better."""
    grids, runs = [], {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(api, "drive", lambda grid, _: grids.append(grid))
        for study in STUDIES:
            study.run(Path("unused"))
    for study, grid in zip(STUDIES, grids, strict=True):
        runs[study.name] = pd.DataFrame(
            row(entry.algorithm.name, name, seed, 10 * at + seed + 1, dataset, limit)
            for dataset, names in grid.names.items()
            for name in names
            for at, entry in enumerate(grid.algorithms)
            for limit in [grid.budget(dataset, name, entry).seconds or 1]
            for seed in grid.config.seeds
        )
    return runs


def test_every_claim_has_runs_enough_for_its_test_to_be_significant(planned):
    for claim in EVERY_CLAIM:
        for judge in filter(None, [claim.printed, claim.ours]):
            runs = claim.runs(planned, judge)
            instances = kept.pooled(runs)["instance"].nunique()
            if isinstance(judge, AlwaysFeasible | StemsWithin):
                assert judge(runs).verdict == HOLDS, claim
            else:
                assert instances >= 6 or (instances == 1 and runs["seed"].nunique() >= 4), claim
    for comparison in COMPARISONS:
        runs = comparison.runs(planned)
        assert runs["budget_seconds"].nunique() == 1
        assert kept.pooled(runs)["instance"].nunique() >= 10  # Holm's correction over 15 pairs


def test_no_study_is_said_to_cost_more_than_its_limits_allow(planned):
    assert all(s.minutes <= planned[s.name]["budget_seconds"].sum() / 60 for s in STUDIES)
    assert sum(study.minutes for study in STUDIES) < 150


def test_the_command_keeps_a_papers_runs_and_writes_the_page_once_all_are_kept(
    planned, tmp_path, monkeypatch, capsys
):
    def run(study, folder, *_):
        samples = [sample("constructive_heuristic", name, [0] * 30) for name in ("a", "b")]
        samples += [sample("constructive_heuristic", "c", [-3] * 9, dataset="itc2007_pe")]
        return etp_exp.load_runs(write(folder, *samples))

    def main(*words):
        places = [f"--{key}={tmp_path / key}" for key in ("output", "kept", "page")]
        monkeypatch.setattr(sys, "argv", ["replication", *words, *places])
        assert command.main() == 0
        return capsys.readouterr().out

    monkeypatch.setattr(Study, "run", run)
    printed = main("construction")
    assert "**holds**: 60 of 60 runs" in printed and "**does not hold**: 0 of 9 runs" in printed
    assert "Still to run: goh_feasibility" in printed and not (tmp_path / "page").exists()
    assert kept.read(tmp_path / "kept")["construction"]["stemming_seconds"].eq(0.06).all()
    for name in planned.keys() - {"construction"}:
        planned[name].query("seed < 5").to_csv(tmp_path / f"kept/{name}.csv.gz", index=False)
    main("--page-only")
    text = (tmp_path / "page").read_text()
    assert (
        "| Goh | Sampling saves time | **does not hold**: better on 0, worse on 55 of 55 |" in text
    )
    assert "| `e2sa` | 3.00 | 18 of 18 | 12.0 | 12.0 | 12.0 | sa, megd and cpsat_sa |" in text
    assert len(list(tmp_path.glob("replication_*.svg"))) == text.count(".svg)") == 3


def test_instances_shortens_a_study(monkeypatch):
    grids = []
    monkeypatch.setattr(api, "drive", lambda grid, _: grids.append(grid))
    monkeypatch.setattr(sys, "argv", ["replication", "goh_sar", "--instances", "2", "--dry-run"])
    assert command.main() == 0
    names = [[name for each in grid.names.values() for name in each] for grid in grids]
    assert names == [["easy01", "easy02"]]


def test_the_page_agrees_with_the_kept_runs():
    runs, text = kept.read(kept.FOLDER), page.PAGE.read_text(encoding="utf-8")
    assert text == page.page_text(runs), "run python -m analysis.replication --page-only"
