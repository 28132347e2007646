"""The page, from whatever records the studies' folders hold."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import fmean

from analysis.replication.claims import CLAIMS, Claim
from analysis.replication.studies import SIDE_BY_SIDE, STUDIES
from analysis.replication.verdicts import ALPHA, feasible_count
from etp_exp.problem.wording import listed
from etp_exp.records import read_plan
from etp_exp.report.caveats import caveats
from etp_exp.report.collecting import collect
from etp_exp.report.measures import measure_title
from etp_exp.report.plots.canvas import saved
from etp_exp.report.plots.comparison import critical_difference_plots
from etp_exp.report.provenance import origins
from etp_exp.report.render.markdown import escape, table_markdown
from etp_exp.report.results import Results, Sample
from etp_exp.report.settings import Request
from etp_exp.report.stats.ranking import scopes
from etp_exp.report.stats.scores import Scores
from etp_exp.report.tables.ranks import rank_tables
from etp_exp.report.wording import dataset_title, protocol

_OPENING = """\
# Replication

The papers' claims, beside what our versions of their methods did in
[fewer and shorter runs](#the-runs). `python -m analysis.replication` makes those runs and writes
this page from their records, so do not edit it."""

_ON_ALL_METHODS = """\
No paper shows this. Each method has its defaults, also on the kinds of problem that its paper did
not treat. In the diagrams, a bar joins the methods between which Wilcoxon's test, with Holm's
correction, shows no difference."""

_RULES = f"""\
## How a claim is judged

The tests are the [report's](reports.md#statistics), in which infeasible and then failed runs rank
last. No correction is made across claims. *Undecided* means that these runs do not settle a claim.

- **One method beats another.** Wilcoxon's test across the instances decides. If it is not
  significant, Mann–Whitney's on each instance does, after Holm's correction: by wins and no loss,
  or by losses and no win. Each of the two has the level {ALPHA / 2:g}.
- **A paper's figures are reached** if our mean is no higher on any instance, or is lower by
  Wilcoxon's test at {ALPHA:g}. The claim fails if it is higher by that test in runs as long as the
  paper's. Our machine and our code are not the paper's, so a second here does more or less work.
- **The clash-ratio cost and perturbation** are judged by iterations, where the paper has seconds.
  Most of these runs take a few milliseconds, and the same search timed twice differs by as much as
  the variants do. The count leaves out the perturbation's own work; a run that never became
  feasible is censored.
- **Stemming** is timed with the reading of the file, and must be cheap on every instance."""

_ON_THE_RUNS = """\
Each study's folder has its full [report](reports.md), with the figures by instance. The ungrouped
runs of `college_e2sa` have a stage of their own, and so another code hash. Some instances were
used in tuning, most of all for [`auto`](benchmarks.md#our-own-solver) and
[the hybrid](algorithms/cpsat.md#parameters), and so flatter those."""


def write_page(output: Path, page: Path) -> None:
    """The diagrams go beside the page."""
    folders = (output / study.name for study in STUDIES)
    begun = {folder.name: collect(folder) for folder in folders if read_plan(folder)}
    done = {name: each for name, each in begun.items() if not any(s.missing for s in each)}
    page.parent.mkdir(parents=True, exist_ok=True)
    parts = [_OPENING]
    if waiting := [f"`{study.name}`" for study in STUDIES if study.name not in done]:
        parts.append(f"**Not run, or not to the end:** {listed(waiting, most=len(waiting))}.")
    for paper, claims in CLAIMS.items():
        rows = (_judged(claim, output, done) for claim in claims)
        parts += [f"## {paper}", _table(["Claim", "Verdict", "Measured"], rows)]
    parts += ["## All methods at one budget", _ON_ALL_METHODS]
    for name, title in SIDE_BY_SIDE.items():
        parts.append(f"### {title}")
        parts += _side_by_side(name, done[name], page) if name in done else ["Not run."]
    parts += [_RULES, "## The runs", *_runs(begun, output)]
    page.write_text("\n\n".join(parts) + "\n", encoding="utf-8")


def _judged(claim: Claim, output: Path, done: Mapping[str, Results]) -> list[str]:
    if waiting := [f"`{name}`" for name in claim.studies if name not in done]:
        return [claim.text, "not run", f"It needs {listed(waiting)}."]
    verdict, measured = claim.judge(collect([output / name for name in claim.studies]))
    return [claim.text, f"**{verdict}**", escape(measured)]


def _side_by_side(name: str, results: Results, page: Path) -> Iterator[str]:
    """Of the report's tables and diagrams, the one that spans all of the study's datasets."""
    yield from _means(results)
    widest, _ = scopes(results)[-1]
    for plot in critical_difference_plots(results, Request("critical_difference", alpha=ALPHA)):
        if plot.scope == widest:
            file = page.with_name(f"{page.stem}_{name}.svg")
            file.write_bytes(saved(plot.figure, "svg"))
            yield f"![Critical-difference diagram]({file.name})"
    for table in rank_tables(results, Request("ranks", alpha=ALPHA)):
        if table.scope == widest:
            yield table_markdown(table).rstrip()


def _means(results: Results) -> Iterator[str]:
    datasets = results.by_dataset()
    heads = [
        escape(f"Mean {measure_title(each.instances)} on {each.datasets[0]}") for each in datasets
    ]
    rows = []
    for algorithm in results.algorithms:
        means = (_mean(each.of(algorithm)) for each in datasets)
        rows.append([escape(algorithm.label), feasible_count(results.of(algorithm)), *means])
    yield _table(["Algorithm", "Feasible runs", *heads], rows)


def _mean(samples: Sequence[Sample]) -> str:
    scores = [Scores(sample) for sample in samples]
    if lacking := sum(not each.complete for each in scores):
        return f"failed or infeasible on {lacking}"
    return f"{fmean(each.mean for each in scores):.1f}"


def _runs(begun: Mapping[str, Results], output: Path) -> Iterator[str]:
    rows = (
        [
            f"`{name}`",
            escape(f"{len(results.instances)} of {dataset_title(results)}"),
            escape(" ".join([protocol(results), *caveats(results)])),
            listed(sorted({record.provenance.code_hash[:7] for record in results.records})),
        ]
        for name, results in begun.items()
    )
    yield _ON_THE_RUNS
    yield _table(["Study", "Instances", "Runs", "Code"], rows)
    if begun:
        yield from map(escape, origins(collect([output / name for name in begun])))


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])
