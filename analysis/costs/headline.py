"""The README's table: one row for each benchmark, with the held-out instances apart."""

import pandas as pd

from analysis.costs import itc2019_studies, xhstt_tables
from analysis.costs.figures import best_published, measure, ours
from analysis.costs.studies import TUNED_ON
from analysis.kept import Kept, limits
from analysis.study import markdown

_ROWS = {  # by dataset: the title, and the study
    "socha": ("Post-enrolment: Socha", "auto_10s"),
    "itc2002": ("Post-enrolment: ITC-2002", "auto_10s"),
    "itc2007_pe": ("Post-enrolment: ITC-2007", "auto_10s"),
    "itc2007_cb": ("Curricula: ITC-2007", "auto_10s"),
    "carter": ("Exams: Carter", "auto_10s"),
    "itc2007_exam": ("Exams: ITC-2007", "auto_10s"),
    "xhstt": ("High schools: nine of XHSTT", "xhstt"),
    "itc2019": ("Sectioning: nine of ITC-2019", "itc2019_60s"),
}
_TUNED_ON = {*TUNED_ON, *xhstt_tables.TUNED_ON, *itc2019_studies.TUNED_ON}


def headline(kept: Kept) -> str:
    rows = []
    for dataset, (title, study) in _ROWS.items():
        runs = kept[study].query("dataset == @dataset and algorithm == 'auto'")
        if dataset == "xhstt":
            runs = runs[runs["instance"].isin(xhstt_tables.GROUPS[xhstt_tables.THE_NINE])]
            runs = runs[runs["budget_seconds"] == 60]
        held_out = runs[~runs["instance"].isin(_TUNED_ON)]
        rows.append([title, measure(dataset), limits(runs), *_pair(runs), *_pair(held_out)])
    heads = ["Benchmark", "Measure", "Limit", "`auto`", "Published"]
    return markdown([*heads, "Held out: `auto`", "Held out: published"], rows, 2)


def _pair(runs: pd.DataFrame) -> list[str]:
    """Our figure without its interval, and the published one. The lower is in bold."""
    figures = [ours(runs).partition(" [")[0], best_published(runs)]
    values = [float(figure) for figure in figures]
    return [
        f"**{text}**" if value < max(values) else text
        for text, value in zip(figures, values, strict=True)
    ]
