"""Each table of the pages, as Markdown, from the kept runs alone."""

from collections.abc import Callable, Iterator

import pandas as pd

import etp_exp
from analysis.costs.figures import best_published, ours
from analysis.costs.headline import headline
from analysis.costs.matching import PEERS, mean_costs, times_to_match
from analysis.costs.robustness import short, unseen
from analysis.costs.studies import STUDIES, TUNED_ON
from analysis.kept import Kept, limits
from analysis.study import markdown

_TITLES = {
    "socha": "Socha",
    "itc2002": "ITC-2002",
    "itc2007_pe": "ITC-2007 courses",
    "itc2007_cb": "ITC-2007 curricula",
    "itc2007_exam": "ITC-2007 exams",
    "carter": "Carter",
}


def costs(kept: Kept) -> str:
    """Every study of `auto` alone, with the instances that had no part in tuning apart."""
    rows: dict[str, list[list[str]]] = {}
    for study in STUDIES:
        if study.topic in ("headline", "longer", "curricula") and study.name in kept:
            for title, runs in _parts(kept[study.name]):
                fresh = runs[~runs["instance"].isin(TUNED_ON)]
                counts = [each["instance"].nunique() for each in (runs, fresh)]
                whole = [_limit(runs), counts[0], ours(runs), best_published(runs)]
                row = [title, *whole, counts[1], ours(fresh), best_published(fresh)]
                rows.setdefault(title, []).append(row)
    heads = ["Dataset", "Runs", "Instances", "`auto`", "Published"]
    heads += ["Held-out instances", "`auto` on those", "Published on those"]
    return markdown(heads, (row for part in rows.values() for row in part), 1)


def lewis(kept: Kept) -> str:
    runs = kept["auto_lewis"]
    unplaced = runs.groupby("instance")["unplaced"].mean()
    published = etp_exp.report.published("lewis", "unplaced")["best_mean"]
    rows = [
        [
            f"Instances made feasible, of {len(unplaced)}",
            (unplaced == 0).sum(),
            (published == 0).sum(),
        ]
    ]
    for name, left in unplaced[unplaced > 0].items():
        rows.append([f"Unplaced events on {name}", f"{left:g}", f"{published[name]:g}"])
    return markdown(["", f"`auto`, {_limit(runs)}", "Best published means"], rows, 1)


def periods(kept: Kept) -> str:
    runs = kept["fewest_periods"]
    rows = [["Periods", *runs["cost"].astype(int)], ["Clique", *runs["lower_bound"].astype(int)]]
    return markdown(["", *runs["instance"].str.replace(r"-\d+$", "", regex=True)], rows, 1)


def peers(kept: Kept) -> str:
    rows = []
    for dataset, title in _TITLES.items():
        runs = kept.get(f"peers_{dataset}", pd.DataFrame(columns=["algorithm"]))
        for name in sorted(PEERS.keys() & set(runs["algorithm"])):
            full = runs[runs["budget_seconds"] == runs["budget_seconds"].max()]
            theirs, own = (full[full["algorithm"] == each] for each in (name, "auto"))
            means, times = mean_costs(full, "algorithm"), times_to_match(runs, name)
            ahead = f"{(means['auto'] < means[name]).sum()}, {(means['auto'] > means[name]).sum()}"
            matched = ", ".join(f"{each:g}" for each in sorted(times)).replace("inf", "never")
            row = [title, PEERS[name], len(times), _limit(theirs), ours(own), ours(theirs), ahead]
            rows.append([*row, matched])
    heads = ["Dataset", "Peer", "Instances", "Runs", "`auto`", "The peer", "Won, lost"]
    return markdown([*heads, "Seconds to match"], rows, 2)


def protocols(kept: Kept) -> str:
    rows = []
    for study, key, column, digits in [
        ("socha_e2sa_30", "mauritsius2021", "cost", 1),
        ("goh_tssp_31", "goh2017_tssp", "seconds_to_feasible", 3),
    ]:
        for title, runs in _parts(kept[study]) if study in kept else ():
            means = runs.groupby("instance")[column].mean(skipna=False)
            paper = etp_exp.report.published(runs["dataset"].iloc[0], column)[f"{key}.mean"]
            figures = [
                f"{each.mean(skipna=False):.{digits}f}" for each in (means, paper[means.index])
            ]
            names = [f"`{runs['algorithm'].iloc[0]}`", title, column.replace("_", " ").capitalize()]
            rows.append(
                [*names, _limit(runs), f"{runs['feasible'].sum()} of {len(runs)}", *figures]
            )
    heads = ["Method", "Dataset", "Mean of", "Runs", "Feasible", "Ours", "The paper's"]
    return markdown(heads, rows, 3)


def machines(kept: Kept) -> str:
    topics = {study.name: study.topic for study in STUDIES}
    topics |= {f"peers_{dataset}": "peers" for dataset in _TITLES}
    every = pd.concat(kept[name].assign(topic=topics[name]) for name in kept if name in topics)
    rows = ([cpu, ", ".join(sorted(runs["topic"].unique()))] for cpu, runs in every.groupby("cpu"))
    return markdown(["Processor", "Topics"], rows)


def _parts(runs: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """By dataset, with Socha's one hard instance apart, since it would hide the other ten."""
    titles = runs["dataset"].map(lambda name: _TITLES.get(name, f"`{name}`"))
    sizes = runs["instance"].eq("hard01").map({True: "hard01", False: "easy and medium"})
    titles = titles.mask(titles == "Socha", "Socha, " + sizes)
    yield from runs.groupby(titles, sort=False)


def _limit(runs: pd.DataFrame) -> str:
    return f"{runs['seed'].nunique()} × {limits(runs)}"


TABLES: dict[str, Callable[[Kept], str]] = {
    table.__name__: table
    for table in (headline, costs, unseen, short, lewis, periods, peers, protocols, machines)
}
