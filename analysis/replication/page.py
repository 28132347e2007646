"""The page, from the kept runs alone."""

import math
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from analysis.kept import Kept, limits, pooled
from analysis.replication.change import ALPHA, POWER
from analysis.replication.claims import CLAIMS, DIMITSAS, GOH, HMER, Claim
from analysis.replication.hybrid import AUTHORS_TIMETABLES, hybrid_tables
from analysis.replication.studies import PILOTS, STUDIES, whole_name
from analysis.replication.verdicts import COST_BOUND, NEARLY_ALL, TIME_BOUND, Finding, Verdict
from analysis.study import markdown

PAGE = Path(__file__).parents[2] / "docs/replication.md"

_OPENING = """\
# Replication

This page tests the claims of the five papers whose methods we implement. Each claim is judged on
the method [as printed](algorithms/README.md#the-papers-as-printed). Where our default differs from
the paper, its verdict stands beside that one.

We make [fewer and shorter runs](#the-runs) than the papers did. A claim that names a limit, such as
"in 10 s", is judged at that limit, and may turn out otherwise at the paper's."""

_UNDECIDED = f"""\
## What the undecided claims would take

The hours of planned runs follow from their limits, less what the older runs saved by ending early.
Planned runs that are shorter than a paper's can confirm its table, but cannot refute it. Runs at
the paper's limit can do both, and may still do neither. Where an estimate is a multiple of the
runs that were made, it is for an {POWER:.0%} chance of a verdict."""

_RULES = f"""\
## How a claim is judged

Each claim has its planned runs, in `analysis/replication/studies.py`. It is judged on those runs
alone, and only when all of them are done. Every test has the level {ALPHA:g}, with no correction
across claims.

### One method beats another

Two runs with the same instance and seed give one ratio, of their costs or their times. The *change*
is the geometric mean of these ratios, in which every instance has the same weight. The verdict
follows from the change's {1 - ALPHA:.0%} interval, by the first row that applies:

| The interval shows | Verdict |
| --- | --- |
| A rise | does not hold |
| That any saving is under {COST_BOUND:.0%} of the cost, or under {TIME_BOUND:.0%} of the time \
| too small to matter |
| A saving | holds |
| None of these | undecided |

- The interval comes from the spread between seeds. The verdict is therefore about these instances,
  and a large saving on a few of them can decide it. The median instance shows whether that is so.
- With one seed, the interval comes from the spread between instances.
- We add 1 to each cost, since a cost can be 0.
- A run that finds no timetable counts with its whole limit as its time. As its cost, it counts with
  twice the highest cost on its instance. If neither run of a pair finds one, the pair is left out.
- If the method that should be better finds no timetable in any run, the claim does not hold.

### A method reaches a table

Wilcoxon's signed-rank test compares our mean on each instance with the printed figure, by their
ratio. The claim holds if our means are at most {COST_BOUND:.0%} higher, both by that test and on
average. To *beat* a table, they must be lower.

The claim does not hold if the test shows our means to be higher, in runs as long as the paper's.
Shorter runs can only confirm a claim. We do not scale the limits for our faster processors.

| Paper | Its limit for a run |
| --- | --- |
| Goh | 190 s |
| Tuga | 200, 400 and 1,000 s on the small, medium and big instances |
| Mauritsius, on Socha | 120, 600 and 1,000 s on the small, medium and large instances |
| Mauritsius, on ITC-2007 | 240 to 600 s, of which we take 240 s |
| Hmer | 362 s |
| Dimitsas | About two hours |

### A claim about every run or instance

The binomial test decides whether the claim is true in more than {NEARLY_ALL:.0%} of the cases, or
in fewer. So a claim can hold with a few exceptions, and its verdict gives their number.

## What was seen

Where two methods are compared, the column *Test* has the interval of the change. It then has the
lowest and the highest change on a single instance. Their means are over the instances on which all
their runs were feasible."""

_ON_STALLS = """\
Without the perturbation, a few runs stall and find no timetable. Each counts as 2 s here. Under a
longer limit they would count for more, and the perturbation's saving could be large enough to
matter. Keep it on if every run must be feasible."""

_ON_SET_4 = """\
As printed, the construction is tested on set 4 in a claim of its own. Its limit there is 30 s,
since the paper's slower construction took 28.5 s. The other claims are judged on the other eleven
sets."""

_ON_TWO_HOURS = """\
The paper's tables can be refuted only by runs of two hours on six instances or more. We plan one
such run, which gives no verdict. All eight instances would take 16 core-hours in each reading."""

_ON_THE_RUNS = """\
## The runs

We chose some of our defaults on these instances, above all for
[E2SA](algorithms/e2sa.md#parameters). That flatters those defaults.

A study marked † is older than the rules above, and served to size the others. Every other study was
planned, with the rules, before any of its runs was made. The runs that one claim compares were made
on one kind of processor.

`python -m analysis.replication STUDY` runs a study, keeps its runs in `analysis/runs/`, and writes
this page. [Contributing](contributing.md#the-evidence) has its options."""


