"""The replication's verdicts on made-up runs, its plan, and its page against its kept runs."""

import math
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import etp_exp
from analysis import kept
from analysis.replication import __main__ as command
from analysis.replication import claims, page
from analysis.replication.change import mean_change
from analysis.replication.studies import STUDIES
from analysis.replication.verdicts import (
    AlwaysFeasible,
    Beats,
    Reaches,
    StemsWithin,
    Verdict,
    limit_on,
)
from analysis.study import Study
from etp_exp.experiment import api
from tests.report.fabricated import FAILED, sample, write

HOLDS, FAILS, TOO_SMALL, UNDECIDED = Verdict
LOW, HIGH = [1, 2, 3, 4, 5, 6], [11, 12, 13, 14, 15, 16]
EVERY_CLAIM = [claim for of_paper in claims.CLAIMS.values() for claim in of_paper]
EVERY_TRIAL = [trial for claim in EVERY_CLAIM for trial in (claim.printed, claim.ours) if trial]
HYBRID_NOTES = {
    "notes.start": "base_model",
    "notes.submodels_tried": 10,
    "notes.submodels_improved": 4,
    "notes.submodels_optimal": 1,
    "notes.submodel_budget_share": 0.3,
    "notes.submodel_setup_share": 0.05,
}


def row(algorithm, instance, seed, result, dataset="socha", seconds=10.0):
    """`result` is a cost and a time, a negative count of unplaced events, or FAILED."""
    feasible = result != FAILED and result >= 0
    value = result if feasible else None
    return {
        **{"dataset": dataset, "instance": instance, "algorithm": algorithm, "seed": seed},
        **{"status": FAILED if result == FAILED else "ok", "feasible": feasible},
        **{"unplaced": None if result == FAILED else max(-result, 0), "cost": value},
        **{"seconds_to_feasible": value, "seconds": seconds, "stemming_seconds": 0.06},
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
    ("instances", "verdict", "reverse"),
    [
        ([([50], [60 + i]) for i in range(6)], HOLDS, FAILS),
        ([([50], [40]), ([50], [70]), ([50], [60])], UNDECIDED, UNDECIDED),
        ([(LOW, HIGH)], HOLDS, FAILS),
        ([(LOW, HIGH), (HIGH, HIGH[::-1])], HOLDS, FAILS),  # seeds decide what two instances cannot
        ([([1], [11])], UNDECIDED, UNDECIDED),
        ([([5, 5], [5, 5])] * 9, TOO_SMALL, TOO_SMALL),
        ([([1000, 1003, 1001], [1002, 1000, 1001])] * 3, TOO_SMALL, TOO_SMALL),
        ([([1000, 1001, 1000], [1010, 1010, 1011])] * 3, TOO_SMALL, FAILS),  # real, but only 1%
        ([([500], [-1 - i]) for i in range(6)], HOLDS, FAILS),  # infeasible is worse
        ([(LOW, [FAILED] * 6)], HOLDS, FAILS),
        ([([-1] * 6, [-1] * 6)], FAILS, FAILS),
    ],
)
def test_a_comparison_is_decided_by_its_interval(instances, verdict, reverse):
    runs = duel(*instances)
    assert Beats("new", "old")(runs).verdict == verdict
    finding = Beats("old", "new")(runs)
    assert finding.verdict == reverse
    assert (finding.need is not None) == (reverse == UNDECIDED)
    assert Beats("old", "new", limits={"*": 11})(runs).verdict == UNDECIDED


def test_a_finding_says_what_was_seen_from_the_side_of_its_claim():
    finding = Beats("old", "new")(duel(([9, 9], [19, -1]), ([1, 3], [3, 7]), ([-1], [-2])))
    # The ratios are 2, 4, 2 and 2: the infeasible run counts as twice 19 + 1.
    assert finding.summary == (
        "the cost rises by 138% on average, and rises by 138% on the median instance; "
        "2 of 5 runs are infeasible, against 1"
    )
    assert finding.means == "5 against 2, on 1 of 3 instances"
    assert finding.feasible == "3 of 5 against 4 of 5"


def test_a_run_that_finds_no_timetable_takes_its_whole_limit():
    finding = Beats("new", "old", "seconds_to_feasible")(duel(([1] * 3, [-1] * 3)))
    assert finding.summary == "the time falls by 90%; 0 of 3 runs are infeasible, against 3"


