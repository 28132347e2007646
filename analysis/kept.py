"""Each study's runs.csv, compressed and without the columns that no page needs."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).with_name("runs")

Kept = Mapping[str, pd.DataFrame]  # by study

_SUFFIX = ".csv.gz"
_DROPPED = r"solution|label|started|peak_memory_mb|seconds_to_best|(params|soft)\..*"
_TEXT = dict.fromkeys(["instance", "instance_hash", "algorithm_hash", "code_hash", "commit"], str)


def write(folder: Path, study: str, runs: pd.DataFrame) -> None:
    runs = runs.loc[:, ~runs.columns.str.fullmatch(_DROPPED)]
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f"{study}.part"
    runs.round(6).to_csv(draft, index=False, compression={"method": "gzip", "mtime": 0})
    draft.replace(folder / f"{study}{_SUFFIX}")


def read(folder: Path) -> Kept:
    files = sorted(folder.glob(f"*{_SUFFIX}"))
    return {file.name.removesuffix(_SUFFIX): pd.read_csv(file, dtype=_TEXT) for file in files}


def side_by_side(kept: Kept, studies: Sequence[str], algorithms: Sequence[str]) -> pd.DataFrame:
    """These algorithms' runs, on the instances that they all ran on.

    Where one was short of time, that instance and seed is left out for all, as in a report.
    """
    runs = pd.concat([kept[study] for study in studies], ignore_index=True)
    runs = runs[runs["algorithm"].isin(algorithms)]
    places = [runs[key] for key in ("dataset", "instance", "seed")]
    runs = runs[~short_of_time(runs).groupby(places).transform("any")].assign(starved=False)
    present = runs.groupby(["dataset", "instance"])["algorithm"].transform("nunique")
    return runs[present == len(algorithms)]


def short_of_time(runs: pd.DataFrame) -> pd.Series:
    """Which runs were starved of their core under a limit on the wall clock."""
    on_cpu_clock = runs.reindex(columns=["clock"])["clock"].eq("cpu")
    return runs["starved"].eq(True) & ~on_cpu_clock & runs["budget_iterations"].isna()


def pooled(runs: pd.DataFrame) -> pd.DataFrame:
    """As one dataset, so that a report's test spans them all."""
    return runs.assign(dataset="all", instance=runs["dataset"] + "/" + runs["instance"])


def limits(runs: pd.DataFrame) -> str:
    """Their budgets in words, such as "6 or 30 s"."""
    if runs["budget_iterations"].notna().any():
        return f"{runs['budget_iterations'].max():,.0f} iterations"
    return " or ".join(f"{limit:g}" for limit in sorted(runs["budget_seconds"].unique())) + " s"
