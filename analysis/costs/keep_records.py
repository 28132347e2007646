"""Keep in analysis/records the timetables that cost less than a best known figure.

python -m analysis.costs keep_records DIR...
"""

import json
import shutil
import sys
from pathlib import Path

import pandas as pd

import etp_exp

RECORDS = Path(__file__).parents[1] / "records"
INDEX = RECORDS / "records.csv"
COLUMNS = ["dataset", "instance", "measure", "ours", "published", "source", "file", "command"]


def best_known(dataset: str) -> pd.DataFrame:
    measure = "unplaced" if dataset == "lewis" else "cost"
    try:
        figures = etp_exp.report.published(dataset, measure)
    except etp_exp.InputError:  # there are none
        return pd.DataFrame()
    known = {"value": figures["best_known"], "source": pd.Series(figures.attrs["best_known"])}
    table = pd.DataFrame(known).dropna().rename_axis("instance").reset_index()
    return table.astype({"value": int}).assign(dataset=dataset, measure=measure)


def command(run: pd.Series) -> str:
    """What makes the run again. A variant of `auto` is spelt out, whatever it was called."""
    is_auto = isinstance(without := run.get("params.search.without"), str)
    words = [f"algorithms=[{'auto' if is_auto else run['algorithm']}]"]
    if is_auto and (left_out := json.loads(without)):
        words.append(f"set.auto.search.without=[{','.join(left_out)}]")
    words += [f"datasets=[{run['dataset']}]", f"instances=[{run['instance']}]"]
    words += [f"seeds=[{run['seed']}]", f"budget.seconds={run['budget_seconds']:g}"]
    return " ".join(["etp-exp", *words])


def winners(folder: Path) -> pd.DataFrame:
    """The runs under a limit in seconds that beat the figure for their instance."""
    runs = etp_exp.load_runs(folder).query("status == 'ok' and budget_seconds > 0")
    tables = [*map(best_known, runs["dataset"].unique()), pd.read_csv(RECORDS / "unverified.csv")]
    known = pd.concat(tables).rename(columns={"value": "published"})
    runs = runs.merge(known, on=["dataset", "instance"])
    by_cost = runs["measure"] == "cost"
    runs["ours"] = runs["cost"].where(runs["feasible"]).where(by_cost, runs["unplaced"])
    runs = runs[(runs["ours"] < runs["published"]).fillna(False)]
    return runs.assign(
        ours=runs["ours"].astype(int),
        file=[folder / solution for solution in runs["solution"]],
        command=[command(run) for _, run in runs.iterrows()],
    )[COLUMNS]


def main(folders: list[str]) -> None:
    kept = [pd.read_csv(INDEX)] if INDEX.exists() else []
    table = pd.concat([*kept, *(winners(Path(folder).resolve()) for folder in folders)])
    table = table.sort_values("ours", kind="stable").drop_duplicates(["dataset", "instance"])
    names = [f"{instance}.sln" for instance in table["instance"]]
    RECORDS.mkdir(exist_ok=True)
    for file, name in zip(table["file"], names, strict=True):
        if file != name:
            shutil.copyfile(file, RECORDS / name)
    table = table.assign(file=names).sort_values(["dataset", "instance"])
    table.to_csv(INDEX, index=False)
    print(table.drop(columns=["file", "command"]).to_string(index=False))


if __name__ == "__main__":
    main(sys.argv[1:])
