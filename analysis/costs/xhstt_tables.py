"""The tables of docs/xhstt.md, from the kept runs."""

import pandas as pd

import etp_exp
from analysis.kept import Kept
from analysis.study import markdown

OURS, BESIDE_KHE = "xhstt", "peers_xhstt"
TUNED_ON = (
    *("AU-BG-98", "AU-TE-99", "BR-SM-00", "DK-FG-12", "DK-VG-09", "FI-MP-06"),
    *("FI-WP-06", "GR-P3-10", "IT-I4-96", "NL-KP-03", "NL-KP-09", "ZA-LW-09"),
)
"""Every second instance in alphabetical order, chosen before any run."""

THE_NINE = "The nine with no open slots and a published mean"
GROUPS = {
    THE_NINE: [
        *("BR-SA-00", "BR-SM-00", "BR-SN-00", "FI-MP-06", "FI-PB-98", "FI-WP-06"),
        *("GR-PA-08", "IT-I4-96", "ZA-LW-09"),
    ],
    "The other four with a known cost of 0": ["GR-H1-97", "GR-P3-10", "KS-PR-11", "ZA-WD-09"],
    "The three Australian schools": ["AU-BG-98", "AU-SA-96", "AU-TE-99"],
}


def pair(infeasibility: float, objective: float) -> str:
    """A lone number is a feasible cost. Means are taken of each level by itself."""
    if pd.isna(objective):
        return ""
    cost = f"{round(objective, 1):g}"
    return f"({round(infeasibility, 1):g}, {cost})" if infeasibility else cost


def _mean(runs: pd.DataFrame) -> str:
    if len(runs) and (runs["status"] != "ok").all():
        return "no timetable"
    return pair(runs["infeasibility"].mean(), runs["objective"].mean()) if len(runs) else ""


def _columns(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The runs of each algorithm and limit, under a heading that says how many seeds they have."""
    columns = {}
    for (algorithm, limit), own in runs.groupby(["algorithm", "budget_seconds"]):
        counts = sorted(set(own.groupby("instance").size()))
        seeds = " or ".join(map(str, counts)) + (" run" if counts == [1] else " runs")
        columns[f"`{algorithm}`, {limit:g} s, {seeds}"] = own
    return columns


def _half(kept: Kept, tuned: bool) -> str:
    runs, published = kept[OURS], etp_exp.report.published("xhstt")
    runs = runs[runs["instance"].isin(TUNED_ON) == tuned]
    columns, rows = _columns(runs), []
    for name in sorted(set(runs["instance"])):
        auto = runs[(runs["instance"] == name) & (runs["algorithm"] == "auto")]
        rates = auto[["iterations", "evaluations"]].sum() / auto["seconds"].sum() / 1e6
        figures = published.loc[name]
        theirs = [
            pair(figures[f"{c}.infeasibility"], figures[c]) for c in ("best_mean", "best_known")
        ]
        means = [_mean(own[own["instance"] == name]) for own in columns.values()]
        rows.append([name, *means, *theirs, *(f"{rate:.2f}" for rate in rates)])
    heads = ["Instance", *columns, "Best published mean", "Best known", "Tried", "Priced"]
    return markdown(heads, rows, texts=1)


def _sums(kept: Kept) -> str:
    columns, published = _columns(kept[OURS]), etp_exp.report.published("xhstt")
    rows = []
    for title, names in GROUPS.items():
        levels = [
            own.groupby("instance")[["infeasibility", "objective"]].mean().reindex(names)
            for own in columns.values()
        ]
        levels += [
            published.loc[names, [f"{c}.infeasibility", c]] for c in ("best_mean", "best_known")
        ]
        rows.append([title, *(pair(*each.sum(skipna=False)) for each in levels)])
    return markdown(["Instances", *columns, "Best published means", "Best known"], rows, texts=1)


def _beside_khe(kept: Kept) -> str:
    runs = kept[BESIDE_KHE]
    rows = []
    for name, own in runs.groupby("instance"):
        limit = own.loc[own["algorithm"] == "khe", "budget_seconds"].max()
        own = own[own["budget_seconds"] == limit]
        means = [_mean(own[own["algorithm"] == each]) for each in ("auto", "khe")]
        rows.append([name, f"{limit:g} s", *means])
    return markdown(["Instance", "Limit", "`auto`", "KHE"], rows, texts=1)


TABLES = {
    "tuned": lambda kept: _half(kept, tuned=True),
    "held_out": lambda kept: _half(kept, tuned=False),
    "sums": _sums,
    "khe": _beside_khe,
}
