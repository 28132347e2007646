"""The replication's verdicts on made-up records, and that its plan can serve its claims."""

from dataclasses import replace

import pytest

from analysis.replication.claims import CLAIMS
from analysis.replication.page import write_page
from analysis.replication.running import Job
from analysis.replication.studies import SIDE_BY_SIDE, STUDIES, Study
from analysis.replication.verdicts import Beats, Reaches, StemsWithin, Verdict
from etp_exp.datasets import published
from etp_exp.experiment.machine import package_hash
from etp_exp.experiment.planning.specs import rounds
from etp_exp.records import BudgetInfo, read_records, write_record
from etp_exp.report.collecting import collect
from tests.report.fabricated import FAILED, MISSING, record, sample, write

HOLDS, FAILS, UNDECIDED = Verdict
LOW, HIGH = [1, 2, 3, 4, 5, 6], [11, 12, 13, 14, 15, 16]


def duel(*instances, names=("new", "old")):
    return [
        sample(name, f"i{at}", costs)
        for at, pair in enumerate(instances)
        for name, costs in zip(names, pair, strict=True)
    ]


@pytest.mark.parametrize(
    ("instances", "verdict"),
    [
        ([([5], [6 + i]) for i in range(7)], HOLDS),
        ([([5], [6 + i]) for i in range(6)], UNDECIDED),  # p is 0.031, above half the level
        ([([500], [-1 - i]) for i in range(7)], HOLDS),  # infeasible ranks last
        ([([50], [60 + i]) for i in range(9)] + [([1000], [990])], HOLDS),
        ([([5], [5])] * 9, UNDECIDED),
        ([(LOW, HIGH)], HOLDS),
        ([(LOW[:3], HIGH[:3])], UNDECIDED),
        ([(LOW, HIGH), (LOW, LOW)], HOLDS),
        ([(LOW, HIGH), (HIGH, LOW)], UNDECIDED),
        ([(LOW, [FAILED] * 6)], HOLDS),  # a failed run ranks last
        ([(LOW, [MISSING] * 6)], UNDECIDED),
    ],
)
def test_a_comparison_is_decided_only_by_a_test_and_alike_both_ways(instances, verdict, tmp_path):
    results = collect(write(tmp_path, *duel(*instances)))
    assert Beats("new", "old")(results).verdict == verdict
    assert Beats("old", "new")(results).verdict == (FAILS if verdict == HOLDS else UNDECIDED)


def test_a_measure_beside_is_shown_but_decides_nothing(tmp_path):
    results = collect(write(tmp_path, *duel((LOW, HIGH))))
    finding = Beats("new", "old", "unplaced", beside="cost")(results)
    assert finding.verdict == UNDECIDED
    assert "Mean cost: 3.50 against 13.50." in finding.measured


@pytest.mark.parametrize(
    ("excess", "seconds", "verdict"),
    [
        ([0] * 8, 60, HOLDS),
        ([1, -5, -6, -7, -8, -9, -10, -11], 60, HOLDS),
        ([9, -9] * 4, 600, UNDECIDED),
        (range(5, 13), 60, UNDECIDED),
        (range(5, 13), 600, FAILS),
        ([-10_000] * 8, 600, FAILS),  # infeasible
    ],
)
def test_only_runs_as_long_as_a_papers_refute_its_figures(excess, seconds, verdict, tmp_path):
    figures = published.methods("itc2007_pe", "cost")["mauritsius2021"].figures
    means = [(name, int(float(f.mean))) for name, f in figures.items() if float(f.mean) > 50]
    options = {"dataset": "itc2007_pe", "budget": BudgetInfo(float(seconds))}
    samples = [
        sample("e2sa", name, [mean + more], info={"benchmark": f"itc2007_pe/{name}"}, **options)
        for (name, mean), more in zip(means, excess, strict=False)
    ]
    assert Reaches("mauritsius2021", 600)(collect(write(tmp_path, *samples))).verdict == verdict


