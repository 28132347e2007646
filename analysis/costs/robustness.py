"""The tables on instances that `auto` has never seen, and on its worst short runs."""

import numpy as np
import pandas as pd

from analysis.kept import Kept
from analysis.study import markdown

_GENERATED = {
    "generated_courses": "Post-enrolment",
    "generated_exams": "Exams",
    "generated_curricula": "Curricula",
}
_BEHIND = 1.1  # a mean cost over this multiple of the rival's


def unseen(kept: Kept) -> str:
    """On each instance, the rival is the algorithm with the least mean cost there."""
    every = pd.concat(runs for name, runs in kept.items() if name.startswith("unseen_"))
    every["cost"] = every["cost"].astype(float).fillna(np.inf)
    rows = []
    for dataset, title in _GENERATED.items():
        runs = every[every["dataset"] == dataset]
        means = runs.groupby(["instance", "algorithm"])["cost"].mean().unstack()
        own, rival = means.pop("auto"), means.min(axis="columns")
        names = ", ".join(f"`{name}`" for name in means)
        solved = np.isfinite(own) & np.isfinite(rival)
        ours, theirs = own[solved].sum(), rival[solved].sum()
        unsolved = f"{np.isinf(own).sum()}, {np.isinf(rival).sum()}"
        sums = [unsolved, f"{ours:.0f}", f"{theirs:.0f}", f"{ours / theirs:.2f}"]
        counts = [(own < rival).sum(), (own > rival).sum(), (own > _BEHIND * rival).sum()]
        rows.append([title, names, len(own), *sums, *counts])
    heads = ["Problems", "Rivals", "Instances", "Infeasible: `auto`, rivals"]
    heads += ["`auto`", "Best rival", "Ratio"]
    return markdown([*heads, "Ahead on", "Behind on", "Behind by over a tenth"], rows, 2)


def short(kept: Kept) -> str:
    """Each run over the least median of its instance, among its own limit and the shorter ones."""
    runs = pd.concat(runs for name, runs in kept.items() if name.startswith("short_"))
    runs = runs.assign(cost=runs["cost"].astype(float).fillna(np.inf)).reset_index()
    medians = runs.groupby(["instance", "budget_seconds"])["cost"].median()
    yardstick = medians.groupby("instance").cummin().rename("yardstick")
    runs = runs.join(yardstick, on=["instance", "budget_seconds"])
    runs["ratio"] = runs["cost"] / runs["yardstick"]
    rows = []
    for limit, own in runs.groupby("budget_seconds"):
        worst = own.loc[own["ratio"].idxmax()]
        counts = [own["instance"].nunique(), len(own)]
        rows.append([f"{limit:g} s", worst["instance"], *counts, f"{worst['ratio']:.2f}"])
    heads = ["Limit", "Instance of the worst run", "Instances", "Runs", "Worst run over the median"]
    return markdown(heads, rows, 2)
