"""The page's tables on the hybrid of Dimitsas et al.: its costs, and what its sub-models did."""

from collections.abc import Iterator

import pandas as pd

from analysis.kept import Kept
from analysis.replication.studies import named
from analysis.replication.verdicts import percent, published
from analysis.study import markdown

AUTHORS_TIMETABLES = """\
The authors' repository, `vasnastos/PostEnrollment` at commit 26c5cde, stores timetables under
`results/simulated_annealing`. By our checker, 12 of its 17 timetables for ITC-2002 are feasible,
and cost 273 to 711. The paper's costs on those instances are 14 to 77. Of its 24 timetables for
ITC-2007, 22 are infeasible. The other two cost 311 and 271, where the paper has 31 and 19. The
repository does not say whether these files are of the paper's runs. No verdict rests on them."""

_STUDIES = "hybrid_printed hybrid_default hybrid_two_hours"


def hybrid_tables(kept: Kept) -> Iterator[str]:
    """Of whichever of its long runs are kept."""
    parts = [kept[study.name] for study in named(_STUDIES) if study.name in kept]
    if not parts:
        return
    runs = pd.concat(parts, ignore_index=True)
    limits = runs["budget_seconds"].map("{:,.0f} s".format)
    runs = runs.assign(column="`" + runs["algorithm"] + "`, " + limits)
    yield "The cost of each run. The paper's runs took about two hours, on eight cores:"
    yield _costs(runs)
    yield "What the [sub-models](algorithms/cpsat.md#notes-in-the-record) did, over all those runs:"
    yield _submodels(runs[runs["algorithm"] != "no_submodels"])


def _costs(runs: pd.DataFrame) -> str:
    columns, rows = list(runs["column"].unique()), []
    for (dataset, instance), own in runs.groupby(["dataset", "instance"]):
        costs = own.set_index("column")["cost"].map("{:,.0f}".format)
        cells = costs.replace("nan", "infeasible").reindex(columns, fill_value="")
        rows.append([instance, f"{published(dataset, 'dimitsas')[instance]:,.0f}", *cells])
    return markdown(["Instance", "The paper", *columns], rows, 1)


def _submodels(runs: pd.DataFrame) -> str:
    rows = []
    for column, own in runs.groupby("column", sort=False):
        starts = f"{own['notes.start'].eq('base_model').sum()} of {len(own)}"
        counts = own[[f"notes.submodels_{key}" for key in ("tried", "improved", "optimal")]].sum()
        spent = own["notes.submodel_budget_share"]
        setup = (spent * own["notes.submodel_setup_share"]).sum() / spent.sum()
        shares = map(percent, (spent.mean(), setup))
        rows.append([column, starts, *map("{:,.0f}".format, counts), *shares])
    heads = ["Runs", "Starts from the base model", "Sub-models", "Lowered the cost"]
    heads += ["Proven optimal", "Their share of the budget", "Of that, building and loading"]
    return markdown(heads, rows, 1)