def test_a_saving_that_is_too_small_says_how_small():
    finding = Beats("new", "old")(duel(([989] * 3, [999] * 3)))
    assert finding.summary == "it saves at most 1.0% of the cost"


@pytest.mark.parametrize("seeds", [1, 3])
def test_the_interval_of_a_change_keeps_its_level(seeds):
    rng, covered = np.random.default_rng(1), 0
    index = pd.MultiIndex.from_product([range(8), range(seeds)], names=["instance", "seed"])
    spreads = np.repeat(np.linspace(0.2, 2, 8), seeds)
    for _ in range(300):
        low, high = mean_change(pd.Series(rng.normal(0.3, spreads), index)).interval
        covered += low < 0.3 < high
    assert 0.92 <= covered / 300 <= 0.985


def test_an_undecided_comparison_asks_for_the_runs_that_would_decide_it():
    new, old = [99, 99, 99, 99], [79, 139, 89, 129]
    ratios = np.log(100 / (np.array(old) + 1))
    z = abs(ratios.mean()) / (ratios.std(ddof=1) / 2)
    need = Beats("new", "old")(duel((new, old))).need
    assert need.core_hours == pytest.approx((2.8 / z) ** 2 * 80 / 3600, rel=0.01)


@pytest.mark.parametrize(
    ("excess", "seconds", "verdict"),
    [
        ([0] * 8, 600, HOLDS),
        ([-5] * 3, 600, UNDECIDED),
        (range(-12, -4), 60, HOLDS),
        ([*range(-20, -9), 5000], 600, UNDECIDED),  # most are lower, but not their mean
        (range(25, 33), 60, UNDECIDED),
        (range(25, 33), 600, FAILS),
        ([-10_000] * 8, 600, FAILS),  # infeasible
    ],
)
def test_only_runs_as_long_as_a_papers_refute_its_figures(excess, seconds, verdict):
    means = etp_exp.report.published("itc2007_pe")["mauritsius2021.mean"]
    runs = pd.DataFrame(
        row("e2sa", name, 1, round(mean) + more if more else mean, "itc2007_pe", seconds)
        for (name, mean), more in zip(means[means > 20].items(), excess, strict=False)
    )
    assert Reaches("e2sa", "mauritsius2021", {"*": 600})(runs).verdict == verdict


@pytest.mark.parametrize(("scale", "verdict"), [(1, FAILS), (0.9, UNDECIDED)])
def test_each_instance_has_the_papers_own_limit(scale, verdict):
    limits = {"small_1": 200, "small_2": 200, "med_1": 400, "med_2": 400}
    limits |= {"big_1": 1000, "big_2": 1000 * scale}
    runs = pd.DataFrame(row("hsa", name, 1, -9, "lewis", limits[name]) for name in limits)
    finding = Reaches("hsa", "tuga2007", claims.TUGA_LIMITS, "unplaced")(runs)
    assert finding.verdict == verdict
    assert verdict == FAILS or finding.need.core_hours == pytest.approx(3200 / 3600)


def test_unplaced_events_stand_beside_a_papers_fractional_means():
    results = {"small_8": -2, "small_9": -3}  # it has 1.9 and 3.85
    runs = pd.DataFrame(row("hsa", name, 1, each, "lewis") for name, each in results.items())
    finding = Reaches("hsa", "tuga2007", {}, "unplaced")(runs)
    assert finding.summary == "better on 1 and worse on 1 of 2 instances"
    assert finding.means == "2.5 against 2.88"


def test_a_tie_reaches_a_table_but_does_not_beat_it():
    runs = pd.DataFrame(row("hsa", f"small_{n}", 1, 0, "lewis") for n in range(1, 9))
    assert Reaches("hsa", "lewis_iii", {}, "unplaced")(runs).verdict == HOLDS
    beaten = Reaches("hsa", "lewis_iii", {}, "unplaced", tolerance=0)(runs)
    assert (beaten.verdict, beaten.need.core_hours) == (UNDECIDED, math.inf)


@pytest.mark.parametrize(
    ("feasible", "total", "seconds", "verdict"),
    [
        (59, 59, 0, HOLDS),
        (58, 58, 0, UNDECIDED),
        (990, 1000, 0, HOLDS),
        (955, 1000, 0, UNDECIDED),
        (0, 72, 0, FAILS),
        (0, 72, 11, UNDECIDED),
    ],
)
def test_a_claim_about_every_run_needs_enough_of_them(feasible, total, seconds, verdict):
    runs = pd.DataFrame(row("a", "i", n, 0 if n < feasible else -1) for n in range(total))
    assert AlwaysFeasible("a", {"*": seconds})(runs).verdict == verdict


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
            row(entry.algorithm.name, name, seed, 10 * at + seed % 3 + 1, dataset, limit)
            for dataset, names in grid.names.items()
            for name in names
            for at, entry in enumerate(grid.algorithms)
            for limit in [grid.budget(dataset, name, entry).seconds or 1]
            for seed in grid.config.seeds
        ).assign(**HYBRID_NOTES)
    return runs


