"""Keep in analysis/records the timetables that cost less than a best known figure.

python -m analysis.costs keep_records DIR...
"""

import json
import re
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
    table = pd.DataFrame(known).dropna().rename_axis("instance").astype({"value": int})
    if "best_known.infeasibility" in figures:
        first = figures["best_known.infeasibility"]
        table["value"] = [f"({first[name]:.0f}, {cost})" for name, cost in table["value"].items()]
    return table.reset_index().assign(dataset=dataset, measure=measure)


def levels(figure: object) -> tuple[int, ...]:
    """A figure such as 70 or "(2, 1410)", in a form that compares rightly."""
    return tuple(map(int, re.findall(r"\d+", str(figure))))


def figure_of(run: pd.Series) -> str | None:
    """The run's figure in the form of the published one, or None if it has none."""
    if len(levels(run["published"])) == 2:
        return f"({run['infeasibility']}, {run['objective']})"
    return None if pd.isna(run[run["measure"]]) else str(int(run[run["measure"]]))


def copy_timetable(source: Path, target: Path) -> None:
    """An XHSTT solution's file repeats its instance, which is not ours to publish."""
    timetable = re.sub(rb"<Instances>.*</Instances>\s*", b"", source.read_bytes(), flags=re.DOTALL)
    target.write_bytes(timetable)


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
    runs["ours"] = [figure_of(run) for _, run in runs.iterrows()]
    runs = runs.dropna(subset="ours")
    runs = runs[runs["ours"].map(levels) < runs["published"].map(levels)]
    return runs.assign(
        file=[folder / solution for solution in runs["solution"]],
        command=[command(run) for _, run in runs.iterrows()],
    )[COLUMNS]


def main(folders: list[str]) -> None:
    kept = [pd.read_csv(INDEX)] if INDEX.exists() else []
    table = pd.concat([*kept, *(winners(Path(folder).resolve()) for folder in folders)])
    table = table.sort_values("ours", kind="stable", key=lambda figures: figures.map(levels))
    table = table.drop_duplicates(["dataset", "instance"])
    names = [f"{row.instance}{Path(row.file).suffix}" for row in table.itertuples()]
    RECORDS.mkdir(exist_ok=True)
    for file, name in zip(table["file"], names, strict=True):
        if file != name:
            copy_timetable(file, RECORDS / name)
    table = table.assign(file=names).sort_values(["dataset", "instance"])
    table.to_csv(INDEX, index=False)
    print(table.drop(columns=["file", "command"]).to_string(index=False))


if __name__ == "__main__":
    main(sys.argv[1:])
