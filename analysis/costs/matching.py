"""How long `auto` takes to match a peer, from its runs at a ladder of limits."""

import numpy as np
import pandas as pd

PEERS = {"muller": "Müller", "van_bulck": "Van Bulck et al."}


def mean_costs(runs: pd.DataFrame, by: str) -> pd.DataFrame:
    """A failed or infeasible run costs infinitely much."""
    costs = runs["cost"].astype(float).fillna(np.inf)
    return runs.assign(cost=costs).pivot_table("cost", "instance", by, sort=False)


def seconds_to_match(ladder: pd.DataFrame, theirs: pd.Series) -> pd.Series:
    """The shortest limit from which on `auto` is feasible, at a mean cost no higher than theirs."""
    ladder = ladder.sort_index(axis="columns", ascending=False)
    matched = (ladder.le(theirs, axis="index") & np.isfinite(ladder)).cummin(axis="columns")
    return (matched * ladder.columns).where(matched, np.inf).min(axis="columns")


def times_to_match(runs: pd.DataFrame, peer: str) -> pd.Series:
    """By instance, from all the runs on one dataset."""
    ladder = mean_costs(runs[runs["algorithm"] == "auto"], "budget_seconds")
    theirs = mean_costs(runs[runs["algorithm"] == peer], "algorithm")[peer]
    return seconds_to_match(ladder, theirs)
