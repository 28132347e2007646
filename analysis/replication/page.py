"""The page, from the kept runs alone."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import etp_exp
from analysis.kept import Kept, limits, pooled
from analysis.replication.claims import CLAIMS, COMPARISONS, Claim, Comparison
from analysis.replication.studies import STUDIES
from analysis.replication.verdicts import (
    ALPHA,
    NEARLY_ALL,
    Finding,
    Judge,
    Verdict,
    feasible_count,
    figure,
)
from analysis.study import markdown

PAGE = Path(__file__).parents[2] / "docs/replication.md"

Findings = dict[str, list[tuple[Claim, Finding | None, Finding | None]]]  # by paper

OPENING = """\
# Replication

Do the five papers' claims hold? Each is judged on the method
[as printed](algorithms/README.md#the-papers-as-printed), with our default beside it where that
differs, in [fewer and shorter runs](#the-runs) than the paper's.
`python -m analysis.replication --page-only` writes this page from the runs kept in
`analysis/runs/`, so do not edit it."""

_RULES = f"""\
## How a claim is judged

A verdict needs a test at the level {ALPHA:g}, with no correction across claims. *Undecided* means
that these runs do not settle the claim.

- **One method beats another** by the [report's](reports.md#statistics) Wilcoxon test across the
  instances, or by its Mann–Whitney test if the claim is about one instance. Infeasible and failed
  runs rank last. Claims about time are judged in seconds. Where a run was starved of its core,
  that instance and seed is left out of the comparison.
- **A table is reached** if our means are below its figures by the same test. The claim fails if
  they are above them in runs as long as the paper's, and is otherwise undecided "in short runs".
  The same goes for the sub-models of Dimitsas et al. A second here is not the paper's second.
- **A claim about every run or instance** holds if there is no exception, among enough cases to put
  their share above {NEARLY_ALL:.0%} by the binomial test. It fails if that test puts it below.

## What was seen

Means are over the instances on which every run was feasible. Unplaced events are over all."""

_SIDE_BY_SIDE = """\
## The methods at one budget

No paper shows this. Each method has our defaults, also on problems that its paper did not treat.
"Better than", and the diagrams' bars, are by Wilcoxon's test with Holm's correction.
`auto` was [tuned](benchmarks.md#our-own-solver) on some of the instances. Some methods' runs come
from the papers' studies, during which the machine was up to a quarter faster."""

_ON_THE_RUNS = """\
## The runs

Some instances were used in choosing our defaults, most of all for
[E2SA](algorithms/e2sa.md#parameters) and [the hybrid](algorithms/cpsat.md#parameters), and so
flatter those. [Contributing](contributing.md#the-evidence) says how to run them again."""


def write_page(kept: Kept, page: Path) -> None:
    """The diagrams go beside the page."""
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(page_text(kept), encoding="utf-8")
    for each in _comparisons(kept):
        runs = pooled(each.runs(kept))
        diagram = etp_exp.report.plot(runs, "critical_difference", measure=each.measure)
        diagram.savefig(page.with_name(_diagram(each)), metadata={"Date": None})


def page_text(kept: Kept) -> str:
    findings = _findings(kept)
    parts = [OPENING, _verdicts(findings), _RULES]
    for paper, judged in findings.items():
        rows = (_seen(claim, one) for claim, *both in judged for one in both if one)
        parts += [f"### {paper}", markdown(["Claim", "Runs", "Mean", "Feasible runs", "p"], rows)]
    if _comparisons(kept):
        parts.append(_SIDE_BY_SIDE)
    for each in _comparisons(kept):
        parts += [f"### {each.title}", *_compared(each, each.runs(kept))]
    return "\n\n".join([*parts, _ON_THE_RUNS, *_runs(kept)]) + "\n"


def verdict_table(kept: Kept) -> str:
    """Of the claims whose studies are kept."""
    return _verdicts(_findings(kept))


def _is_kept(subject: Claim | Comparison, kept: Kept) -> bool:
    return kept.keys() >= set(subject.studies.split())


def _comparisons(kept: Kept) -> list[Comparison]:
    return [each for each in COMPARISONS if _is_kept(each, kept)]


def _findings(kept: Kept) -> Findings:
    def judged(claim: Claim, judge: Judge | None) -> Finding | None:
        return judge and judge(claim.runs(kept, judge))

    return {
        paper: [
            (claim, judged(claim, claim.printed), judged(claim, claim.ours))
            for claim in claims
            if _is_kept(claim, kept)
        ]
        for paper, claims in CLAIMS.items()
    }


def _verdicts(findings: Findings) -> str:
    rows = (
        [paper.split()[0].rstrip(","), claim.text, _verdict(printed), _verdict(ours)]
        for paper, judged in findings.items()
        for claim, printed, ours in judged
    )
    return markdown(["Paper", "Claim", "As printed", "Our default"], rows)


def _verdict(finding: Finding | None) -> str:
    if finding is None:
        return ""
    bold = "" if finding.verdict == Verdict.UNDECIDED else "**"
    return f"{bold}{finding.verdict}{bold}: {finding.summary}"


def _seen(claim: Claim, finding: Finding) -> list[str]:
    p = "" if finding.p is None else "< 0.001" if finding.p < 0.001 else f"{finding.p:.3f}"
    return [claim.text, finding.subject, finding.means, finding.feasible, p]


def _compared(comparison: Comparison, runs: pd.DataFrame) -> Iterator[str]:
    measure, datasets = comparison.measure, runs["dataset"].unique()
    ranks = etp_exp.report.table(pooled(runs), "ranks", measure=measure).set_index("Algorithm")
    beaten = ranks["Significantly better than"].fillna("")
    rows = []
    for name, rank in ranks["Mean rank"].sort_values(kind="stable").items():
        own = runs[runs["algorithm"] == name]
        values = (own.loc[own["dataset"] == dataset, measure] for dataset in datasets)
        means = [figure(each.mean()) if each.notna().all() else "–" for each in values]
        rows.append([f"`{name}`", f"{rank:.2f}", feasible_count(own), *means, beaten[name]])
    heads = [f"Mean {measure} on `{dataset}`" for dataset in datasets]
    yield f"{pooled(runs)['instance'].nunique()} instances, with a limit of {limits(runs)}."
    yield markdown(["Algorithm", "Mean rank", "Feasible runs", *heads, "Better than"], rows)
    yield f"![Critical-difference diagram]({_diagram(comparison)})"


def _diagram(comparison: Comparison) -> str:
    return f"replication_{comparison.studies.split()[0]}.svg"


def _runs(kept: Kept) -> Iterator[str]:
    rows, studies = [], [study for study in STUDIES if study.name in kept]
    for study in studies:
        runs = kept[study.name]
        counts = [pooled(runs)["instance"].nunique(), runs["seed"].nunique()]
        faults = [(runs["status"] == "failed").sum(), runs["starved"].sum()]
        minutes = f"{runs['seconds'].sum() / 60:.1f}"
        rows.append([f"`{study.name}`", *counts, limits(runs), minutes, *faults])
    heads = ["Study", "Instances", "Seeds", "Limit", "Core-minutes", "Failed", "Starved"]
    yield markdown(heads, rows)
    every = pd.concat([kept[study.name] for study in studies])
    commits = every["commit"].dropna().str[:7].unique()
    origin = f", at commit {' or '.join(commits)}" if len(commits) else ""
    yield (
        f"That is {len(every):,} runs and {every['seconds'].sum() / 60:.0f} core-minutes of "
        f"search, on {' or '.join(every['cpu'].unique())}{origin}."
    )
