"""Each table of the pages, as Markdown, from the kept runs alone."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from scipy import stats

import etp_exp
from analysis.costs.figures import best_published, estimate, measure, ours
from analysis.costs.matching import PEERS, mean_costs, times_to_match
from analysis.costs.studies import STUDIES, TUNED_ON
from analysis.kept import Kept, limits, short_of_time
from analysis.study import markdown

_TITLES = {
    "socha": "Socha",
    "itc2002": "ITC-2002",
    "itc2007_pe": "ITC-2007 courses",
    "itc2007_cb": "ITC-2007 curricula",
    "itc2007_exam": "ITC-2007 exams",
    "carter": "Carter",
}
_ABLATIONS = {
    "ablation_courses": "Courses",
    "ablation_tight": "Tight courses",
    "ablation_exams": "Exams",
    "ablation_short": "Exams",
    "ablation_carter": "Carter",
}
_SIDE_BY_SIDE = ["all_courses", "all_exams", "hmer_methods"]  # of the replication


def headline(kept: Kept) -> str:
    rivals = dict(_parts(kept["tssp_sar_10s"]))
    rows = (
        [
            title,
            measure(runs["dataset"].iloc[0]),
            ours(runs),
            ours(rivals[title]) if title in rivals else "",
            best_published(runs),
        ]
        for title, runs in _parts(kept["auto_10s"])
    )
    return markdown(["Dataset", "Measure", "`auto`", "`tssp_sar`", "Best published"], rows, 2)


def costs(kept: Kept) -> str:
    """Every study of `auto` alone, with the instances that had no part in tuning apart."""
    rows: dict[str, list[list[str]]] = {}
    for name in [s.name for s in STUDIES if s.name.startswith("auto_") and s.name in kept]:
        for title, runs in _parts(kept[name][kept[name]["dataset"] != "lewis"]):
            fresh = runs[~runs["instance"].isin(TUNED_ON)]
            counts = [each["instance"].nunique() for each in (runs, fresh)]
            whole = [counts[0], _limit(runs), ours(runs), best_published(runs)]
            row = [title, *whole, counts[1], ours(fresh), best_published(fresh)]
            rows.setdefault(title, []).append(row)
    heads = [
        "Dataset",
        "Instances",
        "Runs",
        "`auto`",
        "Published",
        "Held out",
        "`auto`",
        "Published",
    ]
    return markdown(heads, (row for part in rows.values() for row in part), 1)


def lewis(kept: Kept) -> str:
    runs = kept["auto_lewis"]
    unplaced = runs.pivot(index="instance", columns="seed", values="unplaced")
    published = etp_exp.report.published("lewis", "unplaced")["best_mean"]
    rows = [[f"Instances made feasible, of {len(unplaced)}", *(unplaced == 0).sum(), ""]]
    for name, left in unplaced[unplaced.ne(0).any(axis=1) | (unplaced.index == "big_7")].iterrows():
        rows.append([f"Unplaced events on {name}", *left, f"{published[name]:g}"])
    return markdown(["", *(f"Seed {seed}" for seed in unplaced), "Best published mean"], rows, 1)


def periods(kept: Kept) -> str:
    runs = kept["fewest_periods"]
    rows = [["Periods", *runs["cost"].astype(int)], ["Clique", *runs["lower_bound"].astype(int)]]
    return markdown(["", *runs["instance"].str.replace(r"-\d+$", "", regex=True)], rows, 1)


def rivals(kept: Kept) -> str:
    """The algorithm that comes nearest to `auto`, on the instances that it ran on."""
    own_runs = [kept[study.name] for study in STUDIES if study.topic in ("headline", "rivals")]
    others = pd.concat(kept[name] for name in _SIDE_BY_SIDE)
    others = others[~others["algorithm"].str.match("auto|no_")]
    every, rows = pd.concat([*own_runs, others]), []
    for limit, timed in every.groupby("budget_seconds"):
        for dataset, title in _TITLES.items():
            by_name = dict(iter(timed[timed["dataset"] == dataset].groupby("algorithm")))
            auto = by_name.pop("auto", None)
            pairs = [_on_equal_terms(auto, rival) for rival in by_name.values()]
            if pairs:
                own, rival = min(pairs, key=_distance)
                counts = [len(pairs), f"`{rival['algorithm'].iloc[0]}`", own["instance"].nunique()]
                rows.append([title, f"{limit:g} s", *counts, ours(own), ours(rival)])
    heads = ["Dataset", "Limit", "Rivals", "The nearest", "Instances", "`auto`", "The rival"]
    return markdown(heads, rows, 1)


def ablation(kept: Kept) -> str:
    """Each run is paired with `auto`'s of the same instance and seed. Exams compare by ratios."""
    rows = []
    for study, title in _ABLATIONS.items():
        runs = kept[study]
        costs = runs.pivot(index=["instance", "seed"], columns="algorithm", values="cost")
        by_ratio = "carter" in set(runs["dataset"])
        costs = np.log(costs.fillna(np.inf)) if by_ratio else costs.fillna(np.inf)
        for name in runs["algorithm"].unique()[1:]:
            rise = costs[name] - costs["auto"]
            change = np.expm1(rise.mean()) if by_ratio else rise.sum() / costs["auto"].sum()
            counts = f"{(rise > 0).sum()}, {(rise < 0).sum()}"
            scope = [title, f"`{name.removeprefix('no_')}`", runs["instance"].nunique()]
            p = stats.wilcoxon(rise).pvalue
            rows.append([*scope, _limit(runs), f"{change:+.1%}", counts, f"{p:.3f}"])
    heads = ["Problems", "Left out", "Instances", "Runs", "Cost", "Worse, better", "p"]
    return markdown(heads, rows, 2)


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
    rows = (
        [
            cpu,
            ", ".join(sorted(runs["topic"].unique())),
            f"{len(runs):,}",
            (runs["status"] == "failed").sum(),
            runs["starved"].sum(),
        ]
        for cpu, runs in every.groupby("cpu")
    )
    return markdown(["Processor", "Topics", "Runs", "Failed", "Starved"], rows, 2)


def _parts(runs: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """By dataset, with Socha's one hard instance apart, since it would hide the other ten."""
    titles = runs["dataset"].map(lambda name: _TITLES.get(name, f"`{name}`"))
    sizes = runs["instance"].eq("hard01").map({True: "hard01", False: "easy and medium"})
    titles = titles.mask(titles == "Socha", "Socha, " + sizes)
    yield from runs.groupby(titles, sort=False)


def _limit(runs: pd.DataFrame) -> str:
    return f"{runs['seed'].nunique()} × {limits(runs)}"


def _on_equal_terms(auto: pd.DataFrame, rival: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The runs of both on the rival's instances, but for those where either was short of time."""
    both = pd.concat([auto, rival])
    shared = set(rival["instance"]) - set(both.loc[short_of_time(both), "instance"])
    return auto[auto["instance"].isin(shared)], rival[rival["instance"].isin(shared)]


def _distance(pair: tuple[pd.DataFrame, pd.DataFrame]) -> tuple[float, float]:
    """A rival's figure over `auto`'s, and then its share of infeasible runs."""
    own, rival = (estimate(runs)[0] for runs in pair)
    return rival / own if 0 < own < np.inf else np.inf, pair[1]["feasible"].ne(True).mean()


TABLES: dict[str, Callable[[Kept], str]] = {
    table.__name__: table
    for table in (headline, costs, lewis, periods, rivals, ablation, peers, protocols, machines)
}