class Judged(NamedTuple):
    paper: str
    claim: Claim
    printed: Finding | None
    ours: Finding | None

    @property
    def author(self) -> str:
        return self.paper.split()[0].rstrip(",")

    @property
    def findings(self) -> dict[str, Finding]:
        """By the name of their reading."""
        readings = {"As printed": self.printed, "Our default": self.ours}
        return {name: finding for name, finding in readings.items() if finding}


def write_page(kept: Kept, page: Path) -> None:
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(page_text(kept), encoding="utf-8")


def page_text(kept: Kept) -> str:
    judged = _judged(kept)
    parts = [_OPENING, _count(judged), _verdicts(judged), *_needs(judged), _RULES]
    remarks = {
        GOH: [_ON_STALLS],
        HMER: [_ON_SET_4],
        DIMITSAS: [*hybrid_tables(kept), _ON_TWO_HOURS, AUTHORS_TIMETABLES],
    }
    for paper, own in groupby(judged, lambda each: each.paper):
        parts += [f"### {paper}", _seen(list(own)), *remarks.get(paper, [])]
    return "\n\n".join([*parts, _ON_THE_RUNS, _runs(kept)]) + "\n"


def verdict_table(kept: Kept) -> str:
    judged = _judged(kept)
    return f"{_verdicts(judged)}\n\n{_count(judged)}"


def _judged(kept: Kept) -> list[Judged]:
    return [
        Judged(paper, claim, *(each and each.finding(kept) for each in (claim.printed, claim.ours)))
        for paper, claims in CLAIMS.items()
        for claim in claims
    ]


def _count(judged: list[Judged]) -> str:
    verdicts = [each.printed.verdict for each in judged if each.printed]
    decided = len(verdicts) - verdicts.count(Verdict.UNDECIDED)
    return f"As printed, {decided} of the papers' {len(verdicts)} claims are decided."


def _verdicts(judged: list[Judged]) -> str:
    rows = (
        [each.author, each.claim.text, _verdict(each.printed), _verdict(each.ours)]
        for each in judged
    )
    return markdown(["Paper", "Claim", "As printed", "Our default"], rows)


def _verdict(finding: Finding | None) -> str:
    if finding is None:
        return ""
    bold = "" if finding.verdict == Verdict.UNDECIDED else "**"
    return f"{bold}{finding.verdict}{bold}: {finding.summary}"


def _needs(judged: list[Judged]) -> Iterator[str]:
    rows = [
        [each.claim.text, reading, _hours(finding.need.core_hours), finding.need.basis]
        for each in judged
        for reading, finding in each.findings.items()
        if finding.need
    ]
    if rows:
        yield _UNDECIDED
        yield markdown(["Claim", "Reading", "Core-hours", "The estimate rests on"], rows)


def _hours(hours: float) -> str:
    if hours == math.inf:
        return "unknown"
    if hours < 0.1:
        return "under 0.1"
    return f"{hours:.1f}" if hours < 10 else f"{hours:,.0f}"


def _seen(judged: list[Judged]) -> str:
    rows = [
        [each.claim.text, finding.subject, finding.means, finding.feasible, finding.test]
        for each in judged
        for finding in each.findings.values()
        if finding.subject
    ]
    if not rows:
        return "No claim has all of its runs yet."
    return markdown(["Claim", "Runs", "Means", "Feasible runs", "Test"], rows)


def _runs(kept: Kept) -> str:
    rows = []
    for name, group in groupby(STUDIES, whole_name):
        parts = list(group)
        title = f"`{name}`" if len(parts) == 1 else f"`{parts[0].name}` to `{parts[-1].name}`"
        if name in PILOTS:
            title += " †"
        done = [kept[part.name] for part in parts if part.name in kept]
        if len(done) < len(parts):
            state = f"{len(done)} of {len(parts)} parts done" if done else "not run yet"
            planned = f"{sum(part.minutes for part in parts):g} planned"
            rows.append([title, "", "", "", planned, "", state])
            continue
        runs = pd.concat(done, ignore_index=True)
        counts = [pooled(runs)["instance"].nunique(), runs["seed"].nunique()]
        minutes, failed = f"{runs['seconds'].sum() / 60:.1f}", (runs["status"] == "failed").sum()
        rows.append([title, *counts, limits(runs), minutes, failed, _processors(runs)])
    heads = ["Study", "Instances", "Seeds", "Limit", "Core-minutes", "Failed runs", "Processor"]
    return markdown(heads, rows)


def _processors(runs: pd.DataFrame) -> str:
    return " or ".join(runs["cpu"].unique())