def test_a_papers_single_results_stand_beside_the_algorithm_that_follows_it_alone(tmp_path):
    printed = int(published.methods("itc2002", "cost")["dimitsas"].figures["competition02"].best)
    options = {"dataset": "itc2002", "info": {"benchmark": "itc2002/competition02"}}
    costs = {"cpsat_sa": printed + 5, "colder": printed + 90}
    samples = [sample(name, "competition02", [cost], **options) for name, cost in costs.items()]
    finding = Reaches("dimitsas", 7200)(collect(write(tmp_path, *samples)))
    assert finding.verdict == UNDECIDED
    assert f"competition02, with {printed + 5} against {printed}." in finding.measured


def test_a_finding_counts_the_feasible_runs_if_any_was_not(tmp_path):
    results = collect(write(tmp_path, *duel(([5, 6], [7, -1]))))
    assert Beats("new", "old")(results).measured.endswith("Feasible runs: 2 of 2 against 1 of 2.")


def test_stemming_is_held_against_the_given_limit(tmp_path):
    results = collect(write(tmp_path, sample("e2sa", "easy01", [0])))  # stemmed in 0.06 s
    assert StemsWithin(0.01, {"socha": 7})(results).verdict == HOLDS
    assert StemsWithin(0.01, {"socha": 5})(results).verdict == FAILS


def test_the_page_judges_finished_studies_and_names_the_others(tmp_path):
    write(tmp_path / "goh_reheating", *duel((LOW, HIGH), names=("tssp_sar", "no_reheating")))
    unfinished = duel((LOW, [*HIGH[1:], MISSING]), names=("tssp_sar_5x", "tssp_sar"))
    write(tmp_path / "goh_long_runs", *unfinished)
    write(tmp_path / "all_exams", *duel(*[([1], [2], [3])] * 15, names=("auto", "sa", "megd")))
    write_page(tmp_path, page := tmp_path / "docs/page.md")
    text = page.read_text()
    waiting = next(line for line in text.splitlines() if line.startswith("**Not run"))
    assert "goh_long_runs" in waiting and "lewis_hsa" in waiting and "reheating" not in waiting
    assert "| Reheating helps | **holds** |" in text
    assert "| Five times the budget helps | not run |" in text
    assert "| auto | 1.00 | 15 |" in text and "| megd | 15 of 15 | 3.0 |" in text
    assert "(page_all_exams.svg)" in text and page.with_name("page_all_exams.svg").exists()


def test_the_studies_run_what_the_claims_compare(tmp_path):
    grids = {study.name: Job(study, tmp_path).grid for study in STUDIES}
    assert SIDE_BY_SIDE.keys() <= grids.keys()
    for claim in (claim for claims in CLAIMS.values() for claim in claims):
        judge = claim.judge
        for config in (grids[name].config for name in claim.studies):
            if isinstance(judge, Beats):
                assert {judge.better, judge.worse} <= set(config.algorithms)
            elif isinstance(judge, Reaches):
                assert all(
                    judge.method in published.methods(d, judge.measure) for d in config.datasets
                )
            else:
                assert set(config.datasets) <= judge.seconds.keys()


def test_a_study_borrows_only_what_the_present_code_has_finished(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    job = Job(Study("trial", "algorithms=[tssp] seeds=3"), tmp_path, most_instances=1)
    ids = list(rounds(job.grid.cells(), [1, 2, 3]))
    endings = [(5, package_hash()), (5, "earlier"), (FAILED, package_hash())]
    for run_id, (result, code) in zip(ids, endings, strict=True):
        made = record("tssp", "demo1", 1, result, code=code)
        write_record(tmp_path / "other", replace(made, id=run_id))
    job.borrow([tmp_path / "nothing", tmp_path / "other"])
    assert [each.id for each in read_records(job.folder)] == ids[:1]