def test_every_claim_has_runs_enough_for_its_test_to_be_significant(planned):
    for trial in EVERY_TRIAL:
        runs = trial.runs(planned)
        if isinstance(trial.judge, AlwaysFeasible | StemsWithin):
            assert trial.finding(planned).verdict == HOLDS, trial
        elif isinstance(trial.judge, Reaches):
            assert runs["instance"].nunique() >= 6, trial
        else:
            assert len(runs.drop_duplicates(["instance", "seed"])) >= 5, trial


@pytest.mark.parametrize(
    ("studies", "limits", "instances"),
    [("lewis_limits", claims.TUGA_LIMITS, 18), ("socha_limits", claims.SOCHA_LIMITS, 11)],
)
def test_the_studies_at_a_papers_limits_have_them(planned, studies, limits, instances):
    runs = pd.concat(planned[name] for name in planned if name.startswith(studies))
    assert len(runs) == runs["instance"].nunique() == instances
    assert list(runs["budget_seconds"]) == [limit_on(name, limits) for name in runs["instance"]]


def test_no_study_is_said_to_cost_more_than_its_limits_allow(planned):
    assert all(s.minutes <= planned[s.name]["budget_seconds"].sum() / 60 for s in STUDIES)


def test_a_claim_is_not_judged_until_all_its_planned_runs_are_kept(planned):
    trial = claims.CLAIMS[claims.DIMITSAS][0].printed
    assert trial.finding(planned).verdict == HOLDS
    finding = trial.finding({name: planned[name] for name in planned.keys() - {"hybrid_printed_4"}})
    assert finding.verdict == UNDECIDED
    assert finding.need.core_hours == pytest.approx(40 / 60)


def test_the_command_keeps_a_studys_runs_and_writes_the_page_from_whatever_is_kept(
    planned, tmp_path, monkeypatch, capsys
):
    def run(study, folder, *_):
        samples = [sample("constructive_heuristic", "c", [-3] * 9, dataset="itc2007_pe")]
        return etp_exp.load_runs(write(folder, *samples))

    def main(*words):
        places = [f"--{key}={tmp_path / key}" for key in ("output", "kept", "page")]
        monkeypatch.setattr(sys, "argv", ["replication", *words, *places])
        assert command.main() == 0
        return (tmp_path / "page").read_text(encoding="utf-8")

    monkeypatch.setattr(Study, "run", run)
    text = main("construction")
    assert "**does not hold**: 0 of 9 runs" in text
    assert "1 of the papers' 25 claims are decided" in text
    assert "| HSA reaches Table 1 | As printed | 3.2 | The runs of `lewis_limits` that" in text
    assert "Still to run: goh_feasibility" in capsys.readouterr().out
    assert kept.read(tmp_path / "kept")["construction"]["stemming_seconds"].eq(0.06).all()
    for name in planned.keys() - {"construction"}:
        planned[name].to_csv(tmp_path / f"kept/{name}.csv.gz", index=False)
    text = main("--page-only")
    assert "not run yet" not in text
    assert "| Goh | Sampling saves time | **does not hold**: the time rises by " in text
    assert "| competition04 | 77 | 2 | 12 | 2 | 2 |" in text
    assert "| `cpsat_sa`, 600 s | 8 of 8 | 80 | 32 | 8 | 30% | 5.0% |" in text


def test_the_kept_runs_are_the_planned_ones_and_no_claim_mixes_processors(planned):
    def cells(runs):
        limits = runs["budget_seconds"].fillna(1).round(3)
        return sorted(zip(runs["instance"], runs["algorithm"], runs["seed"], limits, strict=True))

    runs = kept.read(kept.FOLDER)
    for name in planned.keys() & runs.keys():
        assert cells(runs[name]) == cells(planned[name]), name
    for trial in EVERY_TRIAL:
        if trial.finding(runs).subject:
            assert trial.runs(runs)["cpu"].nunique() == 1, trial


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
